//! The OpenAPI document, made from the table of endpoints and the types that they read and write.

use serde_json::{Map, Value, json};

use super::problem::{self, Problem};
use crate::endpoint::{ENDPOINTS, Endpoint, Format, Schemas};
use crate::predict::EnvironmentResponse;

const DESCRIPTION: &str = "HF sky-wave propagation from 3D magneto-ionic ray tracing. Units end \
    the names. Latitude is north-positive, longitude east-positive, and azimuth clockwise from \
    north. Errors are RFC 9457 problem documents whose `field` names the culprit.";

/// The status, the name and the meaning of each way that a request can fail.
const PROBLEMS: [(&str, &str, &str); 10] = [
    ("400", "Malformed", "The body could not be read."),
    ("401", "Unauthorized", "The server has API keys, and none of them was sent."),
    ("404", "NotFound", "The environment has expired. Send the full request again."),
    ("406", "NotAcceptable", "The Accept header allows none of the formats."),
    ("408", "TooSlow", "The body arrived too slowly."),
    ("413", "BodyTooLarge", "The body is past its limit, before or after decompression."),
    ("415", "UnsupportedEncoding", "The Content-Encoding is not gzip."),
    ("422", "Refused", "A field is not valid, data is missing, or the work is past a limit."),
    ("500", "Fault", "A bug in hfray."),
    (
        "503",
        "Unavailable",
        "The server is busy, is stopping, or has yet to read a feed. Retry-After gives the seconds to wait.",
    ),
];

pub fn yaml(prefix: &str) -> String {
    let text = yaml_serde::to_string(&document(prefix)).expect("JSON can be written as YAML");
    text.lines().map(|line| for_old_readers(line) + "\n").collect()
}

/// Readers of YAML 1.1, PyYAML among them, take a bare timestamp for a date and `1e-6` for a string.
fn for_old_readers(line: &str) -> String {
    let (start, value) = line.rsplit_once(' ').unwrap_or(("", line));
    match value.split_once('e') {
        _ if !start.ends_with([':', '-']) => line.to_owned(),
        _ if value.parse::<jiff::Timestamp>().is_ok() => format!("{start} '{value}'"),
        Some((digits, power))
            if digits.parse::<i64>().is_ok()
                && let Ok(power) = power.parse::<i32>() =>
        {
            format!("{start} {digits}.0e{power:+}")
        }
        _ => line.to_owned(),
    }
}

pub fn document(prefix: &str) -> Value {
    let mut schemas = Schemas::default();
    let mut paths = Map::new();
    for endpoint in ENDPOINTS {
        paths.insert(
            format!("/v1/{}", endpoint.name),
            json!({"post": post(endpoint, &mut schemas)}),
        );
    }
    paths.insert("/v1/environments/{id}".into(), json!({"get": environment(&mut schemas)}));
    paths.extend(operator_paths());
    let content = json!({problem::MEDIA_TYPE: {"schema": schemas.reference::<Problem>()}});
    let responses: Value = PROBLEMS
        .iter()
        .map(|(_, name, meaning)| (*name, json!({"description": meaning, "content": content})))
        .collect();
    json!({
        "openapi": "3.1.0",
        "info": {
            "title": "hfray",
            "description": DESCRIPTION,
            "version": env!("CARGO_PKG_VERSION"),
            "license": {"name": "MIT", "identifier": "MIT"}
        },
        "servers": [{"url": if prefix.is_empty() { "/" } else { prefix }}],
        "security": [{}, {"apiKey": []}],
        "paths": paths,
        "components": {
            "schemas": schemas.0,
            "responses": responses,
            "securitySchemes": {"apiKey": {
                "type": "http",
                "scheme": "bearer",
                "description": "Needed on /v1 only if the server was started with keys."
            }}
        }
    })
}

fn post(endpoint: &Endpoint, schemas: &mut Schemas) -> Value {
    let (request, answer) = (endpoint.describe)(schemas);
    let form = |format: &Format| {
        let schema = match format {
            Format::Json => answer.clone(),
            Format::GeoJson => json!({"type": "object", "required": ["type", "features"]}),
            _ => text_schema(),
        };
        (format.media_type(), json!({"schema": schema}))
    };
    let names: Vec<_> = endpoint.formats.iter().map(|format| format.name()).collect();
    let mut parameters = vec![json!({
        "name": "format",
        "in": "query",
        "description": "The form of the answer. Without it, the Accept header chooses.",
        "schema": {"type": "string", "enum": names}
    })];
    parameters.extend(endpoint.options.iter().map(|(name, description)| {
        json!({"name": name, "in": "query", "description": description, "schema": {"type": "string"}})
    }));
    let answer = json!({
        "description": "The answer.",
        "headers": {"Hfray-Warnings": {
            "description": "The codes of the answer's warnings, if it has any.",
            "schema": {"type": "string"}
        }},
        "content": endpoint.formats.iter().map(form).collect::<Value>()
    });
    json!({
        "operationId": endpoint.name,
        "summary": endpoint.summary,
        "tags": ["predictions"],
        "parameters": parameters,
        "requestBody": {"required": true, "content": request},
        "responses": responses(answer, &PROBLEMS.map(|problem| problem.0))
    })
}

/// A TypeScript client types an answer as the union of its formats, in which a string would hide the
/// members of the JSON. The `allOf` binds only objects, so every text passes it. To TypeScript it
/// describes a string that cannot exist, which drops out of the union.
fn text_schema() -> Value {
    let no_string = json!({"required": ["length"], "properties": {"length": {"type": "null"}}});
    json!({"type": "string", "allOf": [no_string]})
}

fn environment(schemas: &mut Schemas) -> Value {
    let answer = answer("application/json", &schemas.reference::<EnvironmentResponse>());
    json!({
        "operationId": "environment",
        "summary": "Give a cached fit: its inputs, nodes and coefficients",
        "tags": ["predictions"],
        "parameters": [{
            "name": "id",
            "in": "path",
            "required": true,
            "description": "The `environment.id` of an earlier answer.",
            "schema": {"type": "string", "pattern": "^[0-9a-f]{32}$"}
        }],
        "responses": responses(answer, &["401", "404", "422", "500", "503"])
    })
}

fn operator_paths() -> impl Iterator<Item = (String, Value)> {
    let text = json!({"type": "string"});
    let status = json!({
        "type": "object",
        "required": ["status", "version"],
        "properties": {"status": text, "version": text}
    });
    let (status, text) = (answer("application/json", &status), answer("text/plain", &text));
    let paths = [
        ("healthz", "Say that the server is alive", responses(status.clone(), &[])),
        ("readyz", "Say whether the server wants requests", responses(status, &["503"])),
        ("metrics", "Give the Prometheus metrics", responses(text, &[])),
    ];
    paths.into_iter().map(|(name, summary, responses)| {
        let get = json!({
            "operationId": name,
            "summary": summary,
            "tags": ["operations"],
            "security": [],
            "responses": responses
        });
        (format!("/{name}"), json!({"get": get}))
    })
}

fn answer(media_type: &str, schema: &Value) -> Value {
    json!({"description": "The answer.", "content": {media_type: {"schema": schema}}})
}

fn responses(answer: Value, failures: &[&str]) -> Value {
    let problems = PROBLEMS.iter().filter(|problem| failures.contains(&problem.0));
    let problems = problems.map(|(status, name, _)| {
        (*status, json!({"$ref": format!("#/components/responses/{name}")}))
    });
    [("200", answer)].into_iter().chain(problems).collect()
}
