//! One schema of any dialect to the few forms of OpenAPI 3.0 that later stages know.

use std::collections::HashSet;
use std::ptr;

use serde_json::{Map, Value, json};

use super::named::{is_named_type, valid_key};
use super::recursive::Recursive;
use crate::Warning;
use crate::document::references::{Broken, References};
use crate::document::{definitions, ext, lists, schema};

/// How deep schemas may nest. The result then stays within the nesting limit of a file.
const MAX_NESTING: usize = 48;
/// How many schemas may be written out in the place of references, which can multiply without end.
const MAX_INLINED: usize = 100_000;

pub(super) struct Repairer<'a> {
    pub(super) document: &'a Value,
    pub(super) references: References<'a>,
    pub(super) recursive: Recursive<'a>,
    /// In an expanded document, a schema without a type is meant to be so.
    pub(super) expanded: bool,
    pub(super) warnings: Vec<Warning>,
    /// The method or the named schema that is being repaired.
    pub(super) place: String,
    /// The schemas that are being written out in the place of references, outermost first.
    inlining: Vec<&'a Value>,
    inlined: usize,
    nesting: usize,
}

impl<'a> Repairer<'a> {
    pub(super) fn new(document: &'a Value) -> Self {
        let expanded = definitions::is_expanded(document);
        Self {
            document,
            references: References::new(document),
            recursive: Recursive::default(),
            expanded,
            warnings: Vec::new(),
            place: String::new(),
            inlining: Vec::new(),
            inlined: 0,
            nesting: 0,
        }
    }

    /// Whether a schema of `components.schemas` keeps its name.
    pub(super) fn is_named(&self, raw: &Value) -> bool {
        is_named_type(raw) || self.references.extends(raw)
    }

    pub(super) fn schema(&mut self, raw: &'a Value) -> Value {
        if self.nesting >= MAX_NESTING {
            return schema::untyped(format!("schemas nest deeper than {MAX_NESTING} levels here"));
        }
        self.inlined += usize::from(!self.inlining.is_empty());
        self.nesting += 1;
        let mut repaired = self.shape(raw);
        self.nesting -= 1;
        for (key, value) in
            raw.as_object().into_iter().flatten().filter(|(key, value)| is_annotation(key, value))
        {
            repaired[key] = value.clone();
        }
        repaired
    }

    fn shape(&mut self, raw: &'a Value) -> Value {
        if self.references.extends(raw) {
            let base = self.base(raw);
            self.joined(raw, vec![base])
        } else if raw.get("$ref").is_some() {
            let mut repaired = self.reference(raw);
            let says_array = !self.expanded && raw["type"] == "array";
            if (says_array || raw[lists::LIST] == true) && lists::is_single(&repaired) {
                lists::make_list(&mut repaired);
            }
            repaired
        } else if let Some(parts) = raw["allOf"].as_array() {
            self.all_of(raw, parts)
        } else if let (Some(variants), None) =
            (raw["oneOf"].as_array().or(raw["anyOf"].as_array()), raw.get("properties"))
        {
            self.one_of(variants)
        } else {
            self.typed(raw)
        }
    }

    fn reference(&mut self, holder: &'a Value) -> Value {
        let Ok(found) = self.references.target(holder) else { return self.written_out(holder) };
        if let Some(key) = self.references.key_of(found).filter(|_| self.is_named(found)) {
            return schema::reference(&valid_key(key));
        }
        let (reference, element) = (holder["$ref"].as_str().unwrap_or_default(), &found["items"]);
        if self.is_inlining(found) && self.is_named(found) {
            return self.recursive.refer(reference, found);
        }
        if (self.is_inlining(found) || self.is_inlining(element)) && self.is_named(element) {
            return schema::array(self.recursive.refer(reference, element));
        }
        self.written_out(holder)
    }

    fn is_inlining(&self, found: &Value) -> bool {
        self.inlining.iter().any(|outer| ptr::eq(*outer, found))
    }

