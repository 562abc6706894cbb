//! The catalog of a model.

use std::collections::BTreeMap;

use super::{Field, Model, Part, Type};
use crate::shared::catalog::{FieldEntry, entity_line, method_line};

/// The sorted lines of each module.
pub(super) fn lines(model: &Model) -> BTreeMap<String, String> {
    let mut lines = Vec::new();
    for request in &model.requests {
        let aliases = request.aliases.iter().map(|alias| &alias.method);
        for method in [&request.method].into_iter().chain(aliases) {
            let line = method_line(request.path.classic, method, request.facts.clone());
            lines.push((request.path.feature(), line));
        }
    }
    for record in model.records.iter().filter(|record| record.path.part == Part::Model) {
        let fields = record.fields.iter().map(|field| entry(model, field)).collect();
        let mut facts = record.facts.clone();
        facts.insert("custom".into(), record.custom.clone().into());
        lines
            .push((record.path.feature(), entity_line(&record.path.catalog_name(), fields, facts)));
    }
    lines.sort_unstable();
    let mut modules = BTreeMap::<String, String>::new();
    for (module, line) in lines {
        modules.entry(module.to_owned()).or_default().push_str(&line);
    }
    modules
}

fn entry(model: &Model, field: &Field) -> FieldEntry {
    let (element, list) = match &field.ty {
        Type::List(element) => (&**element, true),
        other => (other, false),
    };
    FieldEntry {
        key: field.key.clone(),
        kind: kind(model, element),
        list,
        form: field.form,
        entity: field.ty.relation().map(|(id, _)| model.records[id].path.catalog_name()),
        filterable: field.filterable,
        sortable: field.sortable,
        writable: field.writable,
        rest: field.facts.clone(),
    }
}

fn kind(model: &Model, ty: &Type) -> &'static str {
    match ty {
        Type::Int => "int",
        Type::Enum(id) if model.enums[*id].integer => "int",
        Type::String | Type::Enum(_) => "string",
        Type::Float => "float",
        Type::Bool => "bool",
        Type::Decimal => "decimal",
        Type::Date => "date",
        Type::DateTime => "datetime",
        Type::LocalTime => "localtime",
        Type::Money => "money",
        Type::Address => "address",
        Type::Binding => "binding",
        Type::Access => "access",
        Type::File | Type::Upload => "file",
        Type::Multifield => "multifield",
        Type::Record(_) | Type::Builder(_) => "object",
        Type::Json | Type::List(_) | Type::Map(_) => "json",
    }
}
