//! A model as what code can depend on: items, their members, and the facts about each.

use std::collections::HashMap;

use b24_codegen::model::{Builder, Enum, Field, Input, Model, Output, Record, Request, Text, Type};
use b24_meta::{Form, Method, Paging, Write};
use serde::Serialize;
use serde_json::Value;

#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Method,
    Type,
    Field,
    /// A parameter of a method, or a member of a builder.
    Input,
    Option,
    Pipeline,
    Stage,
    /// Of any other enum.
    Value,
}

/// Something about an item that may change.
pub enum Fact {
    /// Code relies on it being just so.
    Exact(&'static str, String),
    /// Code may rely on it being there.
    Ability(String),
    /// No code relies on it.
    Note(&'static str, String),
}

/// A type, or one of its members.
pub struct Item {
    pub kind: Kind,
    /// What the portal calls it; for a member, within its owner.
    pub wire: String,
    /// Its Rust path; for a member, its name.
    pub rust: String,
    pub facts: Vec<Fact>,
    pub members: Vec<Item>,
    /// Whether existing code has to mention it as soon as it appears.
    pub required: bool,
    /// For a setter, the Rust path of the record and the key of the field that it writes.
    pub writes: Option<(String, String)>,
}

impl Item {
    fn new(kind: Kind, wire: &str, rust: impl ToString, facts: Vec<Fact>) -> Self {
        let (wire, rust) = (wire.to_owned(), rust.to_string());
        Self { kind, wire, rust, facts, members: Vec::new(), required: false, writes: None }
    }
}

pub fn items(model: &Model) -> Vec<Item> {
    let surface = Surface { model };
    let mut written = HashMap::new();
    for request in &model.requests {
        for input in &request.inputs {
            if let (Type::Builder(builder), Some(entity)) = (&input.ty, request.entity) {
                written.insert(*builder, &model.records[entity]);
            }
        }
    }
    let requests = model.requests.iter().map(|request| surface.request(request));
    let records = model.records.iter().map(|record| surface.record(record));
    let builders = model.builders.iter().enumerate();
    let builders =
        builders.map(|(id, builder)| surface.builder(builder, written.get(&id).copied()));
    requests.chain(records).chain(model.enums.iter().map(enumeration)).chain(builders).collect()
}

fn abilities<const N: usize>(all: [(&str, bool); N]) -> impl Iterator<Item = Fact> {
    all.into_iter().filter(|(_, has)| *has).map(|(name, _)| Fact::Ability(name.to_owned()))
}

fn label(text: &Text) -> Fact {
    Fact::Note("label", text.aliases.first().cloned().unwrap_or_default())
}

fn plain(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Null => String::new(),
        other => other.to_string(),
    }
}

fn enumeration(item: &Enum) -> Item {
    let kind = match item.place.rsplit('.').next() {
        Some("stageId") => Kind::Stage,
        Some("categoryId") => Kind::Pipeline,
        Some(code) if code.starts_with("UF_") => Kind::Option,
        _ => Kind::Value,
    };
    let variants = item.variants.iter().map(|variant| {
        let label = Fact::Note("label", variant.label.clone().unwrap_or_default());
        Item::new(kind, &plain(&variant.value), &variant.name, vec![label])
    });
    let shape = if item.integer { "enum of integers" } else { "enum of strings" };
    let facts = vec![Fact::Exact("shape", shape.to_owned())];
    Item { members: variants.collect(), ..Item::new(Kind::Type, &item.place, &item.path, facts) }
}

struct Surface<'a> {
    model: &'a Model,
}

