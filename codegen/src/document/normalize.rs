//! The expanded document as a file for other tools.

use std::collections::HashSet;

use openapiv3::{OpenAPI, Operation};
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};
use serde_path_to_error::Segment;

use super::{operation, schema};
use crate::Error;

/// The text of the expanded document, with what other generators must be told on top of it: nearly
/// any field of a reply can be null.
///
/// # Errors
/// As [`validate`].
pub fn normalize(mut openapi: Value) -> Result<String, Error> {
    let inputs = inputs(&openapi);
    let schemas = openapi.pointer_mut("/components/schemas").and_then(Value::as_object_mut);
    for (_, named) in schemas.into_iter().flatten().filter(|(key, _)| !inputs.contains(*key)) {
        for (_, field) in schema::properties_mut(named) {
            // In OpenAPI 3.0 `nullable` needs a `type` beside it, and does not widen an `enum`.
            if let Some(keys) = field.as_object_mut()
                && keys.contains_key("type")
                && !keys.contains_key("enum")
            {
                keys.entry("nullable").or_insert(true.into());
                keys.sort_keys();
            }
        }
    }
    validate(&openapi)?;
    Ok(format!("{openapi:#}\n"))
}

/// Checks that `openapiv3`, the parser of other Rust generators, can read the document.
///
/// # Errors
/// When it cannot. The message names the place.
pub fn validate(openapi: &Value) -> Result<(), Error> {
    let Err(whole) = parse::<OpenAPI>("$", openapi) else { return Ok(()) };
    // The parser loses track of its place inside `paths`, so each operation is also parsed alone.
    for (path, item) in openapi["paths"].as_object().into_iter().flatten() {
        parse::<Operation>(&format!("$.paths['{path}'].post"), &item["post"])?;
    }
    Err(whole)
}

fn parse<T: DeserializeOwned>(place: &str, json: &Value) -> Result<T, Error> {
    serde_path_to_error::deserialize(json).map_err(|error| {
        let keys: String = error
            .path()
            .iter()
            .map(|segment| match segment {
                Segment::Seq { .. } => segment.to_string(),
                _ => format!(".{segment}"),
            })
            .collect();
        Error::new(format_args!(
            "the normalized document is not valid OpenAPI 3.0 at {place}{keys}: {}; \
             correct or remove that part with an overlay",
            error.inner()
        ))
    })
}

/// The schemas that requests hold. On those, `nullable` would say that null may be sent.
fn inputs(openapi: &Value) -> HashSet<String> {
    let mut keys = Vec::new();
    for item in openapi["paths"].as_object().into_iter().flat_map(Map::values) {
        schema::collect_targets(operation::params(&item["post"]), &mut keys);
    }
    let schemas = openapi["components"]["schemas"].as_object();
    schemas.map(|schemas| schema::reachable(keys, schemas)).unwrap_or_default()
}
