//! Which entity a method's `select`, `filter`, `order` and `fields` refer to.

use std::collections::{HashMap, HashSet};

use serde_json::{Map, Value};

use crate::Warning;
use crate::document::definitions::Definitions;
use crate::document::operation::{self, ENTITY_KEYS};
use crate::document::{ext, schema};

/// Removes the keys that should name an object schema and do not.
pub(super) fn forget_unknown(definitions: &mut Definitions, warnings: &mut Vec<Warning>) {
    let entities: HashSet<_> = definitions
        .schemas
        .keys()
        .filter(|key| is_entity(key, &definitions.schemas))
        .cloned()
        .collect();
    let mut check = |owner: &mut Value| {
        for key in ENTITY_KEYS {
            if let Some(entity) = owner
                .get(key)
                .filter(|entity| !entity.as_str().is_some_and(|key| entities.contains(key)))
            {
                let place = format!("{key}: {entity}");
                warnings.push(Warning::new(
                    place,
                    "`components.schemas` has no such object, so this is ignored",
                ));
                schema::remove(owner, key);
            }
        }
    };
    definitions.each_schema(&mut check);
    definitions.operations.values_mut().for_each(check);
}

fn is_entity(key: &str, schemas: &Map<String, Value>) -> bool {
    schemas.get(key).is_some_and(|schema| schema["type"] == "object")
}

/// Gives an entity to each of these operations that needs one: by its reply, by its sibling methods,
/// or by the field names that its parameters mention.
pub(super) fn assign(definitions: &mut Definitions, paths: &[String]) {
    for path in paths {
        let operation = &mut definitions.operations[path];
        if let (None, Some(key)) =
            (operation.get(ext::ENTITY), returned(operation, &definitions.schemas))
        {
            operation[ext::ENTITY] = key.into();
        }
    }
    let entities = Entities::new(definitions);
    let mut found = Vec::new();
    for path in paths {
        let operation = &definitions.operations[path];
        let names = mentioned(operation);
        let wanted = !names.is_empty() || !operation::param(operation, "filter").is_null();
        let own = operation[ext::ENTITY].as_str();
        if wanted
            && !own.is_some_and(|key| operation[ext::CURATED] == true || entities.fits(key, &names))
        {
            found.extend(
                entities
                    .find(operation::split_verb(operation).0, &names)
                    .map(|key| (path, key.to_owned())),
            );
        }
    }
    for (path, key) in found {
        definitions.operations[path][ext::ENTITY] = key.into();
    }
}

fn returned<'a>(operation: &'a Value, schemas: &Map<String, Value>) -> Option<&'a str> {
    let value = operation::value(operation);
    let key =
        schema::target(schema::element(value)).or(schema::target(&value["properties"]["item"]));
    key.filter(|key| is_entity(key, schemas))
}

/// The names of fields that the method's parameters give away.
fn mentioned(operation: &Value) -> Vec<&str> {
    let keys = |param| {
        schema::properties(operation::param(operation, param)).map(|(name, _)| name.as_str())
    };
    let read: Vec<_> = schema::strings(&operation::param(operation, "select")["example"])
        .chain(keys("order"))
        .collect();
    if read.is_empty() { keys("fields").collect() } else { read }
}

/// Finds entities by the prefix of a method's name and by field names.
pub(in crate::document) struct Entities<'a> {
    schemas: &'a Map<String, Value>,
    by_prefix: HashMap<&'a str, Vec<&'a str>>,
    /// By module and field name.
    by_field: HashMap<&'a str, HashMap<&'a str, Vec<&'a str>>>,
}

impl<'a> Entities<'a> {
    pub(in crate::document) fn new(definitions: &'a Definitions) -> Self {
        let mut ranked = Vec::new();
        for operation in
            definitions.operations.values().filter(|operation| !operation::is_classic(operation))
        {
            let (prefix, verb) = operation::split_verb(operation);
            let described = prefix.strip_suffix(".field").zip(operation[ext::DESCRIBES].as_str());
            ranked.extend(described.map(|(prefix, key)| (0, prefix, key)));
            let rank = if matches!(verb, "get" | "list") { 1 } else { 2 };
            ranked.extend(operation[ext::ENTITY].as_str().map(|key| (rank, prefix, key)));
        }
        ranked.sort_unstable();
        ranked.dedup();
        let mut by_prefix: HashMap<_, Vec<_>> = HashMap::new();
        for (_, prefix, key) in ranked {
            by_prefix.entry(prefix).or_default().push(key);
        }

        let mut by_field: HashMap<_, HashMap<_, Vec<_>>> = HashMap::new();
        for (key, entity) in &definitions.schemas {
            let module = operation::module_of(entity[ext::NAME].as_str().unwrap_or_default());
            for (name, _) in schema::properties(entity) {
                by_field
                    .entry(module)
                    .or_default()
                    .entry(name.as_str())
                    .or_default()
                    .push(key.as_str());
            }
        }
        Self { schemas: &definitions.schemas, by_prefix, by_field }
    }

    /// The entity of the methods with this prefix, or else the module's only one with all these fields.
    pub(in crate::document) fn find(&self, prefix: &str, names: &[&str]) -> Option<&'a str> {
        let mut siblings = self.by_prefix.get(prefix).into_iter().flatten().copied();
        siblings.find(|key| self.fits(key, names)).or_else(|| {
            let module = self.by_field.get(prefix.split('.').next()?)?;
            let holders = names.iter().map(|name| module.get(*name).map_or(&[][..], Vec::as_slice));
            let mut complete = holders
                .min_by_key(|keys| keys.len())?
                .iter()
                .filter(|key| self.count(key, names) == names.len());
            complete.next().filter(|_| complete.next().is_none()).copied()
        })
    }

    /// Whether the entity has most of the names: a method may take a few that it never returns.
    fn fits(&self, key: &str, names: &[&str]) -> bool {
        self.count(key, names) * 2 >= names.len()
    }

    fn count(&self, key: &str, names: &[&str]) -> usize {
        self.schemas.get(key).map_or(0, |entity| {
            names.iter().filter(|name| schema::has_property(entity, name)).count()
        })
    }
}
