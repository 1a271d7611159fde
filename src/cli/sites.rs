//! Puts the text of a local site list into a network request.

use std::path::PathBuf;

use clap::{Arg, ArgMatches, value_parser};

use super::streams::{read_input, warn_if_not_unicode};
use crate::input::site_list::MAX_BYTES;
use crate::input::{Limits, read_tree, text};
use crate::{Error, ErrorKind, Result};

pub fn flag() -> Arg {
    Arg::new("sites")
        .long("sites")
        .value_name("FILE")
        .value_parser(value_parser!(PathBuf))
        .help("Take `sites` from this CSV file, which has a column `locator`, or `lat` and `lon`")
}

pub fn attach(request: Vec<u8>, matches: &ArgMatches, limits: &Limits) -> Result<Vec<u8>> {
    let Ok(Some(path)) = matches.try_get_one::<PathBuf>("sites") else { return Ok(request) };
    let mut tree = read_tree(&request, limits)?;
    if !tree.is_object() {
        return Ok(request);
    }
    if !tree["sites"].is_null() {
        return Err(Error::invalid("sites", "conflicts with --sites; keep one"));
    }
    let list = read_input(path, MAX_BYTES)?;
    if list.len() > MAX_BYTES {
        let message = format!("{} has more than the limit of {MAX_BYTES} bytes", path.display());
        return Err(Error::new(ErrorKind::TooLarge, message));
    }
    warn_if_not_unicode(path, &list);
    tree["sites"] = text::decode(&list).map_err(|error| error.at("--sites"))?.into();
    Ok(tree.to_string().into_bytes())
}
