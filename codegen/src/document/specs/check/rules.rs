//! Checks the fallback files. The runtime switches off a rule that it cannot read, so no mistake may reach it.

use b24_meta::{Api, EntityRule, FieldRule, FilterSyntax, ListRule, MethodRule, Read};
use serde_json::Value;

use super::{check_path, entity_of};
use crate::document::definitions::Definitions;
use crate::document::specs::library::{Entry, Library};
use crate::document::specs::problems::{Keys, Problems, is, is_names};
use crate::document::specs::{Expander, names};
use crate::document::{ext, operation, schema};

const TYPE_KEYS: Keys = Keys {
    own: &[("fields", is::<Value>), ("include", is_names), ("omit", is_names)],
    record: EntityRule::KEYS,
    derived: &[],
    check_record: is::<EntityRule>,
};

pub(super) fn check(v3: &mut Expander<'_>, v2: &Expander<'_>, problems: &mut Problems) {
    let Expander { library, fallback: Some(rules), definitions, .. } = v3 else { return };
    let mut checker = Checker { v3: library, v2: &v2.library, definitions, problems };
    for (name, entry) in &rules.methods {
        checker.method(name, entry);
    }
    for (name, entry) in rules.types.clone() {
        checker.entity(&name, &entry, rules);
    }
    for (module, name, entry) in rules.blocks() {
        let includes = |(owner, entry): &(&String, &Entry)| {
            operation::module_of(owner) == module
                && names(&entry.body["include"]).any(|block| block == name)
        };
        let users: Vec<_> =
            rules.types.iter().filter(includes).map(|(owner, _)| owner.as_str()).collect();
        if users.is_empty() {
            checker
                .problems
                .add(entry.place(name), "no type includes this block; include it or delete it");
        }
        checker.fields(name, entry, &users);
    }
}

struct Checker<'a> {
    v3: &'a Library<'a>,
    v2: &'a Library<'a>,
    definitions: &'a Definitions,
    problems: &'a mut Problems,
}

impl<'a> Checker<'a> {
    fn method(&mut self, name: &str, entry: &Entry) {
        let place = entry.place(name);
        self.problems.require_known(
            &entry.file,
            "3.0 method",
            name,
            self.v3.methods.keys().map(String::as_str),
        );
        let (rule, mistakes) = MethodRule::from_json(&entry.body);
        self.problems.extend(&place, mistakes);
        let Some(rule) = rule else { return };
        self.classic_method(&place, rule.method.as_ref());
        let operation = self.definitions.operations.get(&operation::path(Api::V3, name));
        if let Some(entity) = operation.and_then(|operation| entity_of(operation, self.definitions))
        {
            self.field_names(&format!("{place}: omits"), &rule.omits, entity);
        }
    }

    fn entity(&mut self, name: &str, entry: &Entry, rules: &mut Library<'_>) {
        let place = entry.place(name);
        self.problems.require_known(
            &entry.file,
            "3.0 type",
            name,
            self.v3.types.keys().map(String::as_str),
        );
        self.problems.mapping(&place, &entry.body, &TYPE_KEYS);
        self.fields(name, entry, &[name]);
        let Some(entity) = self.schema(name) else { return };
        if let Some(EntityRule { list, describe, bare, .. }) =
            EntityRule::from_json(&entity[ext::FALLBACK]).0
        {
            self.classic_method(&format!("{place}: list"), list.as_ref().map(|list| &list.method));
            list.iter().for_each(|list| self.same_filter(&place, list));
            self.classic_method(
                &format!("{place}: describe"),
                describe.as_ref().map(|describe| &describe.method),
            );
            self.field_names(
                &format!("{place}: list: by"),
                list.and_then(|list| list.by).as_slice(),
                entity,
            );
            self.field_names(&format!("{place}: bare"), &bare.unwrap_or_default(), entity);
        }
        for member in rules.fields(name, entry, self.problems) {
            let field = entity["properties"].get(&member.name);
            if let (Some(field), Some(rule)) = (field, FieldRule::from_json(&member.written).0) {
                self.field_rule(
                    &format!("{}: {}", member.place, member.name),
                    &rule,
                    field,
                    entity,
                );
            }
        }
    }

    /// A client may be generated without the classic methods, so a rule that passes filters on repeats its method's syntax.
    fn same_filter(&mut self, place: &str, list: &ListRule) {
        let Some(method) = self.v2.methods.get(&list.method).filter(|_| list.selects) else {
            return;
        };
        if FilterSyntax::from_json(&method.body["filter"]).0.unwrap_or_default() != list.filter {
            let message = format_args!("must be the same as the `filter` of `{}`", list.method);
            self.problems.add(format_args!("{place}: list: filter"), message);
        }
    }

    /// Checks the field rules that are written in a type or a block. Each must be for a field of one of the `types`.
    fn fields(&mut self, name: &str, entry: &Entry, types: &[&str]) {
        let place = entry.place(name);
        let entities: Vec<_> = types.iter().filter_map(|name| self.schema(name)).collect();
        for (field, rule) in
            self.problems.entries(format_args!("{place}: fields"), &entry.body["fields"])
        {
            self.problems.extend(format_args!("{place}: {field}"), is::<FieldRule>(&rule));
            if !entities.is_empty() {
                let known = entities.iter().flat_map(|entity| schema::properties(entity));
                self.problems.require_known(
                    &place,
                    "field",
                    &field,
                    known.map(|(key, _)| key.as_str()),
                );
            }
        }
    }

    /// Checks the names that the rule of `field` mentions.
    fn field_rule(&mut self, place: &str, rule: &FieldRule, field: &Value, entity: &Value) {
        self.field_names(&format!("{place}: via"), rule.via.as_slice(), entity);
        self.classic_method(
            &format!("{place}: through"),
            rule.upload.as_ref().map(|upload| &upload.method),
        );
        let parts: Vec<_> = rule.parts.iter().map(|(part, _)| part.to_owned()).collect();
        self.field_names(&format!("{place}: parts"), &parts, field);
        let values = &schema::resolve(schema::element(field), &self.definitions.schemas)["enum"];
        for value in rule.values.keys().filter(|_| values[0].is_string()) {
            self.problems.require_known(
                format_args!("{place}: values"),
                "value",
                value,
                schema::strings(values),
            );
        }
    }

    fn field_names(&mut self, place: &str, names: &[String], object: &Value) {
        for name in names {
            check_path(place, name, object, self.definitions, self.problems);
        }
    }

    fn classic_method(&mut self, place: &str, method: Option<&String>) {
        if let Some(method) = method {
            self.problems.require_known(
                place,
                "classic method",
                method,
                self.v2.methods.keys().map(String::as_str),
            );
        }
    }

    /// The schema of the 3.0 type with this name.
    fn schema(&self, name: &str) -> Option<&'a Value> {
        self.definitions.schemas.values().find(|schema| schema[ext::NAME] == name)
    }
}
