//! Looks up the descriptions that generated code, the derives and the command hand over. `b24-meta` defines them.

use std::{collections::HashMap, iter, ops::Deref, sync::OnceLock};

use b24_meta::{Api, Entity, Field, Method, Operator, Read, TYPE_ID};

/// The methods and entities of one generated client.
pub struct Catalog {
    parts: &'static [&'static str],
    entries: OnceLock<HashMap<&'static str, Entry>>,
    /// Entities of other catalogs, under the names that this one's relations use.
    linked: &'static [(&'static str, EntityLink)],
}

type EntityLink = fn() -> Option<&'static EntitySpec>;

/// One description, which is parsed when it is first used.
struct Entry {
    json: &'static str,
    method: OnceLock<Option<Box<MethodSpec>>>,
    entity: OnceLock<Option<Box<EntitySpec>>>,
}

impl Entry {
    fn read<T: Read>(&self) -> Option<T> {
        // A comment may follow, if texts have been joined.
        let json = serde_json::Deserializer::from_str(self.json).into_iter().next()?.ok()?;
        T::from_json(&json).0
    }
}

impl Catalog {
    /// A catalog of these texts.
    pub const fn new(parts: &'static [&'static str]) -> Self {
        Self::linked(parts, &[])
    }

    /// The same, for an entity whose related ones each have a catalog of their own.
    pub const fn linked(
        parts: &'static [&'static str],
        linked: &'static [(&'static str, EntityLink)],
    ) -> Self {
        Self { parts, entries: OnceLock::new(), linked }
    }

    /// A catalog that is built at run time and lasts as long as the process.
    pub fn leak(text: String) -> &'static Self {
        let text: &'static str = text.leak();
        Box::leak(Box::new(Self::new(vec![text].leak())))
    }

    fn entries(&self) -> &HashMap<&'static str, Entry> {
        self.entries.get_or_init(|| {
            let entry = |json| Entry { json, method: OnceLock::new(), entity: OnceLock::new() };
            let pairs = self.parts.iter().flat_map(|part| split_entries(part));
            pairs.map(|(key, json)| (key, entry(json))).collect()
        })
    }

    /// The method of exactly this name.
    pub fn method(&'static self, api: Api, name: &str) -> Option<&'static MethodSpec> {
        self.method_under(&Method::key(api, name))
    }

    fn method_under(&'static self, key: &str) -> Option<&'static MethodSpec> {
        let entry = self.entries().get(key)?;
        let read = || {
            let method: Method = entry.read()?;
            let entity = method.entity.as_deref().and_then(|name| self.entity(name));
            Some(Box::new(MethodSpec::new(method, entity)))
        };
        entry.method.get_or_init(read).as_deref()
    }

    /// The entity `name`, such as `tasks.Task` or `v2.crm.Deal`.
    pub fn entity(&'static self, name: &str) -> Option<&'static EntitySpec> {
        if let Some((_, link)) = self.linked.iter().find(|(linked, _)| *linked == name) {
            return link();
        }
        let entry = self.entries().get(&*Entity::key(name))?;
        let read = || Some(Box::new(EntitySpec::new(entry.read()?, Some(self))));
        entry.entity.get_or_init(read).as_deref()
    }

    /// The method as a person names it: a classic name in any case, a smart process by its number.
    pub(crate) fn find(
        &'static self,
        api: Api,
        name: &str,
    ) -> Option<(&'static MethodSpec, Option<i64>)> {
        let exact = || Some((self.method(api, name)?, None));
        let any_case = || {
            let wanted = Some(Method::key(api, name)).filter(|_| api == Api::V2)?;
            let key = self.entries().keys().find(|key| key.eq_ignore_ascii_case(&wanted))?;
            Some((self.method_under(key)?, None))
        };
        let numbered = || {
            let (before, rest) = name.split_at(name.find(|c: char| c.is_ascii_digit())?);
            let (digits, after) = rest.split_at(rest.find('.')?);
            let spec = self.method(api, &format!("{before}{TYPE_ID}{after}"))?;
            Some((spec, Some(digits.parse().ok()?)))
        };
        exact().or_else(any_case).or_else(numbered)
    }
}

/// The key and the JSON of each entry. An entry starts with a line that has a tab after its key, and JSON holds no tab.
fn split_entries(part: &str) -> impl Iterator<Item = (&str, &str)> {
    let line_start = |offset| part[..offset].rfind('\n').map_or(0, |line_break| line_break + 1);
    let mut tabs = memchr::memchr_iter(b'\t', part.as_bytes()).peekable();
    iter::from_fn(move || {
        let tab = tabs.next()?;
        let end = tabs.peek().map_or(part.len(), |&next| line_start(next));
        Some((&part[line_start(tab)..tab], part.get(tab + 1..end).unwrap_or_default()))
    })
}

/// A method's description, linked to its entity's.
#[derive(Default)]
pub struct MethodSpec {
    method: Method,
    pub(crate) entity: Option<&'static EntitySpec>,
    /// Set once its 3.0 successor has been mentioned in the log.
    pub(crate) successor_notice: OnceLock<()>,
    /// The classic method that its fallback rule describes.
    pub(crate) classic: OnceLock<Box<MethodSpec>>,
}

impl MethodSpec {
    pub(crate) fn new(method: Method, entity: Option<&'static EntitySpec>) -> Self {
        Self { method, entity, ..Self::default() }
    }

    /// Whether the method drops the field `key` from its replies, with no other path that holds its value.
    pub(crate) fn cannot_return(&self, key: &str) -> bool {
        self.never_returns.get(key).is_some_and(Option::is_none)
    }

    /// The path that holds the value of the field `key`, if the method drops the field itself.
    pub(crate) fn substitute_for(&self, key: &str) -> Option<&str> {
        self.never_returns.get(key)?.as_deref()
    }
}

impl Deref for MethodSpec {
    type Target = Method;

    fn deref(&self) -> &Method {
        &self.method
    }
}

/// An entity's description, linked to the catalog that holds its relations.
pub struct EntitySpec {
    entity: Entity,
    catalog: Option<&'static Catalog>,
    /// The classic list method that its fallback rule describes.
    pub(crate) classic_list: OnceLock<MethodSpec>,
}

impl EntitySpec {
    pub(crate) fn new(entity: Entity, catalog: Option<&'static Catalog>) -> Self {
        Self { entity, catalog, classic_list: OnceLock::new() }
    }

    pub(crate) fn field(&self, key: &str) -> Option<&Field> {
        self.fields.iter().find(|field| field.key == key)
    }

    /// The field at the end of a dotted path.
    pub(crate) fn field_at(&self, path: &str) -> Option<&Field> {
        match path.split_once('.') {
            Some((key, rest)) => self.related(self.field(key)?)?.field_at(rest),
            None => self.field(path),
        }
    }

    /// Whether `key` names a custom field, generated or not.
    pub(crate) fn is_custom(&self, key: &str) -> bool {
        self.custom.iter().any(|prefix| key.starts_with(prefix))
    }

    /// The method `name` of the catalog that lists this entity.
    pub(crate) fn method(
        &self,
        api: Api,
        name: &str,
    ) -> Option<(&'static MethodSpec, Option<i64>)> {
        self.catalog?.find(api, name)
    }

    /// The entity that `field` holds.
    pub(crate) fn related(&self, field: &Field) -> Option<&'static EntitySpec> {
        self.catalog?.entity(field.entity.as_deref()?)
    }

    /// Every field that can be read without following a relation.
    pub(crate) fn scalars(&self) -> impl Iterator<Item = &Field> {
        let is_scalar =
            |field: &&Field| field.entity.is_none() && !field.unselectable && !field.input_only;
        self.fields.iter().filter(is_scalar)
    }
}

impl Deref for EntitySpec {
    type Target = Entity;

    fn deref(&self) -> &Entity {
        &self.entity
    }
}

/// The name of the field or path `key` in `order`, and the usual one elsewhere.
pub(crate) fn param_name(entity: Option<&EntitySpec>, key: &str) -> String {
    rename(entity, key, |field| field.param.as_deref())
}

/// The name of the field or path `key` in `select`.
pub(crate) fn select_name(entity: Option<&EntitySpec>, key: &str) -> String {
    rename(entity, key, |field| field.select_param.as_deref().or(field.param.as_deref()))
}

/// The name of the field or path `key` in `filter`.
pub(crate) fn filter_name(entity: Option<&EntitySpec>, key: &str) -> String {
    rename(entity, key, |field| field.filter_param.as_deref().or(field.param.as_deref()))
}

/// `path`, with the name that `own_name` gives each field on it.
fn rename(entity: Option<&EntitySpec>, path: &str, own_name: fn(&Field) -> Option<&str>) -> String {
    let field = |key| entity.and_then(|entity| entity.field(key));
    match path.split_once('.').filter(|_| field(path).is_none()) {
        Some((key, rest)) => {
            let related = field(key).and_then(|field| entity?.related(field));
            format!("{}.{}", rename(entity, key, own_name), rename(related, rest, own_name))
        }
        None => field(path).and_then(own_name).unwrap_or(path).to_owned(),
    }
}

/// Whether the portal honours `operator` on the field `key`.
pub(crate) fn allows(entity: Option<&EntitySpec>, key: &str, operator: Operator) -> bool {
    let honoured = entity.and_then(|entity| entity.field(key)?.operators.as_ref());
    honoured.is_none_or(|honoured| honoured.0.contains(&operator))
}
