//! The manual gives what it says, and its links lead somewhere.
//!
//! In the README and the tutorial, each `sh` block is run against a server. A `text` block after
//! it is the CSV that it prints, and a `json` block the JSON, with `"…"` for what is left out. A
//! figure in bold must be one of those printed last, rounded. Indented commands are not run.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::{Value, json};

use crate::harness::Server;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Stands for any one value, or for the rest of an array.
const LEFT_OUT: &str = "…";

/// How far a figure may be from the page's, by the unit that ends its name. Processors round the
/// single-precision lattice differently; these allow for that, but not for a change of model.
fn tolerance(name: &str, shown: f64) -> f64 {
    match name.rsplit('_').next() {
        Some("db" | "dbi" | "dbw" | "dbuvm") => 0.2,
        // The same 0.2 dB, as a power.
        Some("w") => 0.05 * shown,
        // A ray is homed to within a kilometre, which is about 0.05° at its launch.
        Some("km") => 1.0,
        Some("deg") => 0.05,
        // Less than would change a MUF that is quoted to a tenth.
        Some("mhz") => 0.04,
        // Shares and milliseconds. Counts must be exact.
        _ => 0.01,
    }
}

/// Whether `printed` is what the page shows under this name.
fn agrees(name: &str, shown: &Value, printed: &Value) -> bool {
    match (shown, printed) {
        (Value::String(text), _) if text == LEFT_OUT => true,
        (Value::Object(shown), Value::Object(printed)) => {
            shown.len() == printed.len()
                && shown.iter().all(|(key, value)| {
                    printed.get(key).is_some_and(|other| agrees(key, value, other))
                })
        }
        (Value::Array(shown), Value::Array(printed)) => {
            let is_cut = shown.last().and_then(Value::as_str) == Some(LEFT_OUT);
            (shown.len() == printed.len() || (is_cut && shown.len() < printed.len()))
                && shown.iter().zip(printed).all(|(value, other)| agrees(name, value, other))
        }
        _ => match (shown.as_f64(), printed.as_f64()) {
            (Some(value), Some(other)) => (value - other).abs() <= tolerance(name, value),
            _ => shown == printed,
        },
    }
}

/// A block's content as JSON. A CSV table becomes an object for each row.
fn parse(language: &str, text: &str) -> Value {
    if language == "json" {
        return serde_json::from_str(text).unwrap_or_else(|error| panic!("{error} in\n{text}"));
    }
    let mut lines = text.lines();
    let names: Vec<&str> = lines.next().unwrap_or_default().split(',').collect();
    let mut rows = Vec::new();
    for line in lines {
        let mut row = serde_json::Map::new();
        for (&name, cell) in names.iter().zip(line.split(',')) {
            let value = cell.parse::<f64>().map_or_else(|_| Value::from(cell), Value::from);
            row.insert(name.to_owned(), value);
        }
        rows.push(Value::Object(row));
    }
    Value::Array(rows)
}

fn numbers_in(value: &Value) -> Vec<f64> {
    match value {
        Value::Object(members) => members.values().flat_map(numbers_in).collect(),
        Value::Array(items) => items.iter().flat_map(numbers_in).collect(),
        _ => value.as_f64().into_iter().collect(),
    }
}

/// The figures in bold, such as `**87 %**` or `**10.1 MHz**`, that none of `numbers` rounds to.
fn misquoted<'a>(prose: &'a str, numbers: &[f64]) -> Vec<&'a str> {
    let mut wrong = Vec::new();
    for bold in prose.split("**").skip(1).step_by(2) {
        let word = bold.split([' ', '°']).next().unwrap_or_default();
        let digits = word.replace('−', "-").replace(',', "");
        let Ok(figure) = digits.parse::<f64>() else { continue };
        let decimals = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len());
        let half_step = 0.5001 * 0.1_f64.powi(decimals as i32);
        let scale = if bold.ends_with('%') { 100.0 } else { 1.0 };
        if !numbers.iter().any(|&number| (number * scale - figure).abs() <= half_step) {
            wrong.push(bold);
        }
    }
    wrong
}

