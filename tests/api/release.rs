//! A program written against the first release keeps working.
//!
//! `scripts/record-release.py` wrote `tests/data/release_1` from that release. When a test here
//! fails, mend the code and leave the record alone.

mod schemas;

use serde_json::{Value, json};

use self::schemas::{Documents, elements, members, misfits};
use crate::harness::{Server, number, run};

fn recorded(name: &str) -> Value {
    let path = format!("{}/tests/data/release_1/{name}.json", env!("CARGO_MANIFEST_DIR"));
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

#[track_caller]
fn assert_none(faults: &[String]) {
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn every_route_format_field_choice_and_default_is_still_there() {
    let server = Server::start("");
    let new = server.get("/openapi.json").ok().json();
    assert_none(&Documents { old: &recorded("openapi"), new: &new }.breaks());
    for route in ["/", "/docs", "/healthz", "/readyz", "/metrics", "/openapi.yaml"] {
        server.get(route).ok();
    }
}

#[test]
fn each_kind_of_break_in_the_document_is_caught() {
    let old = recorded("openapi");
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
    let old = recorded("openapi");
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
    for (command, arguments) in members(&recorded("commands")) {
        let lost = lost_from_help(&help(command), arguments);
        assert!(lost.is_empty(), "hfray {command}: {lost:?}");
    }
}

#[test]
fn each_kind_of_break_in_the_command_line_is_caught() {
    let (help, arguments) = (help("trace"), &recorded("commands")["trace"]);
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

/// Checks an answer against the first release's schema for it.
#[track_caller]
fn assert_fits_schema(answer: &Value, route: &str, method: &str) {
    let document = recorded("openapi");
    let schema = &document["paths"][route][method]["responses"]["200"]["content"]["application/json"]
        ["schema"];
    assert!(schema.is_object(), "{route}");
    assert_none(&misfits(&document, schema, answer, route));
}

fn run_examples(server: &Server, needs_hlism: bool) {
    let examples = recorded("examples");
    let chosen: Vec<_> =
        members(&examples).filter(|(_, own)| (own["needs_hlism"] == true) == needs_hlism).collect();
    assert!(!chosen.is_empty());
    for (name, example) in chosen {
        let route = format!("/v1/{}", example["endpoint"].as_str().unwrap());
        let reply = server.send(&format!("POST {route}"), &[], example["body"].as_str().unwrap());
        assert_eq!(reply.status, 200, "{name}: {}", reply.text());
        assert_fits_schema(&reply.json(), &route, "post");
    }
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

/// A part of an answer. In the path, `*` is every element of an array, and `#` is their number.
fn pick(value: &Value, path: &[&str]) -> Value {
    match path {
        [] => value.clone(),
        ["#"] => elements(value).len().into(),
        ["*", rest @ ..] => elements(value).iter().map(|element| pick(element, rest)).collect(),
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
    for (endpoint, case) in members(&recorded("defaults")) {
        let answer = server.answer(endpoint, &case["request"]);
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
    for (method, case) in members(&recorded("exports")) {
        let answer = server.answer("trace", &case["request"]);
        let id = answer["environment"]["id"].as_str().unwrap();
        let mut export = server.get(&format!("/v1/environments/{id}")).ok().json();
        assert_fits_schema(&export, "/v1/environments/{id}", "get");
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
