//! Compares two OpenAPI documents by what they mean, so that schemas may be renamed or widened.

use serde_json::{Value, json};

static NULL: Value = Value::Null;
const LOST_CHOICE: &str = "has lost the choice";
const LOWER_BOUNDS: [&str; 4] = ["minimum", "exclusiveMinimum", "minItems", "minLength"];
const UPPER_BOUNDS: [&str; 4] = ["maximum", "exclusiveMaximum", "maxItems", "maxLength"];

pub fn members(object: &Value) -> impl Iterator<Item = (&String, &Value)> {
    object.as_object().into_iter().flatten()
}

pub fn elements(array: &Value) -> &[Value] {
    array.as_array().map_or(&[], Vec::as_slice)
}

fn resolved<'a>(document: &'a Value, value: &'a Value) -> &'a Value {
    value["$ref"].as_str().map_or(value, |target| document.pointer(&target[1..]).unwrap_or(&NULL))
}

/// The forms that a schema allows, each with one `type` and no `$ref`, `oneOf`, `anyOf` or `allOf`.
fn forms(document: &Value, schema: &Value) -> Vec<Value> {
    // A choice among a request's own fields states what the server has always demanded. The
    // contract test holds it to that.
    let narrows = |part: &&Value| !(schema["properties"].is_object() && part["anyOf"].is_array());
    let all_of = elements(&schema["allOf"]).iter().filter(narrows);
    let mut parts: Vec<Vec<Value>> = all_of.map(|part| forms(document, part)).collect();
    if schema["$ref"].is_string() {
        parts.push(forms(document, resolved(document, schema)));
    }
    for choices in [&schema["oneOf"], &schema["anyOf"]].into_iter().filter(|all| all.is_array()) {
        parts.push(elements(choices).iter().flat_map(|choice| forms(document, choice)).collect());
    }
    if let Some(types) = schema["type"].as_array() {
        parts.push(types.iter().map(|name| json!({"type": name})).collect());
    }
    let is_own = |name: &str, value: &Value| {
        !(["$ref", "allOf", "oneOf", "anyOf"].contains(&name) || name == "type" && value.is_array())
    };
    let own: Value = members(schema)
        .filter(|(name, value)| is_own(name, value))
        .map(|(name, value)| (name.clone(), value.clone()))
        .collect();
    parts.iter().fold(vec![own], |so_far, part| {
        so_far.iter().flat_map(|first| part.iter().map(|second| merged(first, second))).collect()
    })
}

fn merged(first: &Value, second: &Value) -> Value {
    let mut both = first.clone();
    for (name, value) in members(second) {
        match (name.as_str(), &mut both[name]) {
            ("required", Value::Array(names)) => names.extend_from_slice(elements(value)),
            ("properties", Value::Object(all)) => all.extend(value.as_object().unwrap().clone()),
            (_, own) if own.is_null() => *own = value.clone(),
            _ => {}
        }
    }
    both
}

/// The faults of the candidate that has the fewest, or this one if there is no candidate.
fn fewest(candidates: impl Iterator<Item = Vec<String>>, otherwise: String) -> Vec<String> {
    // A variant with another tag is a worse match than one with any number of other faults.
    let other_tags =
        |faults: &[String]| faults.iter().filter(|own| own.contains(LOST_CHOICE)).count();
    candidates
        .min_by_key(|faults| (other_tags(faults), faults.len()))
        .unwrap_or_else(|| vec![otherwise])
}

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Request,
    Answer,
}

pub struct Documents<'a> {
    pub old: &'a Value,
    pub new: &'a Value,
}