/// Runs a block in `folder`, with the test's own server and binary, and gives what it prints.
fn run_block(commands: &str, server: &Server, folder: &Path) -> String {
    let script = commands
        .replace("localhost:8080", &server.address)
        .replace("target/release/hfray", concat!("'", env!("CARGO_BIN_EXE_hfray"), "'"));
    // No proxy, no setting of hfray's and no HLISM database may come in from outside.
    let output = Command::new("bash")
        .args(["-e", "-o", "pipefail", "-c", script.as_str()])
        .current_dir(folder)
        .env_clear()
        .env("PATH", std::env::var_os("PATH").unwrap_or_default())
        .env("HOME", folder)
        .output()
        .expect("bash runs");
    assert!(output.status.success(), "{commands}{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// Follows a page as a reader would, in `folder`, and gives the number of outputs that it shows.
fn follow(page: &str, folder: &Path) -> usize {
    let text = fs::read_to_string(Path::new(ROOT).join(page)).unwrap();
    let server = Server::start("");
    let mut printed = String::new();
    let mut numbers: Vec<f64> = Vec::new();
    let mut outputs = 0;
    // Prose and fenced blocks alternate.
    for (index, part) in text.split("\n```").enumerate() {
        if index.is_multiple_of(2) {
            let wrong = misquoted(part, &numbers);
            assert!(wrong.is_empty(), "{page} quotes {wrong:?}, which its output does not have");
            continue;
        }
        let (language, content) = part.split_once('\n').unwrap();
        if language == "sh" {
            printed = run_block(content, &server, folder);
        } else if matches!(language, "text" | "json") {
            let shown = parse(language, content);
            assert!(
                agrees("", &shown, &parse(language, &printed)),
                "{page} shows\n{content}\nbut its command prints\n{printed}"
            );
            numbers = numbers_in(&shown);
            outputs += 1;
        }
    }
    outputs
}

#[test]
fn the_readme_gives_the_answer_that_it_shows() {
    let folder = tempfile::tempdir().unwrap();
    assert!(follow("README.md", folder.path()) >= 1);
}

#[test]
fn the_tutorial_gives_the_answers_that_it_shows() {
    let folder = tempfile::tempdir().unwrap();
    assert!(follow("docs/tutorial.md", folder.path()) >= 4);
    assert!(fs::read_to_string(folder.path().join("day.svg")).unwrap().contains("<svg"));
}

#[test]
fn a_wrong_figure_or_a_missing_field_is_noticed() {
    let printed = json!({"snr_db": 24.1, "paths": [{"hops": 1}, {"hops": 2}, {"hops": 3}]});
    assert!(agrees("", &json!({"snr_db": 24.2, "paths": [{"hops": 1}, "…"]}), &printed));
    assert!(!agrees("", &json!({"snr_db": 24.6, "paths": "…"}), &printed));
    assert!(!agrees("", &json!({"snr_db": 24.1, "paths": [{"hops": 1}]}), &printed));
    assert!(!agrees("", &json!({"snr_db": 24.1}), &printed));

    let prose = "**Yes**: **87 %** at **10.1 MHz** over **1,434 km**, not **90 %** or **−3 dB**";
    assert_eq!(misquoted(prose, &[0.8687, 10.1, 1433.8, 3.0]), ["90 %", "−3 dB"]);
}

fn pages() -> Vec<PathBuf> {
    let root = Path::new(ROOT);
    let docs = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let others = ["README.md", "examples/README.md", "data/CREDITS.md"].map(|name| root.join(name));
    docs.filter(|path| path.is_file()).chain(others).collect()
}

/// The name by which a link reaches this line, if it is a heading.
fn anchor(line: &str) -> Option<String> {
    let title = line.strip_prefix('#')?.trim_start_matches('#').trim().to_lowercase();
    let kept = title.chars().filter(|&c| c.is_alphanumeric() || " -_".contains(c));
    Some(kept.collect::<String>().replace(' ', "-"))
}

#[test]
fn every_link_leads_to_a_file_and_its_heading() {
    let mut broken = Vec::new();
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let targets = text.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        for target in targets.filter(|target| !target.contains("://")) {
            let (name, heading) = target.split_once('#').unwrap_or((target, ""));
            let file =
                if name.is_empty() { page.clone() } else { page.parent().unwrap().join(name) };
            let is_there = if heading.is_empty() {
                file.exists()
            } else {
                let linked = fs::read_to_string(&file).unwrap_or_default();
                linked.lines().filter_map(anchor).any(|found| found == heading)
            };
            if !is_there {
                broken.push(format!("{}: {target}", page.display()));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}