    /// What the `$ref` in `holder` leads to, even if that has a name.
    fn written_out(&mut self, holder: &'a Value) -> Value {
        match self.references.target(holder) {
            Ok(found) if !self.is_inlining(found) => self.inline(found),
            Ok(_) => schema::untyped(Broken::circular(holder).to_string()),
            Err(broken) => schema::untyped(broken.to_string()),
        }
    }

    /// The same for a schema that lends its properties to another, and may do so by way of aliases.
    fn base(&mut self, holder: &'a Value) -> Value {
        let chain = self.references.target(holder).and_then(|found| self.references.chain(found));
        let last_holder = chain.ok().and_then(|chain| chain.into_iter().nth_back(1));
        self.written_out(last_holder.unwrap_or(holder))
    }

    /// A schema that a reference leads to. Within it, references to itself are not written out again.
    pub(super) fn inline(&mut self, found: &'a Value) -> Value {
        if self.inlined > MAX_INLINED {
            return schema::untyped(format!(
                "references expand to more than {MAX_INLINED} schemas"
            ));
        }
        self.inlining.push(found);
        let mut repaired = self.schema(found);
        self.inlining.pop();
        schema::remove(&mut repaired, ext::NAME);
        repaired
    }

    fn all_of(&mut self, raw: &'a Value, parts: &'a [Value]) -> Value {
        // One part among mere annotations is how OpenAPI 3.0 describes a reference.
        let mut shaped = parts.iter().filter(|part| has_shape(part));
        if let (Some(only), None, false) = (shaped.next(), shaped.next(), is_named_type(raw)) {
            return self.schema(only);
        }
        self.joined(raw, Vec::new())
    }

    /// One object with the properties of the `repaired` schemas, of the parts of `raw`'s `allOf`, and of `raw` itself.
    fn joined(&mut self, raw: &'a Value, mut repaired: Vec<Value>) -> Value {
        let parts = raw["allOf"].as_array().map_or(&[][..], Vec::as_slice);
        for part in parts.iter().filter(|part| has_shape(part)) {
            let is_reference = part.get("$ref").is_some() && !self.references.extends(part);
            repaired.push(if is_reference { self.base(part) } else { self.schema(part) });
        }
        repaired.push(self.object(raw));
        let mut whole = schema::object(Map::new(), Vec::new());
        for (name, property) in repaired.iter().flat_map(schema::properties) {
            whole["properties"][name] = property.clone();
        }
        for name in repaired
            .iter()
            .chain(parts)
            .chain([raw])
            .flat_map(|part| schema::strings(&part["required"]))
        {
            if schema::has_property(&whole, name) {
                schema::require(&mut whole, name);
            }
        }
        if schema::is_opaque(&whole) {
            return repaired.swap_remove(0);
        }
        let bases = parts.iter().chain([raw]).filter(|part| part.get("$ref").is_some());
        for base in bases {
            if let Err(broken) = self.references.target(base) {
                let message = format!(
                    "{broken}, so the properties that it would add are left out; an overlay can add them"
                );
                self.warnings.push(Warning::new(&self.place, message));
            }
        }
        whole
    }

    fn one_of(&mut self, variants: &'a [Value]) -> Value {
        let real = variants.iter().filter(|variant| variant["type"] != "null");
        let mut repaired: Vec<_> = real.map(|variant| self.schema(variant)).collect();
        repaired.dedup();
        match <[Value; 1]>::try_from(repaired) {
            Ok([only]) => only,
            Err(_) => schema::untyped("it is a choice of several types"),
        }
    }