impl Documents<'_> {
    /// Each way in which the new document would break a client of the old one.
    pub fn breaks(&self) -> Vec<String> {
        let mut found = Vec::new();
        for (route, methods) in members(&self.old["paths"]) {
            for (method, old) in members(methods) {
                let at = format!("{method} {route}");
                match &self.new["paths"][route][method] {
                    Value::Null => found.push(format!("{at} is gone")),
                    new => found.extend(self.operation(&at, old, new)),
                }
            }
        }
        found
    }

    fn operation(&self, at: &str, old: &Value, new: &Value) -> Vec<String> {
        let mut found = Vec::new();
        if old["operationId"] != new["operationId"] {
            found.push(format!("{at} has another operationId"));
        }
        let (old_query, new_query) = (parameters(self.old, old), parameters(self.new, new));
        found.extend(self.schema(&format!("{at} ?"), &old_query, &new_query, Direction::Request));
        found.extend(self.content(
            at,
            &old["requestBody"],
            &new["requestBody"],
            Direction::Request,
        ));
        for (status, old) in members(&old["responses"]) {
            let (at, new) = (format!("{at} {status}"), &new["responses"][status]);
            found.extend(self.content(&at, old, new, Direction::Answer));
        }
        found
    }

    fn content(&self, at: &str, old: &Value, new: &Value, direction: Direction) -> Vec<String> {
        let (old, new) = (resolved(self.old, old), resolved(self.new, new));
        let lost = members(&old["headers"]).filter(|(name, _)| new["headers"][name].is_null());
        let mut found: Vec<_> =
            lost.map(|(name, _)| format!("{at} header {name} is gone")).collect();
        for (format, old) in members(&old["content"]) {
            let at = format!("{at} {format} ");
            match &new["content"][format] {
                Value::Null => found.push(format!("{at}is gone")),
                new => found.extend(self.schema(&at, &old["schema"], &new["schema"], direction)),
            }
        }
        found
    }

    fn schema(&self, at: &str, old: &Value, new: &Value, direction: Direction) -> Vec<String> {
        let (old, new) = (forms(self.old, old), forms(self.new, new));
        let is_request = direction == Direction::Request;
        let mut found = Vec::new();
        for old in old.iter().filter(|old| is_request || old["type"] != "null") {
            let takes_it = |new: &&Value| {
                new["type"] == old["type"]
                    || is_request
                        && (new["type"].is_null()
                            || old["type"] == "integer" && new["type"] == "number")
            };
            let alike: Vec<_> = new.iter().filter(takes_it).collect();
            for choice in elements(&old["enum"]) {
                let allows =
                    |new: &&Value| new["enum"].is_null() || elements(&new["enum"]).contains(choice);
                if !alike.iter().any(allows) {
                    found.push(format!("{at} {LOST_CHOICE} {choice}"));
                }
            }
            let candidates = alike.iter().map(|new| self.form(at, old, new, direction));
            found.extend(fewest(candidates, format!("{at} is no longer of type {}", old["type"])));
        }
        // A client cannot read a kind of value that it was never told of.
        let is_known = |new: &&Value| {
            old.iter().any(|old| old["type"].is_null() || old["type"] == new["type"])
        };
        for new in new.iter().filter(|new| !is_request && !is_known(new)) {
            found.push(format!("{at} may now be of type {}", new["type"]));
        }
        found
    }

    fn form(&self, at: &str, old: &Value, new: &Value, direction: Direction) -> Vec<String> {
        let mut found = Vec::new();
        let (needed, given, fault) = match direction {
            Direction::Request => (new, old, "has become required"),
            Direction::Answer => (old, new, "is no longer always given"),
        };
        for name in elements(&needed["required"]) {
            if !elements(&given["required"]).contains(name) {
                found.push(format!("{at}.{} {fault}", name.as_str().unwrap()));
            }
        }
        if direction == Direction::Request {
            found.extend(narrowed(old, new).map(|keyword| format!("{at} has another {keyword}")));
        }
        for (name, old) in members(&old["properties"]) {
            let at = format!("{at}.{name}");
            match &new["properties"][name] {
                Value::Null => found.push(format!("{at} is gone")),
                new => found.extend(self.schema(&at, old, new, direction)),
            }
        }
        if old["items"].is_object() {
            found.extend(self.schema(&format!("{at}[]"), &old["items"], &new["items"], direction));
        }
        found
    }
}

/// An operation's parameters, as the schema of one object.
fn parameters(document: &Value, operation: &Value) -> Value {
    let all = elements(&operation["parameters"]).iter().map(|own| resolved(document, own));
    let required: Value =
        all.clone().filter(|own| own["required"] == true).map(|own| own["name"].clone()).collect();
    let properties: Value =
        all.map(|own| (own["name"].as_str().unwrap(), own["schema"].clone())).collect();
    json!({"type": "object", "required": required, "properties": properties})
}

/// The keywords by which a request's value is held to less, or means something else when left out.
fn narrowed<'a>(old: &'a Value, new: &'a Value) -> impl Iterator<Item = &'static str> + 'a {
    let tighter = move |keyword: &str, sign: f64| {
        let (old, new) = (old[keyword].as_f64(), new[keyword].as_f64());
        new.is_some_and(|new| old.is_none_or(|old| sign * new > sign * old))
    };
    let [was, is] = [old, new].map(|form| form.get("default").unwrap_or(&form["x-default"]));
    let same_default = was.is_null() || was == is || was.is_number() && was.as_f64() == is.as_f64();
    let lower = LOWER_BOUNDS.into_iter().filter(move |keyword| tighter(keyword, 1.0));
    let upper = UPPER_BOUNDS.into_iter().filter(move |keyword| tighter(keyword, -1.0));
    let now_listed = old["enum"].is_null() && new["enum"].is_array();
    lower
        .chain(upper)
        .chain((!same_default).then_some("default"))
        .chain(now_listed.then_some("enum"))
}

/// Where an answer lacks a member that its schema requires, or has a value of another type.
pub fn misfits(document: &Value, schema: &Value, value: &Value, at: &str) -> Vec<String> {
    let is_of_type = |form: &Value| match form["type"].as_str() {
        Some("object") => value.is_object(),
        Some("array") => value.is_array(),
        Some("string") => value.is_string(),
        Some("number") => value.is_number(),
        Some("integer") => value.is_i64() || value.is_u64(),
        Some("boolean") => value.is_boolean(),
        Some(_) => value.is_null(),
        None => true,
    };
    let candidates = forms(document, schema).into_iter().filter(is_of_type).map(|form| {
        let required = elements(&form["required"]).iter().map(|name| name.as_str().unwrap());
        let lacking = required.filter(|name| value.get(name).is_none());
        let mut found: Vec<_> = lacking.map(|name| format!("{at}.{name} is missing")).collect();
        for (name, member) in
            members(value).filter(|(name, _)| form["properties"][name].is_object())
        {
            found.extend(misfits(
                document,
                &form["properties"][name],
                member,
                &format!("{at}.{name}"),
            ));
        }
        // The first elements stand for the thousands that a map or a fit has.
        for element in elements(value).iter().take(32) {
            found.extend(misfits(document, &form["items"], element, &format!("{at}[]")));
        }
        found
    });
    fewest(candidates, format!("{at} has another type"))
}
