//! The state of a model while it is built: which schema has which name, and has become which item.

use std::collections::{BTreeMap, HashMap};

use super::namespace::Namespace;
use super::{Model, Part, Path, Type};
use crate::typed::{NamedSchema, Schema, SchemaId};
use crate::{Warning, names};

/// Where an item is: its Rust path, its place in the document, and whether `specs/` named its members.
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

pub(super) struct Context<'d> {
    pub model: Model,
    pub schemas: &'d BTreeMap<String, NamedSchema>,
    /// Where each schema that has been named lives.
    pub sites: HashMap<SchemaId, Site>,
    /// The item that each schema has become.
    pub items: HashMap<(SchemaId, Direction), Type>,
    /// Named types whose members are still to be read. A queue, since references may chain to any length.
    pub pending: Vec<(&'d Schema, Type)>,
    namespaces: HashMap<(bool, Part, Vec<String>), Namespace>,
}

impl<'d> Context<'d> {
    pub(super) fn new(schemas: &'d BTreeMap<String, NamedSchema>) -> Self {
        let mut context = Self {
            model: Model::default(),
            schemas,
            sites: HashMap::new(),
            items: HashMap::new(),
            pending: Vec::new(),
            namespaces: HashMap::new(),
        };
        let mut by_precedence = Vec::from_iter(schemas);
        // If two schemas have one name, the one whose key has the portals' usual form keeps it.
        by_precedence.sort_by_key(|&(key, named)| {
            let is_usual = key.starts_with("bitrix.") && key.ends_with("dto");
            (!named.curated, !is_usual, key.contains(char::is_uppercase), key.len(), key)
        });
        for (key, named) in by_precedence {
            let site = context.claim(named_site(key, named));
            context.sites.insert(named.schema.id, site);
        }
        context
    }

    /// Reserves the site's name in its module, or another name if that one is taken.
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
}

fn named_site(key: &str, named: &NamedSchema) -> Site {
    let name = named.name.as_str();
    let (modules, name) = name.rsplit_once('.').unwrap_or(("common", name));
    let path = Path {
        classic: named.classic,
        part: Part::Model,
        modules: module_names(modules.split('.'), names::chosen_member),
        name: names::type_name(name),
    };
    Site { path, place: key.to_owned(), curated: named.curated }
}

pub(super) fn module_names<'a>(
    segments: impl Iterator<Item = &'a str>,
    name: fn(&str, &[&str]) -> String,
) -> Vec<String> {
    let taken = |depth| if depth == 0 { names::TAKEN_AT_ROOT } else { &[] };
    segments.enumerate().map(|(depth, segment)| name(segment, taken(depth))).collect()
}
