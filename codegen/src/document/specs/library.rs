//! The files of one kind, parsed a module at a time, when first needed.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use serde_json::{Value, json};

use super::docs::{self, Defaults};
use super::file::{FileKind, SpecFile};
use super::problems::{Keys, Problems, is};
use super::{names, template};
use crate::document::operation::module_of;
use crate::parallel;

/// Each entry of this section gives a `field.list` and a `field.get` method.
const FIELD_METHODS: &str = "field-methods";

const FILE_KEYS: Keys = Keys::own(&[
    ("scope", is::<String>),
    ("docs", is::<Value>),
    ("templates", is::<Value>),
    ("blocks", is::<Value>),
    ("types", is::<Value>),
    ("methods", is::<Value>),
    (FIELD_METHODS, is::<Value>),
]);
const TEMPLATE_KEYS: Keys = Keys::own(&[
    ("each", is::<Value>),
    ("docs", is::<Value>),
    ("blocks", is::<Value>),
    ("types", is::<Value>),
    ("methods", is::<Value>),
    (FIELD_METHODS, is::<Value>),
]);

/// A field of a type, with the place of the type or the block that it is written in.
pub(super) struct Member {
    pub(super) place: Rc<str>,
    pub(super) name: String,
    pub(super) written: Value,
}

/// A method, type or block as written, after templates.
#[derive(Clone)]
pub(super) struct Entry {
    pub(super) file: Rc<str>,
    pub(super) body: Rc<Value>,
}

impl Entry {
    pub(super) fn place(&self, name: &str) -> String {
        format!("{}: {name}", self.file)
    }
}

pub(super) struct Library<'a> {
    files: Vec<SpecFile<'a>>,
    loaded: BTreeSet<String>,
    /// By path, the files that are parsed and not loaded yet.
    parsed: BTreeMap<&'a str, Result<Value, String>>,
    pub(super) methods: BTreeMap<String, Entry>,
    pub(super) types: BTreeMap<String, Entry>,
    /// By module and name; several files may each have their own.
    blocks: BTreeMap<(String, String), Vec<Entry>>,
}

impl<'a> Library<'a> {
    pub(super) fn new(files: &[SpecFile<'a>], kind: FileKind) -> Self {
        Self {
            files: files.iter().filter(|file| file.kind() == Some(kind)).copied().collect(),
            loaded: BTreeSet::new(),
            parsed: BTreeMap::new(),
            methods: BTreeMap::new(),
            types: BTreeMap::new(),
            blocks: BTreeMap::new(),
        }
    }

    pub(super) fn modules(&self) -> impl Iterator<Item = &'a str> {
        self.files.iter().map(SpecFile::module)
    }

    /// Parses the files of these modules ahead, on several cores.
    pub(super) fn prepare(&mut self, modules: &BTreeSet<&str>) {
        let files =
            Vec::from_iter(self.files.iter().filter(|file| modules.contains(file.module())));
        self.parsed.extend(parallel::map(&files, |file| (file.path, file.parse())));
    }

    pub(super) fn load(&mut self, module: &str, problems: &mut Problems) {
        if self.loaded.contains(module) {
            return;
        }
        self.loaded.insert(module.to_owned());
        for file in self.files.clone().into_iter().filter(|file| file.module() == module) {
            let place: Rc<str> = file.place().into();
            match self.parsed.remove(file.path).unwrap_or_else(|| file.parse()) {
                Ok(content) => self.add_file(
                    &Source { file: place, module, scope: &content["scope"] },
                    &content,
                    problems,
                ),
                Err(message) => problems.add(place, message),
            }
        }
    }

    fn add_file(&mut self, source: &Source<'_>, content: &Value, problems: &mut Problems) {
        problems.mapping(&source.file, content, &FILE_KEYS);
        let mut file_docs = Defaults::new(&source.file, &content["docs"], problems);
        self.add_sections(source, content, &mut [&mut file_docs], problems);
        if content.get("templates").is_some_and(|templates| !templates.is_array()) {
            problems.add(&source.file, "`templates` must be a list");
        }
        for (index, template) in content["templates"].as_array().into_iter().flatten().enumerate() {
            let place = format!("{}: template {}", source.file, index + 1);
            problems.mapping(&place, template, &TEMPLATE_KEYS);
            let instances = template::instances(template).unwrap_or_else(|message| {
                problems.add(&place, message);
                Vec::new()
            });
            for sections in instances {
                let mut docs = Defaults::new(&place, &sections["docs"], problems);
                self.add_sections(source, &sections, &mut [&mut file_docs, &mut docs], problems);
                docs.report_unused(problems);
            }
        }
        file_docs.report_unused(problems);
    }

    /// Of the `defaults` that fit a method, the last counts.
    fn add_sections(
        &mut self,
        source: &Source<'_>,
        sections: &Value,
        defaults: &mut [&mut Defaults],
        problems: &mut Problems,
    ) {
        let mut section =
            |name: &str| problems.entries(format_args!("{}: {name}", source.file), &sections[name]);
        let [blocks, types, mut methods, entities] =
            ["blocks", "types", "methods", FIELD_METHODS].map(&mut section);
        for (name, fields) in blocks {
            let entry =
                Entry { file: source.file.clone(), body: Rc::new(json!({ "fields": fields })) };
            self.blocks.entry((source.module.to_owned(), name)).or_default().push(entry);
        }
        for (name, body) in types {
            source.insert(&mut self.types, name, body, problems);
        }
        for (name, body) in
            entities.iter().flat_map(|(prefix, entity)| field_methods(prefix, entity))
        {
            methods.entry(name).or_insert(body);
        }
        for (name, mut body) in methods {
            if let (Some(method), Some(scope)) = (body.as_object_mut(), source.scope.as_str()) {
                method.entry("scope").or_insert(scope.into());
            }
            let default = defaults.iter_mut().filter_map(|docs| docs.find(&name)).last();
            source.settle_docs(&name, &mut body, default, problems);
            source.insert(&mut self.methods, name, body, problems);
        }
    }

