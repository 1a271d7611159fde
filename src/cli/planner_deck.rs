//! Makes a request of a VOACAP deck or an input of ITURHFProp, with the antenna files that it names.

use std::path::{Path, PathBuf};

use clap::ArgMatches;
use serde_json::json;

use super::antenna::read_text;
use crate::Result;
use crate::input::planner_deck::{PlannerDeck, Program};
use crate::input::{read_value, text};
use crate::radio::antenna::file::{self, Content};

/// Any other body is given back as it is. A flag's antenna takes the place of the deck's.
pub fn attach(body: Vec<u8>, deck_path: &Path, matches: &ArgMatches) -> Result<Vec<u8>> {
    let text = text::decode(&body)?;
    if Program::of(&text).is_none() {
        return Ok(body);
    }
    let mut request = json!({"deck": text});
    let deck: PlannerDeck = read_value(&request["deck"]).map_err(|error| error.at("deck"))?;
    for named in deck.antenna_files.iter().filter(|named| !matches.contains_id(named.member)) {
        let Some(path) = find(&named.path, deck_path.parent().unwrap_or(Path::new(""))) else {
            continue;
        };
        let text = read_text(&path).map_err(|error| error.at(named.member))?;
        let content =
            file::read(text.as_str().unwrap_or_default().as_bytes()).map(|file| file.content);
        let design_mhz = named.design_mhz.filter(|_| matches!(content, Ok(Content::Curtain(..))));
        request[named.member] = json!({"type": "file", "text": text, "bearing_deg": named.bearing_deg, "design_mhz": design_mhz});
    }
    Ok(request.to_string().into_bytes())
}

/// Beside the deck, or as VOACAP lays out its folders: decks in `run`, next to `antennas`.
fn find(named: &str, folder: &Path) -> Option<PathBuf> {
    let names = [named, named.rsplit('/').next()?];
    let folders = ["", "antennas", "../antennas"].map(|inner| folder.join(inner));
    let mut paths =
        names.iter().flat_map(|name| folders.iter().map(move |folder| folder.join(name)));
    paths.find(|path| path.is_file())
}
