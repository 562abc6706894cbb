//! Merges a schema from `specs/` ("ours") with the portal's ("theirs") for the same place.

use std::collections::{HashMap, HashSet, VecDeque};

use b24_meta::Form;
use serde_json::{Map, Value};

use crate::document::{ext, schema};

pub(super) struct Merger<'a> {
    ours: Map<String, Value>,
    pub(super) theirs: &'a Map<String, Value>,
    /// Our types that have met their counterpart and are yet to be merged with it.
    pairs: VecDeque<(String, &'a Value)>,
    /// Our key and theirs, for each pair that was found by its place and not by its key.
    matched: HashSet<(String, &'a str)>,
    /// Their keys that now go by one of ours.
    renamed: HashMap<String, String>,
}

impl<'a> Merger<'a> {
    pub(super) fn new(ours: Map<String, Value>, theirs: &'a Map<String, Value>) -> Self {
        let pairs = ours.keys().filter_map(|key| Some((key.clone(), theirs.get(key)?))).collect();
        let mut merger =
            Self { ours, theirs, pairs, matched: HashSet::new(), renamed: HashMap::new() };
        merger.pair_by_name();
        merger
    }

    /// `bitrix.crm.dealdto` is our `crm.Deal`, even where no method shows it.
    fn pair_by_name(&mut self) {
        let name = |schema: &Value| schema[ext::NAME].as_str().unwrap_or_default().to_lowercase();
        let unpaired = self.ours.iter().filter(|(key, _)| !self.theirs.contains_key(*key));
        let ours: HashMap<_, _> =
            unpaired.map(|(key, schema)| (name(schema), key.clone())).collect();
        for (their_key, theirs) in self.theirs {
            if let Some(key) = ours.get(&name(theirs))
                && !self.ours.contains_key(their_key)
                && are_alike(&self.ours[key], theirs)
            {
                self.renamed.insert(their_key.clone(), key.clone());
                self.pairs.push_back((key.clone(), theirs));
            }
        }
    }

    /// Merges the named types, and gives them with the new key of each of the portal's that has one.
    pub(super) fn finish(mut self) -> (Map<String, Value>, HashMap<String, String>) {
        // One type of ours may stand for several of theirs, and has the fields of them all.
        let mut declared: HashMap<String, HashSet<&str>> = HashMap::new();
        while let Some((key, theirs)) = self.pairs.pop_front() {
            if schema::is_opaque(theirs) {
                continue;
            }
            let mut ours = self.ours[&key].clone();
            if ours["type"] == theirs["type"] {
                self.members(&mut ours, theirs);
                schema::add_enum_values(&mut ours, enum_values(theirs));
            } else {
                schema::reshape(&mut ours, theirs);
            }
            self.ours[&key] = ours;
            declared
                .entry(key)
                .or_default()
                .extend(schema::properties(theirs).map(|(name, _)| name.as_str()));
        }
        for (key, names) in declared {
            schema::retain_properties(&mut self.ours[&key], |name, field| {
                names.contains(name) || is_unlisted(field)
            });
        }
        (self.ours, self.renamed)
    }

    /// Refines the properties that both objects have, and adds those that only theirs has.
    pub(super) fn members(&mut self, ours: &mut Value, theirs: &'a Value) {
        for (name, property) in schema::properties(theirs) {
            self.member(ours, name, property);
        }
    }

    pub(super) fn member(&mut self, ours: &mut Value, name: &str, theirs: &'a Value) {
        match &mut ours["properties"][name] {
            new @ Value::Null => *new = theirs.clone(),
            known => self.refine(known, theirs),
        }
    }

    /// Leaves our schema where it says more about the same thing, and takes theirs where it differs.
    pub(super) fn refine(&mut self, ours: &mut Value, theirs: &'a Value) {
        if !self.agree(ours, theirs) {
            schema::reshape(ours, theirs);
        }
        if let (None, Some(description)) = (ours.get("description"), theirs.get("description")) {
            ours["description"] = description.clone();
        }
    }

    fn agree(&mut self, ours: &mut Value, theirs: &'a Value) -> bool {
        let Some(their_kind) = schema::kind(theirs, self.theirs) else { return true };
        if ours.get(ext::TYPE).is_some() || is_known_as(ours, their_kind) {
            return true;
        }
        let says_nothing = schema::is_opaque(schema::resolve(theirs, self.theirs));
        match (schema::kind(ours, &self.ours), their_kind) {
            (None | Some("array" | "object"), "array") | (_, "object") if says_nothing => true,
            (Some("array"), "array") => {
                self.refine(&mut ours["items"], &theirs["items"]);
                true
            }
            // A collection that is not a declared relation loses its array in the document.
            (Some("array"), "object") if theirs.get("$ref").is_some() => {
                self.agree(&mut ours["items"], theirs)
            }
            (Some("object"), "object") => self.objects_agree(ours, theirs),
            (Some(kind), _) if kind == their_kind => self.scalars_agree(ours, theirs),
            _ => false,
        }
    }

    fn scalars_agree(&mut self, ours: &mut Value, theirs: &'a Value) -> bool {
        let stated = schema::resolve(theirs, self.theirs);
        if matches!(stated["format"].as_str(), Some("date" | "date-time")) {
            return ours["format"] == stated["format"];
        }
        if stated.get("enum").is_none() {
            return true;
        }
        match schema::target(ours) {
            Some(key) => self.pair(key, theirs),
            None if ours.get("enum").is_some() => {
                schema::add_enum_values(ours, enum_values(stated))
            }
            None => return false,
        }
        true
    }

    fn objects_agree(&mut self, ours: &mut Value, theirs: &'a Value) -> bool {
        let stated = schema::resolve(theirs, self.theirs);
        if let (Some(values), Some(their_values)) =
            (ours.get_mut("additionalProperties"), stated.get("additionalProperties"))
        {
            self.refine(values, their_values);
            return true;
        }
        let alike = are_alike(schema::resolve(ours, &self.ours), stated);
        match (schema::target(ours), schema::target(theirs)) {
            (Some(key), Some(their_key)) if key == their_key => true,
            // The portal has our type, and names another here.
            (Some(key), Some(_)) if self.theirs.contains_key(key) => false,
            // `specs/` knows the type that the portal names, and has its reasons to differ.
            (Some(_), Some(their_key)) if self.ours.contains_key(their_key) => true,
            _ if !alike => stated.get("additionalProperties").is_some(),
            (Some(key), _) => {
                self.pair(key, theirs);
                true
            }
            (None, _) => {
                self.members(ours, stated);
                true
            }
        }
    }

    /// Notes that our type with this key is what the portal declares in `theirs`.
    fn pair(&mut self, key: &str, theirs: &'a Value) {
        if let Some(their_key) = schema::target(theirs) {
            if !self.matched.insert((key.to_owned(), their_key)) {
                return;
            }
            if !self.ours.contains_key(their_key) {
                self.renamed.entry(their_key.to_owned()).or_insert_with(|| key.to_owned());
            }
        }
        self.pairs.push_back((key.to_owned(), schema::resolve(theirs, self.theirs)));
    }
}

/// Whether two objects share a field.
fn are_alike(ours: &Value, theirs: &Value) -> bool {
    schema::properties(ours).any(|(name, _)| schema::has_property(theirs, name))
}

/// Whether a field is real though portals' documents do not list it.
pub(super) fn is_unlisted(field: &Value) -> bool {
    field[ext::UNDECLARED] == true || field[ext::INPUT_ONLY] == true
}

/// Whether `specs/` expects portals to declare this JSON type: wrongly, or as the value's written form.
fn is_known_as(ours: &Value, kind: &str) -> bool {
    let written = match schema::keyword(&ours[ext::FORM]) {
        Some(Form::Yn | Form::Text) => "string",
        Some(Form::Bit | Form::Unix) => "integer",
        _ => "",
    };
    kind == written || ours[ext::DECLARED] == kind
}

fn enum_values(schema: &Value) -> impl Iterator<Item = Value> {
    schema["enum"].as_array().into_iter().flatten().cloned()
}