impl Surface<'_> {
    fn request(&self, request: &Request) -> Item {
        let mut facts =
            vec![Fact::Exact("output", self.output(&request.output)), arguments(&request.inputs)];
        facts.extend(abilities([
            ("by_filter", request.by_filter),
            ("custom", request.custom.is_some()),
        ]));
        for role in &request.roles {
            let of = role.kind.entity().map(|id| format!(" of {}", self.model.records[id].path));
            let of = of.unwrap_or_default();
            facts.extend(
                role.kind.methods().iter().map(|name| Fact::Ability(format!("{name}{of}"))),
            );
        }
        facts.extend(
            request.aliases.iter().map(|alias| Fact::Ability(format!("the name {}", alias.path))),
        );
        let Method { effect, scope, paging, .. } = &request.description;
        let paging = (*paging != Paging::default()).then(|| paging.to_json_text());
        facts.extend([
            Fact::Note("effect", effect.to_string()),
            Fact::Note("scope", scope.clone().unwrap_or_default()),
            Fact::Note("paging", paging.unwrap_or_default()),
        ]);
        facts.push(Fact::Note("deprecated", request.text.deprecated.to_string()));
        let members = request.inputs.iter().map(|input| self.input(input, None)).collect();
        Item { members, ..Item::new(Kind::Method, &request.method, &request.path, facts) }
    }

    fn record(&self, record: &Record) -> Item {
        let mut facts = vec![Fact::Exact("shape", "record".to_owned()), label(&record.text)];
        facts.extend(abilities([("handles", record.has_handles)]));
        let members =
            record.fields.iter().map(|field| self.field(field, record.has_handles)).collect();
        Item { members, ..Item::new(Kind::Type, &record.place, &record.path, facts) }
    }

    fn field(&self, field: &Field, has_handles: bool) -> Item {
        let mut facts = self.value(&field.ty, field.form, &field.text);
        let is_value = field.ty.relation().is_none();
        facts.extend(abilities([
            ("reading", field.is_read()),
            ("select", has_handles && field.has_handle()),
            (
                "filter",
                has_handles
                    && if is_value { field.can_filter() } else { field.description.joinable },
            ),
            ("order", has_handles && is_value && field.can_sort()),
        ]));
        Item::new(Kind::Field, &field.key, &field.name, facts)
    }

    fn builder(&self, builder: &Builder, entity: Option<&Record>) -> Item {
        let mut facts =
            vec![Fact::Exact("shape", "builder".to_owned()), arguments(&builder.inputs)];
        facts.extend(abilities([
            ("custom", builder.custom.is_some()),
            ("conversion from its record", !builder.records.is_empty()),
        ]));
        let members = builder.inputs.iter().map(|input| self.input(input, entity)).collect();
        Item { members, ..Item::new(Kind::Type, &builder.place, &builder.path, facts) }
    }

    fn input(&self, input: &Input, entity: Option<&Record>) -> Item {
        let mut facts = self.value(&input.ty, input.form, &input.text);
        facts.extend(abilities([("null", input.nullable)]));
        Item {
            required: input.required,
            writes: entity.map(|entity| (entity.path.to_string(), input.field.clone())),
            ..Item::new(Kind::Input, &input.key, &input.name, facts)
        }
    }

    /// A new form still compiles, but a program that was built before it sends the old one.
    fn value(&self, ty: &Type, form: Option<Form>, text: &Text) -> Vec<Fact> {
        let form = form.map(|form| form.to_string()).unwrap_or_default();
        vec![Fact::Exact("type", self.ty(ty)), Fact::Exact("form on the wire", form), label(text)]
    }

    fn output(&self, output: &Output) -> String {
        let record = |id: &usize| self.model.records[*id].path.to_string();
        match output {
            Output::Nothing => "()".to_owned(),
            Output::Value { ty, nullable: false } => self.ty(ty),
            Output::Value { ty, nullable: true } => format!("Option<{}>", self.ty(ty)),
            Output::Page { row, meta: None } => format!("Page<{}>", self.ty(row)),
            Output::Page { row, meta: Some(meta) } => {
                format!("Page<{}, {}>", self.ty(row), record(meta))
            }
            Output::Aggregates(entity) => format!("Aggregates<{}>", record(entity)),
        }
    }

    fn ty(&self, ty: &Type) -> String {
        match ty {
            Type::List(inner) => format!("Vec<{}>", self.ty(inner)),
            Type::Map(inner) => format!("BTreeMap<String, {}>", self.ty(inner)),
            Type::Int => "i64".to_owned(),
            Type::Float => "f64".to_owned(),
            Type::Bool => "bool".to_owned(),
            Type::DateTime => "Timestamp".to_owned(),
            Type::LocalTime => "DateTime".to_owned(),
            Type::Access => "AccessCode".to_owned(),
            Type::Json => "Value".to_owned(),
            // The rest are named as in Rust.
            _ => self.model.path_of(ty).map_or_else(|| format!("{ty:?}"), ToString::to_string),
        }
    }
}

fn arguments(inputs: &[Input]) -> Fact {
    let required: Vec<_> =
        inputs.iter().filter(|input| input.required).map(|input| &*input.key).collect();
    Fact::Exact("constructor", format!("new({})", required.join(", ")))
}
