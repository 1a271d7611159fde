//! `--grid FILE`, which puts a local file into a request as its ionosphere.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use clap::{Arg, value_parser};
use serde_json::value::RawValue;
use serde_json::{json, to_string};

use super::read_input;
use crate::input::{Limits, text};
use crate::{Error, Result};

const FLAG: &str = "--grid";

pub fn flag() -> Arg {
    Arg::new("grid")
        .long("grid")
        .value_name("FILE")
        .value_parser(value_parser!(PathBuf))
        .help("Use the electron densities in this NetCDF or JSON file")
}

/// The request, with the file's members added to those of its own `ionosphere`.
pub fn attach(request: &[u8], path: &Path, limits: &Limits) -> Result<Vec<u8>> {
    let file = read_input(path, limits.max_body_bytes)?;
    limits.check_body_bytes(file.len().max(request.len()))?;
    let is_netcdf = file.starts_with(b"CDF") || file.starts_with(b"\x89HDF");
    let grid = if is_netcdf {
        json!({"netcdf": STANDARD.encode(&file)}).to_string().into()
    } else {
        text::decode(&file).map_err(|error| error.at(FLAG))?
    };
    let request = text::decode(request)?;
    let mut members = object(&request, "the request")?;
    let mut ionosphere =
        object(members.get("ionosphere").map_or("{}", |raw| raw.get()), "`ionosphere`")?;
    let name = format!("{}, which is not NetCDF,", path.display());
    for (member, value) in
        object(&grid, &name)?.into_iter().chain(object(r#"{"model":"grid"}"#, "")?)
    {
        if ionosphere.insert(member.clone(), value).is_some_and(|own| own.get() != value.get()) {
            return Err(Error::invalid(format!("ionosphere.{member}"), "conflicts with --grid"));
        }
    }
    let unwritable = |error: serde_json::Error| Error::invalid(FLAG, error.to_string());
    let ionosphere = to_string(&ionosphere).and_then(RawValue::from_string).map_err(unwritable)?;
    members.insert("ionosphere".into(), &ionosphere);
    to_string(&members).map(String::into_bytes).map_err(unwritable)
}

fn object<'a>(text: &'a str, name: &str) -> Result<BTreeMap<String, &'a RawValue>> {
    serde_json::from_str(text).map_err(|error| {
        let hint = if text.contains("NaN") { ". JSON has no NaN: fill the gaps" } else { "" };
        Error::invalid(FLAG, format!("{name} must be a JSON object: {error}{hint}"))
    })
}
