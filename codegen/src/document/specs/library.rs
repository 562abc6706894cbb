//! The files of one folder, parsed a module at a time, when first needed.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;
use std::rc::Rc;

use serde_json::{Map, Value, json};

use super::{names, template};
use crate::document::api::module_of;
use crate::document::read::{Duplicates, parse_yaml};
use crate::{Error, parallel};

/// One file in the notation of `specs/`.
#[derive(Clone, Copy, Debug)]
pub struct SpecFile<'a> {
    /// `v3`, `v2` or `fallback`.
    pub folder: &'a str,
    /// The file's name without its extension: the module, then an optional part.
    pub name: &'a str,
    /// The YAML text.
    pub text: &'a str,
}

impl<'a> SpecFile<'a> {
    pub(in crate::document) fn bundled() -> Vec<Self> {
        b24_specs::FILES
            .iter()
            .map(|file| Self { folder: file.folder, name: file.name, text: file.text })
            .collect()
    }

    fn parse(&self) -> Result<Value, String> {
        parse_yaml(self.text, Duplicates::Refuse)
    }

    fn module(&self) -> &'a str {
        self.name.split_once('.').map_or(self.name, |(module, _)| module)
    }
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
    /// By name, the files that are parsed and not loaded yet.
    parsed: BTreeMap<&'a str, Result<Value, String>>,
    pub(super) methods: BTreeMap<String, Entry>,
    pub(super) types: BTreeMap<String, Entry>,
    /// By module and name; several files may each have their own.
    blocks: BTreeMap<(String, String), Vec<Entry>>,
}

impl<'a> Library<'a> {
    pub(super) fn new(files: &[SpecFile<'a>], folder: &str) -> Self {
        Self {
            files: files.iter().filter(|file| file.folder == folder).copied().collect(),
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
        self.parsed.extend(parallel::map(&files, |file| (file.name, file.parse())));
    }

    pub(super) fn load(&mut self, module: &str, problems: &mut Problems) {
        if self.loaded.contains(module) {
            return;
        }
        self.loaded.insert(module.to_owned());
        for file in self.files.clone().into_iter().filter(|file| file.module() == module) {
            let place: Rc<str> = format!("specs/{}/{}.yaml", file.folder, file.name).into();
            match self.parsed.remove(file.name).unwrap_or_else(|| file.parse()) {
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
        const KEYS: &[&str] = &["scope", "described", "methods", "types", "blocks", "templates"];
        problems.mapping(&source.file, content, KEYS);
        self.add_sections(source, content, problems);
        if content.get("templates").is_some_and(|templates| !templates.is_array()) {
            problems.add(&source.file, "`templates` must be a list");
        }
        for (index, template) in content["templates"].as_array().into_iter().flatten().enumerate() {
            let place = format!("{}: template {}", source.file, index + 1);
            problems.mapping(
                &place,
                template,
                &["each", "described", "methods", "types", "blocks"],
            );
            match template::instances(template) {
                Ok(instances) => instances
                    .iter()
                    .for_each(|sections| self.add_sections(source, sections, problems)),
                Err(message) => problems.add(place, message),
            }
        }
    }

    fn add_sections(&mut self, source: &Source<'_>, sections: &Value, problems: &mut Problems) {
        let mut section =
            |name: &str| problems.entries(format_args!("{}: {name}", source.file), &sections[name]);
        let [blocks, types, mut methods, described] =
            ["blocks", "types", "methods", "described"].map(&mut section);
        for (name, fields) in blocks {
            let entry =
                Entry { file: source.file.clone(), body: Rc::new(json!({ "fields": fields })) };
            self.blocks.entry((source.module.to_owned(), name)).or_default().push(entry);
        }
        for (name, body) in types {
            source.insert(&mut self.types, name, body, problems);
        }
        for (name, body) in
            described.iter().flat_map(|(prefix, entity)| field_methods(prefix, entity))
        {
            methods.entry(name).or_insert(body);
        }
        for (name, mut body) in methods {
            if let (Some(method), Some(scope)) = (body.as_object_mut(), source.scope.as_str()) {
                method.entry("scope").or_insert(scope.into());
            }
            source.insert(&mut self.methods, name, body, problems);
        }
    }

    /// The fields of a type: those that it includes, less the omitted, then its own.
    pub(super) fn fields(
        &mut self,
        name: &str,
        entry: &Entry,
        problems: &mut Problems,
    ) -> Map<String, Value> {
        self.fields_within(&mut vec![name.to_owned()], module_of(name), entry, problems)
    }

    fn fields_within(
        &mut self,
        trail: &mut Vec<String>,
        module: &str,
        entry: &Entry,
        problems: &mut Problems,
    ) -> Map<String, Value> {
        let place = entry.place(trail.last().map_or("", String::as_str));
        let mut fields = Map::new();
        for name in names(&entry.body["include"]) {
            let home = if name.contains('.') { module_of(name) } else { module };
            self.load(home, problems);
            match self.block(module, name, &entry.file).or(self.types.get(name)).cloned() {
                None => problems.add(
                    &place,
                    format_args!("includes `{name}`, which is neither a block nor a type"),
                ),
                Some(_) if trail.iter().any(|outer| outer == name) => {
                    problems.add(&place, "includes itself")
                }
                Some(included) => {
                    trail.push(name.to_owned());
                    fields.extend(self.fields_within(trail, home, &included, problems));
                    trail.pop();
                }
            }
        }
        for name in names(&entry.body["omit"]) {
            if fields.shift_remove(name).is_none() {
                problems.add(&place, format_args!("omits `{name}`, which it does not include"));
            }
        }
        fields.extend(problems.entries(format_args!("{place}: fields"), &entry.body["fields"]));
        fields
    }

    /// The file's own block of that name, or else one from another file of the module.
    fn block(&self, module: &str, name: &str, file: &str) -> Option<&Entry> {
        let blocks = self.blocks.get(&(module.to_owned(), name.to_owned()))?;
        blocks.iter().find(|block| *block.file == *file).or(blocks.first())
    }
}

struct Source<'a> {
    file: Rc<str>,
    module: &'a str,
    scope: &'a Value,
}

impl Source<'_> {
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
            problems.add(
                entry.place(&name),
                format_args!("belongs in `{module}.yaml` or `{module}.<part>.yaml`"),
            );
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
        "params": { "name": "string +r", "select": "select" },
        "result": "rest.Field",
        "at": "item",
        "describes": entity,
    });
    [(format!("{prefix}.field.list"), list), (format!("{prefix}.field.get"), get)]
}