    fn typed(&mut self, raw: &'a Value) -> Value {
        let mut types: Vec<_> =
            raw["type"].as_str().into_iter().chain(schema::strings(&raw["type"])).collect();
        types.retain(|kind| *kind != "null");
        let kind = match types[..] {
            [kind] => kind,
            ["integer", "number"] | ["number", "integer"] => "number",
            [_, _, ..] => return schema::untyped("it is a choice of several types"),
            [] => match implied_type(raw) {
                Some(kind) => kind,
                None if self.expanded || raw.get(ext::TYPE).is_some() => return json!({}),
                None => return schema::untyped("the document gives it no type"),
            },
        };
        match kind {
            "object" => self.object(raw),
            "array" => match raw.get("items").filter(|items| self.describes_items(items)) {
                Some(items) => schema::array(self.schema(items)),
                None => json!({ "type": "array" }),
            },
            "string" => scalar("string", raw),
            "integer" | "int" => scalar("integer", raw),
            "number" | "float" | "double" => scalar("number", raw),
            "boolean" | "bool" => scalar("boolean", raw),
            "date" => json!({ "type": "string", "format": "date" }),
            "datetime" | "date-time" => json!({ "type": "string", "format": "date-time" }),
            other => schema::untyped(format!("the document gives it the type \"{other}\"")),
        }
    }

    /// A portal's array of `unknown` says no more than a bare `array`, and so may be a map too.
    fn describes_items(&self, items: &Value) -> bool {
        let says_something = |keys: &Map<_, _>| !keys.is_empty() && items["type"] != "unknown";
        items.as_object().is_some_and(|keys| self.expanded || says_something(keys))
    }

    fn object(&mut self, raw: &'a Value) -> Value {
        let mut properties = Map::new();
        for (name, property) in schema::properties(raw) {
            let mut property = self.schema(property);
            if property["title"] == **name {
                schema::remove(&mut property, "title");
            }
            properties.insert(name.clone(), property);
        }
        if !properties.is_empty() || (self.expanded && raw["properties"].is_object()) {
            let mut seen = HashSet::new();
            let names = members(&raw["required"]).filter_map(Value::as_str);
            let required =
                names.filter(|name| properties.contains_key(*name) && seen.insert(*name));
            let required = required.map(Value::from).collect();
            return schema::object(properties, required);
        }
        match &raw["additionalProperties"] {
            Value::Bool(true) => schema::map(json!({})),
            values @ Value::Object(_) => schema::map(self.schema(values)),
            _ => json!({ "type": "object" }),
        }
    }
}

pub(super) fn has_shape(part: &Value) -> bool {
    ["$ref", "type", "properties", "allOf"].iter().any(|key| part.get(key).is_some())
}

fn implied_type(raw: &Value) -> Option<&'static str> {
    if raw.get("properties").or(raw.get("additionalProperties")).is_some() {
        return Some("object");
    }
    if raw.get("items").is_some() {
        return Some("array");
    }
    let values: Vec<_> =
        members(&raw["enum"]).chain(raw.get("const")).filter(|value| !value.is_null()).collect();
    if values.iter().any(|value| value.is_string()) {
        Some("string")
    } else {
        (!values.is_empty() && values.iter().all(|value| value.is_i64())).then_some("integer")
    }
}

fn scalar(kind: &str, raw: &Value) -> Value {
    let mut repaired = json!({ "type": kind });
    if let Some(format) = raw["format"].as_str() {
        repaired["format"] = format.into();
    }
    let typed = members(&raw["enum"]).filter_map(|value| match (kind, value) {
        ("string", Value::String(_)) => Some(value.clone()),
        ("string", Value::Number(number)) => Some(number.to_string().into()),
        ("integer", _) => value.as_i64().or_else(|| value.as_str()?.parse().ok()).map(Value::from),
        _ => None,
    });
    schema::add_enum_values(&mut repaired, typed);
    repaired
}

/// The members of a list, which PHP writes as an object when its keys have gaps.
fn members(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten().chain(list.as_object().into_iter().flat_map(Map::values))
}

fn is_annotation(key: &str, value: &Value) -> bool {
    match key {
        "description" | "title" => value.is_string(),
        "nullable" | "deprecated" => value.is_boolean(),
        "minimum" | "maximum" => value.is_number(),
        "minLength" | "maxLength" | "minItems" | "maxItems" => value.is_u64(),
        _ => key.starts_with("x-"),
    }
}
