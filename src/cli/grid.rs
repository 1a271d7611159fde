//! `--grid FILE`, which puts a local file into a request as its ionosphere.

use std::collections::BTreeMap;
use std::path::PathBuf;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use clap::{Arg, ArgAction, ArgMatches, value_parser};
use serde_json::value::RawValue;
use serde_json::{json, to_string};

use super::streams::read_input;
use crate::input::{Limits, quoted, syntax_hint, text};
use crate::{Error, Result};

const FLAG: &str = "--grid";

/// `--grid`, and a flag for each member of `ionosphere` that says how to read a NetCDF file.
pub fn flags() -> [Arg; 5] {
    let option = |name: &'static str, value_name: &'static str, help: &'static str| {
        Arg::new(name).long(name).value_name(value_name).requires("grid").help(help)
    };
    [
        Arg::new("grid")
            .long("grid")
            .value_name("FILE")
            .value_parser(value_parser!(PathBuf))
            .help("Use the electron densities in this NetCDF or JSON file"),
        option("grid-variable", "NAMES", "Its variable of densities, or several to add: O+,NO+")
            .value_delimiter(',')
            .action(ArgAction::Append),
        option("grid-units", "UNITS", "The units of those variables: m-3 or cm-3"),
        option("grid-axes", "AXES", "Its coordinate variables: lat=y,lon=x,height=ZG,time=t")
            .value_delimiter(',')
            .value_parser(axis_and_variable)
            .action(ArgAction::Append),
        option("grid-time-index", "N", "Use only this one of its times, counted from 0")
            .value_parser(value_parser!(u32)),
    ]
}

fn axis_and_variable(text: &str) -> Result<(String, String), &'static str> {
    let (axis, variable) = text.split_once('=').ok_or("write AXIS=VARIABLE, such as height=ZG")?;
    Ok((axis.trim().to_owned(), variable.trim().to_owned()))
}

/// The members of `ionosphere` that the flags stand for, as JSON.
fn flagged_members(matches: &ArgMatches) -> Result<String> {
    let mut members = json!({"model": "grid"});
    if let Some(names) = matches.get_many::<String>("grid-variable") {
        members["variable"] = names.cloned().collect();
    }
    if let Some(units) = matches.get_one::<String>("grid-units") {
        members["units"] = json!(units);
    }
    for (axis, variable) in matches.get_many::<(String, String)>("grid-axes").into_iter().flatten()
    {
        if !members["axes"][axis].is_null() {
            return Err(Error::invalid("--grid-axes", format!("names {} twice", quoted(axis))));
        }
        members["axes"][axis] = json!(variable);
    }
    if let Some(index) = matches.get_one::<u32>("grid-time-index") {
        members["time_index"] = json!(index);
    }
    Ok(members.to_string())
}

/// The request, with the members of any `--grid` file and flags added to its own `ionosphere`.
pub fn attach(request: Vec<u8>, matches: &ArgMatches, limits: &Limits) -> Result<Vec<u8>> {
    let Ok(Some(path)) = matches.try_get_one::<PathBuf>("grid") else { return Ok(request) };
    let flagged = flagged_members(matches)?;
    let file = read_input(path, limits.max_body_bytes)?;
    limits.check_body_bytes(file.len().max(request.len()))?;
    let is_netcdf = file.starts_with(b"CDF") || file.starts_with(b"\x89HDF");
    let grid = if is_netcdf {
        json!({"netcdf": STANDARD.encode(&file)}).to_string().into()
    } else {
        text::decode(&file).map_err(|error| error.at(FLAG))?
    };
    let request = text::decode(&request)?;
    let mut members = object(&request, "the request")?;
    let mut ionosphere =
        object(members.get("ionosphere").map_or("{}", |raw| raw.get()), "`ionosphere`")?;
    let name = format!("{}, which is not NetCDF,", path.display());
    for (member, value) in object(&grid, &name)?.into_iter().chain(object(&flagged, "the flags")?) {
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
        let hint = syntax_hint(text);
        Error::invalid(FLAG, format!("{name} must be a JSON object: {error}{hint}"))
    })
}
