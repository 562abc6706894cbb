//! Tells what a parsed file is, and takes it out of a reply's envelope.

use serde_json::Value;

use crate::document::definitions::EXPANDED_VERSION;
use crate::document::ext;
use crate::document::snapshot::{SNAPSHOT, SNAPSHOT_VERSION};

/// The document, snapshot or overlay that the value holds.
pub(in crate::document) fn open(mut value: Value) -> Result<Value, String> {
    if value.get("swagger").is_some() {
        return Err("this is a Swagger 2 document, and only OpenAPI 3 is read; \
                    save the portal's own document with `b24gen pull`"
            .into());
    }
    if let Some(version) = value.get(SNAPSHOT) {
        check_version("snapshot", version, SNAPSHOT_VERSION)?;
    } else if let Some(version) = value.get("openapi") {
        check_document(&value, version)?;
    } else if value["result"].is_object() {
        return open(value["result"].take());
    } else if let Some(error) = value.get("error") {
        return Err(saved_error(error, &value["error_description"]));
    } else if ["paths", "overlay", "actions"].iter().all(|key| value.get(key).is_none()) {
        return Err("this is not an OpenAPI document, a snapshot or an overlay: it has no `openapi`, `b24Snapshot` or \
                    `overlay` key; save the portal's document with `b24gen pull`"
            .into());
    }
    Ok(value)
}

fn check_document(document: &Value, version: &Value) -> Result<(), String> {
    // YAML reads an unquoted 3.0 as a number.
    if !version.to_string().trim_start_matches(['"', ' ']).starts_with('3') {
        return Err(format!("the document is OpenAPI {version}, and only OpenAPI 3 is read"));
    }
    if !document["paths"].is_object() && document["paths"] != Value::Array(Vec::new()) {
        return Err(
            "the document has no `paths` mapping, so it may be cut off; download it again".into()
        );
    }
    document
        .get(ext::EXPANDED)
        .map_or(Ok(()), |version| check_version("normalized document", version, EXPANDED_VERSION))
}

fn check_version(what: &str, found: &Value, supported: u64) -> Result<(), String> {
    match found.as_f64().or_else(|| found.as_str()?.trim().parse().ok()) {
        Some(version) if version == supported as f64 => Ok(()),
        Some(version) if version > supported as f64 => Err(format!(
            "this {what} has format version {version}, and this generator reads version {supported}; \
             update b24gen and b24-codegen"
        )),
        _ => Err(format!(
            "{found} is not a version of the {what} format; write the file again with b24gen"
        )),
    }
}

fn saved_error(error: &Value, flat_description: &Value) -> String {
    let code = error["code"].as_str().or(error.as_str()).unwrap_or("no code");
    let message = error["message"].as_str().or(flat_description.as_str()).unwrap_or("no message");
    format!(
        "this is a portal's error reply ({code:.100}: {message:.200}), not its document; \
         mend that cause, then save the document with `b24gen pull`"
    )
}