/// Every mistake found so far, so that one run reports them all.
#[derive(Default)]
pub(super) struct Problems(BTreeSet<String>);

impl Problems {
    pub(super) fn add(&mut self, place: impl Display, message: impl Display) {
        self.0.insert(format!("{place}: {message}"));
    }

    /// Reports a name that is not among the known ones, with the nearest of them.
    pub(super) fn unknown<'k>(
        &mut self,
        place: impl Display,
        what: &str,
        name: &str,
        known: impl IntoIterator<Item = &'k str>,
    ) {
        let hint = nearest(name, known)
            .map(|near| format!("; did you mean `{near}`?"))
            .unwrap_or_default();
        self.add(place, format_args!("unknown {what} `{name}`{hint}"));
    }

    /// The entries of a mapping that may be absent.
    pub(super) fn entries(&mut self, place: impl Display, value: &Value) -> Map<String, Value> {
        if !value.is_object() && !value.is_null() {
            self.add(place, "must be a mapping");
        }
        value.as_object().cloned().unwrap_or_default()
    }

    /// Checks that a value is absent, or a mapping with none but the given keys.
    pub(super) fn mapping(&mut self, place: &str, value: &Value, keys: &[&str]) {
        if !value.is_object() && !value.is_null() {
            self.add(place, "must be a mapping");
        }
        for key in value
            .as_object()
            .into_iter()
            .flat_map(Map::keys)
            .filter(|key| !keys.contains(&key.as_str()))
        {
            self.unknown(place, "key", key, keys.iter().copied());
        }
    }

    /// Checks that a value is absent, or one of the given words.
    pub(super) fn choice(&mut self, place: &str, what: &str, value: &Value, words: &[&str]) {
        if !value.is_null() && !words.iter().any(|word| value == word) {
            self.add(
                place,
                format_args!("`{what}` is {value}, but must be one of: {}", words.join(", ")),
            );
        }
    }

    pub(super) fn into_result(self) -> Result<(), Error> {
        if self.0.is_empty() { Ok(()) } else { Err(Error::new(Vec::from_iter(self.0).join("\n"))) }
    }
}

/// The known name that a misspelt one most likely stands for.
pub(super) fn nearest<'k>(name: &str, known: impl IntoIterator<Item = &'k str>) -> Option<&'k str> {
    let distances =
        known.into_iter().map(|other| (strsim::damerau_levenshtein(name, other), other));
    distances
        .filter(|(distance, _)| *distance <= (name.len() / 4).max(1))
        .min()
        .map(|(_, other)| other)
}
