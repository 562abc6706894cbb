//! Asks a live portal for its snapshot.

use std::collections::BTreeSet;

use b24::{Api, Client};
use b24_codegen::document::{Snapshot, crm::Crm};
use serde_json::{Map, Value, json};

use crate::{
    failure::{Failure, Result},
    metadata::{
        crm,
        reader::{Gap, Reader},
        values,
    },
    terminal,
};

pub struct Pulled {
    pub snapshot: Snapshot,
    pub gaps: Vec<Gap>,
}

impl Pulled {
    pub fn warn(&self) {
        if self.snapshot.document.is_none() {
            terminal::warn(
                "the portal has no REST 3.0, so only what the classic API can answer is generated",
            );
        }
        terminal::warn_folded(&self.gaps, Gap::what);
    }
}

/// The portal's snapshot. It keeps the names in `earlier`, and takes from it what cannot be read now.
pub async fn fetch(client: &Client, earlier: &Snapshot) -> Result<Pulled> {
    let earlier_crm = Crm::with_all_names(earlier)?;
    let reader = Reader::new(client);
    let document = document(&reader).await?;
    let mut pulled =
        Pulled { snapshot: Snapshot { document, ..Snapshot::default() }, gaps: Vec::new() };
    // A later b24gen, or the user, may have added a section.
    pulled.snapshot.sections.clone_from(&earlier.sections);
    if pulled.snapshot.document.is_none() && earlier.document.is_some() {
        pulled.gaps.push(Gap::new(
            "the REST 3.0 methods",
            "the portal no longer answers on 3.0",
            true,
        ));
        pulled.snapshot = earlier.clone();
    } else {
        keep_ungranted_modules(&reader, &mut pulled, earlier).await?;
        add_field_lists(&reader, &mut pulled, earlier).await?;
    }
    pulled.snapshot.keep_order_of(earlier);
    if let Some(mut crm) = crm::read(&reader, earlier_crm, &mut pulled.gaps).await? {
        crm.pin_names(&pulled.snapshot)?;
        crm.store(&mut pulled.snapshot);
    }
    Ok(pulled)
}

/// The portal's OpenAPI document, or `None` if it has no REST 3.0.
pub async fn document(reader: &Reader<'_>) -> Result<Option<Value>> {
    reader.announce("the document", 1);
    match reader.one(Api::V3, "documentation", &json!({})).await {
        Ok(document) => Snapshot::from_value(document)
            .map(|snapshot| snapshot.document)
            .map_err(|error| Failure::new(format_args!("the portal's `documentation`: {error}"))),
        // A wrong address gives a 404 too. Only a portal answers `scope`.
        Err(error) if error.status() == Some(404) => Ok(scopes(reader).await.map(|_| None)?),
        Err(error) => Err(error.into()),
    }
}

/// The scopes that the credential has.
pub async fn scopes(reader: &Reader<'_>) -> b24::Result<BTreeSet<String>> {
    reader.announce("the scopes", 1);
    let granted = reader.one(Api::V2, "scope", &json!({})).await?;
    Ok(values::rows(&granted).filter_map(Value::as_str).map(str::to_owned).collect())
}

fn module_of(name: &str) -> &str {
    name.trim_start_matches('/').split('.').next().unwrap_or_default()
}

/// A document's paths, each with its `/`.
pub fn paths(document: Option<&Value>) -> impl Iterator<Item = (&String, &Value)> {
    document.and_then(|document| document["paths"].as_object()).into_iter().flatten()
}

/// Some portals are reported to leave out of their document the modules that the credential has no scope for.
async fn keep_ungranted_modules(
    reader: &Reader<'_>,
    pulled: &mut Pulled,
    earlier: &Snapshot,
) -> Result {
    let (Some(new), Some(old)) = (&mut pulled.snapshot.document, &earlier.document) else {
        return Ok(());
    };
    let modules = |document| -> BTreeSet<_> {
        let dotted = paths(Some(document)).filter(|(path, _)| path.contains('.'));
        dotted.map(|(path, _)| module_of(path).to_owned()).collect()
    };
    let mut missing = &modules(old) - &modules(new);
    if missing.is_empty() {
        return Ok(());
    }
    let granted = scopes(reader).await?;
    missing.retain(|module| granted.iter().all(|scope| module_of(scope) != module));
    for module in missing {
        let why = "the document leaves them out, and the credential lacks their scope";
        pulled.gaps.push(Gap::new(format_args!("the methods of {module}"), why, true));
        let own = paths(Some(old)).filter(|(path, _)| module_of(path) == module);
        add_missing(&mut new["paths"], own);
        if !new["components"].is_object() {
            new["components"] = json!({});
        }
        let schemas = old["components"]["schemas"].as_object().into_iter().flatten();
        let own = schemas.filter(|(key, _)| key.split('.').any(|part| part == module));
        add_missing(&mut new["components"]["schemas"], own);
    }
    Ok(())
}

/// PHP writes an empty mapping as a list.
fn add_missing<'a>(mapping: &mut Value, entries: impl Iterator<Item = (&'a String, &'a Value)>) {
    let mut all = if let Value::Object(all) = mapping.take() { all } else { Map::new() };
    for (key, value) in entries {
        all.entry(key).or_insert_with(|| value.clone());
    }
    *mapping = all.into();
}

async fn add_field_lists(reader: &Reader<'_>, pulled: &mut Pulled, earlier: &Snapshot) -> Result {
    let prefixes = pulled.snapshot.described_prefixes();
    reader.announce("field details", prefixes.len());
    // A module has one scope, so its calls mostly succeed or fail together.
    for module in prefixes.chunk_by(|a, b| module_of(a) == module_of(b)) {
        let calls: Vec<_> =
            module.iter().map(|prefix| (format!("{prefix}.field.list"), json!({}))).collect();
        for (prefix, outcome) in module.iter().zip(reader.all(Api::V3, &calls).await?) {
            let rows = outcome.map_err(|error| error.to_string()).and_then(|result| {
                field_rows(result).ok_or_else(|| "its `field.list` answers with no rows".to_owned())
            });
            let rows = rows.map(Some).unwrap_or_else(|why| {
                let kept = earlier.fields.get(prefix).cloned();
                pulled.gaps.push(Gap::new(
                    format_args!("the field details of {prefix}"),
                    why,
                    kept.is_some(),
                ));
                kept
            });
            pulled.snapshot.fields.extend(rows.map(|rows| (prefix.clone(), rows)));
        }
    }
    Ok(())
}

fn field_rows(result: Value) -> Option<Value> {
    let rows: Vec<_> = values::rows(result.get("items").unwrap_or(&result)).cloned().collect();
    (!rows.is_empty() && rows.iter().all(|row| row.get("name").is_some())).then(|| rows.into())
}
