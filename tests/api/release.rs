//! A program written against any release keeps working.
//!
//! `scripts/record-release.py` wrote each `tests/data/release_*` from its release. When a test here
//! fails, mend the code and leave the record alone.

mod schemas;

use std::collections::HashMap;
use std::path::Path;

use serde_json::{Value, json};

use self::schemas::{Documents, elements, members, misfits};
use crate::harness::{Server, hfray, number, run};

/// The minor versions that were released: 0.1 and 0.2.
const RELEASES: [u32; 2] = [1, 2];

fn recorded(release: u32, name: &str) -> Value {
    let path = format!("{}/tests/data/release_{release}/{name}.json", env!("CARGO_MANIFEST_DIR"));
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

/// Each release with each named entry of one of its records.
fn entries(record: &str) -> Vec<(u32, String, Value)> {
    let of_release = |release| {
        let Value::Object(all) = recorded(release, record) else { panic!("{record}") };
        all.into_iter().map(move |(name, entry)| (release, name, entry))
    };
    RELEASES.into_iter().flat_map(of_release).collect()
}

#[track_caller]
fn assert_none(faults: &[String]) {
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn every_route_format_field_choice_and_default_is_still_there() {
    let server = Server::start("");
    let new = server.get("/openapi.json").ok().json();
    for release in RELEASES {
        assert_none(&Documents { old: &recorded(release, "openapi"), new: &new }.breaks());
    }
    for route in ["/", "/docs", "/healthz", "/readyz", "/metrics", "/openapi.yaml"] {
        server.get(route).ok();
    }
}

#[test]
fn each_kind_of_break_in_the_document_is_caught() {
    let old = recorded(1, "openapi");
    let (trace, schemas) = ("/paths/~1v1~1trace/post", "/components/schemas");
    // What is replaced, its replacement (null removes it), and the report.
    let cases = [
        ("/paths/~1v1~1sky".to_owned(), json!(null), "post /v1/sky is gone"),
        (trace.to_owned(), json!(null), "post /v1/trace is gone"),
        (format!("{trace}/parameters"), json!([]), "?.format is gone"),
        (format!("{trace}/parameters/0/schema/enum"), json!(["json"]), "lost the choice \"svg\""),
        (format!("{trace}/responses/200/content/text~1csv"), json!(null), "text/csv is gone"),
        (format!("{trace}/responses/200/headers"), json!({}), "Hfray-Warnings is gone"),
        (format!("{schemas}/TraceRequest/properties/f107"), json!(null), ".f107 is gone"),
        (format!("{schemas}/TraceRequest/required"), json!(["kp"]), ".kp has become required"),
        (format!("{schemas}/Kp/oneOf/0/maximum"), json!(8), ".kp has another maximum"),
        (format!("{schemas}/Kp/oneOf"), json!([{"type": "number"}]), "of type \"string\""),
        (format!("{schemas}/Ionosphere/oneOf/2/properties/model/enum"), json!(["x"]), "\"hlism\""),
        (
            format!("{schemas}/Ionosphere/oneOf/1/properties/disturbances/default"),
            json!(false),
            "disturbances has another default",
        ),
        (format!("{schemas}/Hop/properties/apogee_km"), json!(null), "hops[].apogee_km is gone"),
        (
            format!("{schemas}/Outlook/required"),
            json!([]),
            ".frequencies is no longer always given",
        ),
        (
            format!("{schemas}/Warning/properties/code/type"),
            json!(["string", "null"]),
            "code may now be of type \"null\"",
        ),
    ];
    for (pointer, replacement, report) in cases {
        let mut new = old.clone();
        *new.pointer_mut(&pointer).unwrap_or_else(|| panic!("no {pointer}")) = replacement;
        let breaks = Documents { old: &old, new: &new }.breaks();
        assert!(breaks.iter().any(|line| line.contains(report)), "{pointer}: {breaks:?}");
    }
}

#[test]
fn a_schema_may_be_renamed_or_widened() {
    let old = recorded(1, "openapi");
    let mut new: Value = serde_json::from_str(&old.to_string().replace("Kp\"", "Index\"")).unwrap();
    let schemas = &mut new["components"]["schemas"];
    schemas["Index"] = json!({"oneOf": [{"type": "boolean"}, schemas["Index"]]});
    schemas["Hop"] = json!({"allOf": [schemas["Hop"], {"required": ["more"]}]});
    assert_none(&Documents { old: &old, new: &new }.breaks());
}

/// What a command's help lacks, of the recorded arguments and their short forms, variables,
/// defaults and choices.
fn lost_from_help(help: &str, arguments: &Value) -> Vec<String> {
    let mut entries = vec![String::new()];
    for line in help.lines() {
        let text = line.trim_start();
        // An argument starts near the margin, and the lines that describe it are indented further.
        if line.len() - text.len() <= 6 && text.starts_with(['-', '<', '[']) {
            entries.push(String::new());
        }
        entries.last_mut().unwrap().extend(text.split_whitespace().flat_map(|word| [word, " "]));
    }
    let mut lost = Vec::new();
    for (name, promises) in members(arguments) {
        let is_it = |entry: &&String| {
            entry.split(' ').take(2).any(|word| word.trim_end_matches("...") == name)
        };
        let Some(entry) = entries[1..].iter().find(is_it) else {
            lost.push(format!("{name} is gone"));
            continue;
        };
        let choices = entry.split_once("ossible values:").map_or("", |(_, choices)| choices);
        for promise in elements(promises).iter().map(|promise| promise.as_str().unwrap()) {
            let text = if promise.starts_with(char::is_lowercase) { choices } else { entry };
            let mut words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
            let is_word = promise.starts_with(char::is_alphabetic);
            if !(if is_word { words.any(|word| word == promise) } else { text.contains(promise) }) {
                lost.push(format!("{name} has lost {promise}"));
            }
        }
    }
    lost
}

fn help(command: &str) -> String {
    let output = run(&command.split_whitespace().chain(["--help"]).collect::<Vec<_>>(), "");
    assert!(output.status.success(), "`hfray {command}` is gone");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn every_subcommand_flag_and_variable_is_still_there() {
    for (release, command, arguments) in entries("commands") {
        let lost = lost_from_help(&help(&command), &arguments);
        assert!(lost.is_empty(), "hfray {command} of 0.{release}: {lost:?}");
    }
}

#[test]
fn each_kind_of_break_in_the_command_line_is_caught() {
    let (help, arguments) = (help("trace"), &recorded(1, "commands")["trace"]);
    let cases = [
        ("--max-rays", "--max-rays-in-fan", "--max-rays is gone"),
        ("-o, ", "    ", "--output has lost -o,"),
        ("HFRAY_THREADS", "HFRAY_THREADS_MAX", "--threads has lost HFRAY_THREADS"),
        ("16]", "160]", "--max-nesting has lost [default: 16]"),
        (" json,", "", "--format has lost json"),
    ];
    for (old, new, report) in cases {
        assert_eq!(lost_from_help(&help.replace(old, new), arguments), [report]);
    }
}

/// Checks an answer against a release's schema for it.
#[track_caller]
fn assert_fits_schema(release: u32, answer: &Value, route: &str, method: &str) {
    let document = recorded(release, "openapi");
    let schema = &document["paths"][route][method]["responses"]["200"]["content"]["application/json"]
        ["schema"];
    assert!(schema.is_object(), "{route}");
    assert_none(&misfits(&document, schema, answer, route));
}

fn run_examples(server: &Server, needs_hlism: bool) {
    // Most examples are in several releases, and are answered once.
    let mut answers = HashMap::new();
    for (release, name, example) in entries("examples") {
        if (example["needs_hlism"] == true) != needs_hlism {
            continue;
        }
        let route = format!("/v1/{}", example["endpoint"].as_str().unwrap());
        let body = example["body"].as_str().unwrap();
        let answer = answers.entry((route.clone(), body.to_owned())).or_insert_with(|| {
            let reply = server.send(&format!("POST {route}"), &[], body);
            assert_eq!(reply.status, 200, "{name} of 0.{release}: {}", reply.text());
            reply.json()
        });
        assert_fits_schema(release, answer, &route, "post");
    }
    assert!(!answers.is_empty());
}

#[test]
fn the_examples_still_get_answers_of_the_same_shape() {
    run_examples(&Server::start(""), false);
}

#[test]
#[ignore = "needs HLISM"]
fn the_examples_of_1991_still_get_answers_with_hlism() {
    let database = crate::hlism::database();
    run_examples(&Server::start(&format!("--hlism-dir {}", database.display())), true);
}

#[test]
#[ignore = "needs HLISM"]
fn a_database_that_a_release_installed_is_still_found_with_hlism() {
    let (database, home) = (crate::hlism::database(), tempfile::tempdir().unwrap());
    let data_home = if cfg!(target_os = "macos") { "Library/Application Support" } else { "" };
    for file in elements(&recorded(2, "installed")) {
        let file = Path::new(file.as_str().unwrap());
        let copy = home.path().join(data_home).join(file);
        std::fs::create_dir_all(copy.parent().unwrap()).unwrap();
        std::fs::copy(database.join(file.strip_prefix("hfray/hlism").unwrap()), copy).unwrap();
    }
    let mut command = hfray();
    command.env("HOME", home.path()).env("XDG_DATA_HOME", home.path());
    let output = command.args(["data", "status"]).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

/// A part of an answer. In the path, `*` is every element of an array, and `#` is their number.
fn pick(value: &Value, path: &[&str]) -> Value {
    match path {
        [] => value.clone(),
        ["#"] => elements(value).len().into(),
        ["*", rest @ ..] => elements(value).iter().map(|element| pick(element, rest)).collect(),
        ["0", rest @ ..] => pick(&value[0], rest),
        [name, rest @ ..] => pick(&value[name], rest),
    }
}

/// Whether `new` has every member of `old`, with plain values that are `alike`.
fn holds(old: &Value, new: &Value, alike: fn(&Value, &Value) -> bool) -> bool {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => {
            old.iter().all(|(name, old)| new.get(name).is_some_and(|new| holds(old, new, alike)))
        }
        (Value::Array(old), Value::Array(new)) => {
            old.len() <= new.len() && old.iter().zip(new).all(|(old, new)| holds(old, new, alike))
        }
        _ => std::mem::discriminant(old) == std::mem::discriminant(new) && alike(old, new),
    }
}

#[test]
fn a_request_that_leaves_everything_out_gets_the_same_defaults() {
    // Answers are rounded to six decimals or more, and the last may differ between processors.
    let equal = |old: &Value, new: &Value| {
        old == new || old.is_number() && (number(old) - number(new)).abs() < 2e-6
    };
    let server = Server::start("");
    for (_, endpoint, case) in entries("defaults") {
        let answer = server.answer(&endpoint, &case["request"]);
        for (path, old) in members(&case["shown"]) {
            let new = pick(&answer, &path.split('/').collect::<Vec<_>>());
            let same_count = elements(old).len() == elements(&new).len();
            assert!(same_count && holds(old, &new, equal), "{endpoint} {path}: {old} is now {new}");
        }
    }
}

#[test]
fn an_exported_fit_keeps_its_format() {
    let server = Server::start("");
    for (release, method, case) in entries("exports") {
        let answer = server.answer("trace", &case["request"]);
        let id = answer["environment"]["id"].as_str().unwrap();
        let mut export = server.get(&format!("/v1/environments/{id}")).ok().json();
        assert_fits_schema(release, &export, "/v1/environments/{id}", "get");
        assert!(holds(&case["outline"], &export, |_, _| true), "{method}");
        // Coefficients are indexed [along][across][height].
        let mut block = &export["function"]["coefficients"];
        for axis in ["along_km", "across_km", "height_km"] {
            let nodes = elements(&export["function"][axis]).len();
            assert_eq!(elements(block).len(), nodes, "{method} {axis}");
            block = &block[0];
        }
        export["function"].as_object_mut().unwrap().remove("p0");
        assert!(!holds(&case["outline"], &export, |_, _| true));
    }
}
