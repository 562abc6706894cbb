//! From the expanded document to the model.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::ptr;

use serde_json::Value;

use super::namespace::Namespace;
use super::{Input, Model, Part, Path, Type, catalog, only, schema};
use crate::document::Document;
use crate::shared::names;
use crate::{Error, Warning};

/// Builds the model of the methods that `patterns` match, or of everything if there are none.
pub(crate) fn build(document: Document, patterns: &[String]) -> Result<Model, Error> {
    let Document { openapi, mut warnings } = document;
    let operations = operations(&openapi, &mut warnings);
    only::check(patterns, &operations)?;
    let (wanted, unwanted): (Vec<_>, Vec<_>) =
        operations.into_iter().partition(|operation| only::wants(patterns, operation));

    let mut context = Context::new(&openapi["components"]["schemas"]);
    context.add_requests(&wanted);
    if patterns.is_empty() {
        context.add_unused_types();
    }
    context.link_builders();
    context.mark_handles();

    let mut left_out: HashSet<_> = unwanted.into_iter().map(schema::method).collect();
    for operation in &wanted {
        // The other API may have a method of the same name.
        left_out.remove(schema::method(operation));
    }
    left_out.extend(context.unused_keys());
    let mut model = context.model;
    warnings.append(&mut model.warnings);
    let mut seen = HashSet::new();
    warnings.retain(|warning| {
        let subject = warning.place().split('/').next().unwrap_or_default();
        !left_out.contains(subject) && seen.insert(warning.clone())
    });
    model.warnings = warnings;
    model.catalog = catalog::lines(&model);
    Ok(model)
}

/// The operations that get a request type.
fn operations<'d>(openapi: &'d Value, warnings: &mut Vec<Warning>) -> Vec<&'d Value> {
    let paths = openapi["paths"].as_object().into_iter().flatten();
    let mut operations: Vec<_> = paths.map(|(_, item)| &item["post"]).collect();
    let mut seen = HashSet::new();
    operations.retain(|operation| {
        let method = schema::method(operation);
        let fault = if method.is_empty() || method.contains(char::is_control) {
            "no portal can be asked for a method of this name"
        } else if !seen.insert((schema::is_classic(operation), method)) {
            "a second operation has this method's name"
        } else {
            return operation["x-b24-builtin"] != true;
        };
        warnings.push(Warning::new(method, format_args!("{fault}, so it is left out")));
        false
    });
    operations
}

/// A schema on its way to becoming an item: what it would be called, and whose names its members have.
#[derive(Clone)]
pub(super) struct Site {
    pub path: Path,
    pub place: String,
    pub curated: bool,
}

impl Site {
    /// The site of what is written inline in the member `name`, whose wire name is `key`.
    pub(super) fn member(&self, key: &str, name: &str) -> Self {
        let path = Path { name: names::inline_type(&self.path.name, name), ..self.path.clone() };
        Self { path, place: format!("{}/{key}", self.place), curated: self.curated }
    }
}

/// Whether a schema is read from replies or sent.
#[derive(Clone, Copy, Eq, Hash, PartialEq)]
pub(super) enum Direction {
    Read,
    Sent,
}

/// A schema is known by its address, since equal schemas in two places are two items.
type SchemaId = *const Value;

pub(super) struct Context<'d> {
    pub model: Model,
    pub schemas: &'d Value,
    /// Where each schema that has been named lives.
    pub sites: HashMap<SchemaId, Site>,
    /// The item that each schema has become.
    pub items: HashMap<(SchemaId, Direction), Type>,
    /// Named types whose members are still to be read. A queue, since references may chain to any length.
    pub pending: Vec<(&'d Value, Type)>,
    namespaces: HashMap<(bool, Part, Vec<String>), Namespace>,
}

impl<'d> Context<'d> {
    fn new(schemas: &'d Value) -> Self {
        let mut context = Self {
            model: Model::default(),
            schemas,
            sites: HashMap::new(),
            items: HashMap::new(),
            pending: Vec::new(),
            namespaces: HashMap::new(),
        };
        let mut named: Vec<_> = context.named().collect();
        // Of two schemas with one name, that which portals have always had keeps it.
        named.sort_by_key(|&(key, schema)| {
            let is_usual = key.starts_with("bitrix.") && key.ends_with("dto");
            (
                !schema::is_curated(schema),
                !is_usual,
                key.contains(char::is_uppercase),
                key.len(),
                key,
            )
        });
        for (key, schema) in named {
            let site = context.claim(named_site(key, schema));
            context.sites.insert(ptr::from_ref(schema), site);
        }
        context
    }

