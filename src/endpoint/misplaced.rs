//! Says where a field belongs that was sent to the wrong job, or at the wrong depth.

use super::{Endpoint, Schemas};
use crate::Error;
use crate::input::UNKNOWN_FIELD;

/// The error of `job`, with the jobs that do take its field if that is what was wrong.
pub fn explained(mut error: Error, job: &Endpoint, all: &[Endpoint]) -> Error {
    let (Some(path), Some(hint)) = (&error.field, error.message.strip_prefix(UNKNOWN_FIELD)) else {
        return error;
    };
    let home = match path.rsplit_once('.') {
        Some((_, name)) if takes(job, name) => "it goes at the top level of the request".to_owned(),
        Some(_) => return error,
        None => {
            let others = all.iter().filter(|other| takes(other, path));
            let routes: Vec<_> = others.map(|other| format!("/v1/{}", other.name)).collect();
            if routes.is_empty() {
                return error;
            }
            format!("it belongs to {}", routes.join(", "))
        }
    };
    error.message = format!("{UNKNOWN_FIELD} here, since {home}{hint}");
    error
}

fn takes(job: &Endpoint, field: &str) -> bool {
    let mut schemas = Schemas::default();
    let (content, _) = (job.describe)(&mut schemas);
    let schema = &content["application/json"]["schema"];
    let name = schema["$ref"].as_str().and_then(|reference| reference.rsplit('/').next());
    let schema = name.and_then(|name| schemas.0.get(name)).unwrap_or(schema);
    !schema["properties"][field].is_null()
}
