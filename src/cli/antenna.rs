//! Puts the text of local pattern files into a request. Only the command line reads such paths.

use std::path::{Path, PathBuf};

use clap::{Arg, ArgMatches, value_parser};
use serde_json::{Value, json};

use super::streams::read_input;
use crate::endpoint::Endpoint;
use crate::input::{Limits, read_tree, text};
use crate::radio::antenna::file::MAX_BYTES;
use crate::{Error, ErrorKind, Result};

/// Each antenna's member and flag.
const ENDS: [(&str, &str); 2] = [("tx_antenna", "tx-antenna"), ("rx_antenna", "rx-antenna")];

pub fn are_taken_by(endpoint: &Endpoint) -> bool {
    matches!(endpoint.name, "link" | "forecast" | "coverage" | "network" | "backscatter")
}

pub fn flags(endpoint: &Endpoint) -> impl Iterator<Item = Arg> {
    ENDS.into_iter().filter(|_| are_taken_by(endpoint)).map(|(member, flag)| {
        Arg::new(member)
            .long(flag)
            .value_name("FILE")
            .value_parser(value_parser!(PathBuf))
            .help(format!("Use this VOACAP or NEC pattern file as `{member}`"))
    })
}

/// The request, with the files that its antennas or the flags name. A relative path in the request
/// is looked for beside the request, and then in the working folder.
pub fn attach(
    request: Vec<u8>,
    request_path: &Path,
    matches: &ArgMatches,
    limits: &Limits,
) -> Result<Vec<u8>> {
    let flagged = ENDS.map(|(member, _)| matches.try_get_one::<PathBuf>(member).ok().flatten());
    // A request may hold a large grid, which is not worth reading twice.
    if flagged == [None, None] && !text::decode(&request)?.contains("antenna\"") {
        return Ok(request);
    }
    let mut tree = read_tree(&request, limits)?;
    if !tree.is_object() {
        return Ok(request);
    }
    let mut changed = fill_paths(&mut tree, request_path.parent().unwrap_or(Path::new("")))?;
    for ((member, flag), path) in ENDS.into_iter().zip(flagged) {
        let Some(path) = path else { continue };
        let antenna = &mut tree[member];
        let is_open =
            antenna["text"].is_null() && (antenna["type"].is_null() || antenna["type"] == "file");
        if !(antenna.is_null() || (antenna.is_object() && is_open)) {
            return Err(Error::invalid(member, format!("conflicts with --{flag}; keep one")));
        }
        antenna["type"] = json!("file");
        antenna["text"] = read_text(path).map_err(|error| error.at(format!("--{flag}")))?;
        changed = true;
    }
    Ok(if changed { tree.to_string().into_bytes() } else { request })
}

/// Puts `text` in place of `path` in every antenna, at any depth. Tells whether there was one.
fn fill_paths(value: &mut Value, folder: &Path) -> Result<bool> {
    let mut changed = false;
    match value {
        Value::Array(elements) => {
            for element in elements {
                changed |= fill_paths(element, folder)?;
            }
        }
        Value::Object(members) => {
            for (name, member) in members {
                let filled = if name.ends_with("antenna") {
                    fill_path(member, folder)
                } else {
                    fill_paths(member, folder)
                };
                changed |= filled.map_err(|error| error.inside(name))?;
            }
        }
        _ => {}
    }
    Ok(changed)
}

fn fill_path(antenna: &mut Value, folder: &Path) -> Result<bool> {
    let Some(members) = antenna.as_object_mut() else { return Ok(false) };
    let Some(path) = members.remove("path").filter(|path| !path.is_null()) else {
        return Ok(false);
    };
    let path = path.as_str().ok_or_else(|| Error::invalid("path", "must be the name of a file"))?;
    if members.get("text").is_some_and(|text| !text.is_null()) {
        return Err(Error::invalid("path", "give this or `text`, not both"));
    }
    let path = Some(folder.join(path)).filter(|beside| beside.exists()).unwrap_or(path.into());
    members.insert("text".into(), read_text(&path).map_err(|error| error.at("path"))?);
    members.entry("type").or_insert_with(|| json!("file"));
    Ok(true)
}

pub fn read_text(path: &Path) -> Result<Value> {
    let bytes = read_input(path, MAX_BYTES)?;
    if bytes.len() > MAX_BYTES {
        let message = format!("{} has more than the limit of {MAX_BYTES} bytes", path.display());
        return Err(Error::new(ErrorKind::TooLarge, message));
    }
    Ok(json!(text::decode(&bytes)?))
}