    fn named(&self) -> impl Iterator<Item = (&'d str, &'d Value)> + use<'d> {
        self.schemas.as_object().into_iter().flatten().map(|(key, schema)| (key.as_str(), schema))
    }

    /// Makes the site's name its own.
    pub(super) fn claim(&mut self, mut site: Site) -> Site {
        let Site { path, place, .. } = &mut site;
        let scope = self.namespaces.entry((path.classic, path.part, path.modules.clone()));
        let wanted = std::mem::take(&mut path.name);
        path.name =
            scope.or_default().claim(wanted, place, || place.clone(), &mut self.model.warnings);
        site
    }

    pub(super) fn warn(&mut self, place: &str, message: impl std::fmt::Display) {
        self.model.warnings.push(Warning::new(place, message));
    }

    fn unused_keys(&self) -> Vec<&'d str> {
        let is_used = |schema: &Value| {
            let id = ptr::from_ref(schema);
            [Direction::Read, Direction::Sent]
                .iter()
                .any(|&way| self.items.contains_key(&(id, way)))
        };
        self.named().filter(|(_, schema)| !is_used(schema)).map(|(key, _)| key).collect()
    }

    /// A type that no method mentions still serves for events and untyped calls.
    fn add_unused_types(&mut self) {
        for key in self.unused_keys() {
            self.named_type(key, Direction::Read);
        }
        self.read_pending();
    }

    /// Finds the record that may stand for each builder, and the secrets that builders and requests hold.
    fn link_builders(&mut self) {
        for (&(schema, _), item) in &self.items {
            let (&Type::Builder(builder), Some(&Type::Record(record))) =
                (item, self.items.get(&(schema, Direction::Read)))
            else {
                continue;
            };
            // A file is read as a link and sent as content, so neither it nor what may hold one can go back.
            let fields = &self.model.records[record].fields;
            let goes_back = |input: &Input| {
                !matches!(input.ty.element(), Type::Upload | Type::Builder(_))
                    && (!input.required
                        || fields.iter().any(|f| f.key == input.field && f.is_read()))
            };
            if self.model.builders[builder].inputs.iter().all(goes_back) {
                self.model.builders[builder].record = Some(record);
            }
        }
        for id in 0..self.model.builders.len() {
            self.model.builders[id].secrets = secrets(&self.model, &self.model.builders[id].inputs);
        }
        for id in 0..self.model.requests.len() {
            let keys = secrets(&self.model, &self.model.requests[id].inputs);
            if !keys.is_empty() {
                self.model.requests[id].facts.insert("secret".into(), keys.into());
            }
        }
    }

    /// Gives handles to the records that a closure receives, and to all that they lead to.
    fn mark_handles(&mut self) {
        let Model { requests, records, .. } = &mut self.model;
        let mut reached: Vec<usize> = Vec::new();
        for request in requests {
            reached.extend(request.roles.iter().filter_map(|role| role.kind.entity()));
            reached.extend(request.entity.filter(|_| request.by_filter));
        }
        while let Some(id) = reached.pop() {
            if !std::mem::replace(&mut records[id].has_handles, true) {
                let fields = records[id].fields.iter().filter(|field| field.has_handle());
                reached.extend(fields.filter_map(|field| Some(field.ty.relation()?.0)));
            }
        }
    }
}

fn named_site(key: &str, schema: &Value) -> Site {
    let name = schema["x-b24-name"].as_str().unwrap_or(key);
    let (modules, name) = name.rsplit_once('.').unwrap_or(("common", name));
    let path = Path {
        classic: schema::is_classic(schema) || key.starts_with("v2."),
        part: Part::Model,
        modules: module_names(modules.split('.'), names::chosen_member),
        name: names::type_name(name),
    };
    Site { path, place: key.to_owned(), curated: schema::is_curated(schema) }
}

pub(super) fn module_names<'a>(
    segments: impl Iterator<Item = &'a str>,
    name: fn(&str, &[&str]) -> String,
) -> Vec<String> {
    let taken = |depth| if depth == 0 { names::TAKEN_AT_ROOT } else { &[] };
    segments.enumerate().map(|(depth, segment)| name(segment, taken(depth))).collect()
}

fn secrets(model: &Model, inputs: &[Input]) -> Vec<String> {
    let (mut keys, mut seen) = (BTreeSet::new(), HashSet::new());
    let mut unread: Vec<_> = inputs.iter().collect();
    while let Some(input) = unread.pop() {
        keys.extend(input.secret.then(|| input.key.clone()));
        if let Type::Builder(id) = *input.ty.element()
            && seen.insert(id)
        {
            unread.extend(&model.builders[id].inputs);
        }
    }
    keys.into_iter().collect()
}
