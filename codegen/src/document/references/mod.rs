//! Finds what a `$ref` leads to. Nothing outside the document is ever read.

mod identifiers;
pub(super) mod uri;

use std::collections::HashMap;
use std::{fmt, ptr};

use serde_json::Value;

use self::identifiers::Identifiers;
use super::schema;

/// How many references may follow one another.
const MAX_CHAIN: usize = 48;

pub(super) struct References<'a> {
    document: &'a Value,
    /// The key of each of `components.schemas` by its address, since many references can lead to one.
    keys: HashMap<*const Value, &'a str>,
    /// Only in OpenAPI 3.1, whose schemas are JSON Schema 2020-12.
    identifiers: Option<Identifiers<'a>>,
}

/// A reference that cannot be followed. It displays as the reason.
pub(super) struct Broken<'a> {
    reference: &'a Value,
    fault: &'static str,
}

impl fmt::Display for Broken<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the reference {} {}", self.reference, self.fault)
    }
}

impl<'a> Broken<'a> {
    pub(super) fn circular(holder: &'a Value) -> Self {
        Self { reference: &holder["$ref"], fault: "leads back to itself" }
    }
}

impl<'a> References<'a> {
    pub(super) fn new(document: &'a Value) -> Self {
        let schemas = document["components"]["schemas"].as_object().into_iter().flatten();
        let keys = schemas.map(|(key, schema)| (ptr::from_ref(schema), key.as_str())).collect();
        // YAML reads an unquoted `3.1` as a number.
        let version = document["openapi"].to_string();
        let minor = version.trim_matches(['"', ' ']).split('.').nth(1);
        let is_3_1 = minor.is_some_and(|minor| minor != "0");
        Self { document, keys, identifiers: is_3_1.then(|| Identifiers::new(document)) }
    }

    /// The key of a schema that is one of `components.schemas`.
    pub(super) fn key_of(&self, schema: &Value) -> Option<&'a str> {
        self.keys.get(&ptr::from_ref(schema)).copied()
    }

    /// Whether a schema adds properties to what its `$ref` leads to. OpenAPI 3.0 ignores those.
    pub(super) fn extends(&self, schema: &Value) -> bool {
        self.identifiers.is_some()
            && schema.get("$ref").is_some()
            && (schema::properties(schema).next().is_some() || schema["allOf"].is_array())
    }

    /// What the `$ref` in `holder` leads to.
    pub(super) fn target(&self, holder: &'a Value) -> Result<&'a Value, Broken<'a>> {
        let reference = &holder["$ref"];
        let broken = |fault| Broken { reference, fault };
        let text = reference.as_str().ok_or(broken("is not text"))?;
        let (file, fragment) = text.split_once('#').unwrap_or((text, ""));
        let identified = self.identifiers.as_ref().and_then(|it| it.find(holder, file, fragment));
        if identified.is_none() && !file.is_empty() {
            return Err(broken("leads to another file, which is never read or fetched"));
        }
        match identified.or_else(|| self.in_document(text, fragment)) {
            Some(found) if ptr::eq(found, self.document) => {
                Err(broken("leads to the whole document instead of a part"))
            }
            found => found.ok_or(broken("leads nowhere in this file")),
        }
    }

    fn in_document(&self, text: &str, fragment: &str) -> Option<&'a Value> {
        // Portals write a schema's key as it is, without escapes.
        let unescaped =
            || self.document["components"]["schemas"].get(text.strip_prefix(schema::PREFIX)?);
        self.document
            .pointer(&uri::decoded(fragment))
            .or_else(unescaped)
            .or_else(|| self.document.pointer(fragment))
    }

    /// A value, and then all that its references lead through, up to one that [extends](Self::extends) another.
    pub(super) fn chain(&self, start: &'a Value) -> Result<Vec<&'a Value>, Broken<'a>> {
        let (mut chain, mut last) = (vec![start], start);
        while last.get("$ref").is_some() && !self.extends(last) {
            let next = self.target(last)?;
            if chain.iter().any(|earlier| ptr::eq(*earlier, next)) {
                return Err(Broken::circular(last));
            }
            if chain.len() > MAX_CHAIN {
                return Err(Broken { reference: &start["$ref"], fault: "starts too long a chain" });
            }
            chain.push(next);
            last = next;
        }
        Ok(chain)
    }

    /// The end of a value's [chain](Self::chain).
    pub(super) fn follow(&self, start: &'a Value) -> Result<&'a Value, Broken<'a>> {
        Ok(self.chain(start)?.pop().unwrap_or(start))
    }
}
