//! The service against its OpenAPI document.

use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::harness::{Server, hfray, run, with};

#[test]
fn the_committed_document_is_the_generated_one() {
    let committed = include_str!("../../openapi.yaml").replace("\r\n", "\n");
    let served = Server::start("").get("/openapi.yaml").ok().text();
    assert!(served == committed, "openapi.yaml is out of date: run `make openapi`");
    assert!(run(&["openapi"], "").stdout == committed.as_bytes());
}

#[test]
fn the_python_functions_and_types_are_the_generated_ones() {
    let mut document = hfray().args(["openapi", "--json"]).stdout(Stdio::piped()).spawn().unwrap();
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/python-api.py");
    let mut check = Command::new("python3");
    let output = check.args([script, "--check"]).stdin(document.stdout.take().unwrap()).output();
    let output = output.expect("python3 runs");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    assert!(document.wait().unwrap().success());
}

#[test]
fn every_reference_in_the_document_leads_somewhere() {
    let document = Server::start("").get("/openapi.json").ok().json();
    let text = document.to_string();
    let targets: Vec<_> = text.split("\"$ref\":\"#").skip(1).collect();
    assert!(targets.len() > 20);
    for target in targets.iter().map(|rest| rest.split('"').next().unwrap()) {
        assert!(document.pointer(target).is_some(), "{target} is missing");
    }
}

#[test]
fn every_example_runs_in_every_format_and_the_subcommand_agrees() {
    let server = Server::start("");
    let document = server.get("/openapi.json").json();
    let paths = document["paths"].as_object().unwrap();
    let posts: Vec<_> = paths.values().filter_map(|path| path.get("post")).collect();
    assert!(posts.len() >= 3);
    for post in posts {
        let name = post["operationId"].as_str().unwrap();
        let example = run(&[name, "--example"], "").stdout;
        let printed = run(&[name], &example);
        let route = format!("POST /v1/{name}");
        let text = |bytes: &[u8]| {
            String::from_utf8_lossy(bytes).trim_end().replace("\"cached\":true", "\"cached\":false")
        };
        assert!(
            text(&server.send(&route, &[], &example).ok().body) == text(&printed.stdout),
            "{name}"
        );

        for media_type in post["responses"]["200"]["content"].as_object().unwrap().keys() {
            let reply = server.send(&route, &[("accept", media_type)], &example).ok();
            assert!(reply.header("content-type").starts_with(media_type), "{name} as {media_type}");
            if media_type == "application/json" {
                assert!(matches!(reply.json()["warnings"], Value::Array(_)), "{name}");
            }
        }
    }
}

#[test]
fn the_document_demands_only_what_the_server_does_and_fills_nothing_in() {
    let server = Server::start("");
    let document = server.get("/openapi.json").json();
    assert!(!document.to_string().contains("\"default\":"));
    let mut tried = 0;
    for (route, path) in document["paths"].as_object().unwrap() {
        let content = &path["post"]["requestBody"]["content"]["application/json"];
        let Some(target) = content["schema"]["$ref"].as_str() else { continue };
        let needed = document.pointer(&format!("{}/allOf/0/anyOf/0/required", &target[1..]));
        for name in needed.and_then(Value::as_array).into_iter().flatten() {
            let name = name.as_str().unwrap();
            let request = with(content["example"].clone(), json!({name: null}));
            server.post(&route["/v1/".len()..], &request).assert_problem(422, name, "required");
            tried += 1;
        }
    }
    assert!(tried >= 9);
}

#[test]
fn the_query_outranks_accept_and_what_cannot_be_given_is_refused() {
    let server = Server::start("");
    let example = run(&["profile", "--example"], "").stdout;
    let ask = |query: &str, accept: &str| {
        server.send(&format!("POST /v1/profile{query}"), &[("accept", accept)], &example)
    };
    let cases = [
        ("?format=SVG", "application/json", "image/svg+xml"),
        ("", "text/html, */*;q=0.8", "application/json"),
        ("", "*/*, image/svg+xml", "image/svg+xml"),
        ("", "application/json;q=0.5, text/*", "text/csv; charset=utf-8"),
    ];
    for (query, accept, content_type) in cases {
        assert_eq!(ask(query, accept).ok().header("content-type"), content_type);
    }
    ask("", "image/png").assert_problem(406, "", "image/svg+xml");
    ask("?format=geojson", "*/*").assert_problem(422, "format", "`json`, `svg`, `csv`");
    ask("?fromat=svg", "*/*").assert_problem(422, "fromat", "`format`");
}

#[test]
fn wrong_routes_and_methods_get_problem_documents() {
    let server = Server::start("");
    server.get("/v2/trace").assert_problem(404, "", "/openapi.yaml");
    let reply = server.get("/v1/trace");
    reply.assert_problem(405, "", "method");
    assert_eq!(reply.header("allow"), "POST");
}