    /// The fields of a type: those that it includes, less the omitted, then its own.
    pub(super) fn fields(
        &mut self,
        name: &str,
        entry: &Entry,
        problems: &mut Problems,
    ) -> Vec<Member> {
        self.fields_within(&mut vec![name.to_owned()], module_of(name), entry, problems)
    }

    fn fields_within(
        &mut self,
        trail: &mut Vec<String>,
        module: &str,
        entry: &Entry,
        problems: &mut Problems,
    ) -> Vec<Member> {
        let place: Rc<str> = entry.place(trail.last().map_or("", String::as_str)).into();
        let mut fields = Vec::new();
        for name in names(&entry.body["include"]) {
            let home = if name.contains('.') { module_of(name) } else { module };
            self.load(home, problems);
            match self.block(module, name, &entry.file).or(self.types.get(name)).cloned() {
                None => {
                    let blocks = self.blocks.keys().filter(|key| key.0 == module).map(|key| &key.1);
                    let known = blocks.chain(self.types.keys()).map(String::as_str);
                    problems.unknown(
                        format_args!("{place}: include"),
                        "block or type",
                        name,
                        known,
                    );
                }
                Some(_) if trail.iter().any(|outer| outer == name) => {
                    problems.add(&place, "includes itself")
                }
                Some(included) => {
                    trail.push(name.to_owned());
                    for member in self.fields_within(trail, home, &included, problems) {
                        put(&mut fields, member);
                    }
                    trail.pop();
                }
            }
        }
        for name in names(&entry.body["omit"]) {
            let included = fields.iter().map(|field| field.name.as_str());
            problems.require_known(format_args!("{place}: omit"), "field", name, included);
            fields.retain(|field| field.name != name);
        }
        for (name, written) in
            problems.entries(format_args!("{place}: fields"), &entry.body["fields"])
        {
            put(&mut fields, Member { place: place.clone(), name, written });
        }
        fields
    }

    /// Every block that is loaded, with its module and its name.
    pub(super) fn blocks(&self) -> impl Iterator<Item = (&str, &str, &Entry)> {
        self.blocks.iter().flat_map(|((module, name), entries)| {
            entries.iter().map(|entry| (module.as_str(), name.as_str(), entry))
        })
    }

    /// The file's own block of that name, or else one from another file of the module.
    fn block(&self, module: &str, name: &str, file: &str) -> Option<&Entry> {
        let blocks = self.blocks.get(&(module.to_owned(), name.to_owned()))?;
        blocks.iter().find(|block| *block.file == *file).or(blocks.first())
    }
}

/// Adds a field. One that replaces an included field keeps that field's position.
fn put(fields: &mut Vec<Member>, member: Member) {
    match fields.iter_mut().find(|field| field.name == member.name) {
        Some(earlier) => *earlier = member,
        None => fields.push(member),
    }
}

struct Source<'a> {
    file: Rc<str>,
    module: &'a str,
    scope: &'a Value,
}

impl Source<'_> {
    /// Leaves the whole path of the method's page in its `docs`, or no such key.
    fn settle_docs(
        &self,
        name: &str,
        body: &mut Value,
        default: Option<(&str, &str)>,
        problems: &mut Problems,
    ) {
        // A value of the wrong kind stays, and is reported with the method's other keys.
        let Some(method) = body.as_object_mut() else { return };
        let own = match method.get("docs") {
            None => None,
            Some(Value::String(own)) => Some(own.as_str()),
            Some(_) => return,
        };
        match docs::page(name, own, default) {
            Ok(Some(path)) => _ = method.insert("docs".into(), path.into()),
            Ok(None) => _ = method.shift_remove("docs"),
            Err(message) => problems.add(format_args!("{}: {name}: docs", self.file), message),
        }
    }

    fn insert(
        &self,
        entries: &mut BTreeMap<String, Entry>,
        name: String,
        body: Value,
        problems: &mut Problems,
    ) {
        let entry = Entry { file: self.file.clone(), body: Rc::new(body) };
        let module = module_of(&name);
        if module != self.module {
            problems
                .add(entry.place(&name), format_args!("belongs in the folder `specs/{module}/`"));
        }
        if let Some(earlier) = entries.get(&name) {
            problems
                .add(entry.place(&name), format_args!("is already defined in {}", earlier.file));
        }
        entries.insert(name, entry);
    }
}

fn field_methods(prefix: &str, entity: &Value) -> [(String, Value); 2] {
    let list = json!({
        "summary": format!("Describes the fields of `{prefix}`."),
        "effect": "read",
        "params": { "select": "select" },
        "result": "page<rest.Field>",
        "at": "items",
        "paging": { "style": "none" },
        "describes": entity,
    });
    let get = json!({
        "summary": format!("Describes one field of `{prefix}`."),
        "effect": "read",
        "params": { "name": "string +required", "select": "select" },
        "result": "rest.Field",
        "at": "item",
        "describes": entity,
    });
    [(format!("{prefix}.field.list"), list), (format!("{prefix}.field.get"), get)]
}
