//! References between commands: what they name, and putting values in their place.

use serde::Deserialize;
use serde_json::Value;

use crate::{
    Api, Call, Effect, Error, Result, Violation,
    catalog::param_name,
    check,
    error::mismatch::Mismatch,
    json::{
        decode::Decoded,
        encode::Form,
        invalid::{self, Encoded},
        placeholder::Placeholder,
        reader::Reader,
    },
    query::node::{Condition, Node},
    wire::{envelope::Envelope, payload::Payload},
};

/// A value that a command will yield.
#[derive(Clone)]
pub(crate) struct Source {
    pub command: usize,
    /// The keys from the reply's `result` to the command's value.
    pub at: &'static [String],
    /// The keys from there, or for a column from each row.
    pub path: Vec<String>,
    pub column: bool,
    /// An integer or a string, which is written as it is read.
    pub is_plain: bool,
    /// Reads the value as its type, and writes it as its user wants it.
    pub convert: fn(&mut Reader<'_>, Form) -> Decoded<Encoded>,
}

/// What a reference's placeholder holds.
#[derive(Deserialize)]
pub(super) struct Target {
    batch: u64,
    pub source: usize,
    #[serde(default)]
    pub form: Form,
    /// Where it stands in its call.
    #[serde(skip)]
    pub path: String,
}

impl Source {
    /// One value for each row of a column, and otherwise just one.
    fn cells(&self, reply: &Envelope, form: Form) -> Result<Vec<Option<Encoded>>, Mismatch> {
        let payload = Payload { envelope: reply, at: self.at };
        let cell = |json: &mut Reader<'_>| {
            let found =
                self.path.iter().map(String::as_str).try_fold(Reader::new(json.raw()), step);
            found.map_or(Ok(None), |mut json| (self.convert)(&mut json, form))
        };
        if !self.column {
            return payload.enter(cell).map(|only| vec![only]);
        }
        let mut cells = Vec::new();
        payload.rows(&mut |row| cell(row).map(|cell| cells.push(cell)))?;
        Ok(cells)
    }

    /// The value in `reply`, written in `form`.
    pub(super) fn value(&self, reply: &Envelope, form: Form) -> Decoded<Encoded> {
        let mut values = self.cells(reply, form)?.into_iter().flatten();
        Ok(if self.column { Some(invalid::list(values)) } else { values.next() })
    }

    /// Whether the portal, given the reference, has found what [`value`](Self::value) finds.
    pub(super) fn is_complete_in(&self, reply: &Envelope) -> bool {
        let cells = self.cells(reply, Form::Plain).unwrap_or_default();
        !cells.is_empty() && cells.iter().all(Option::is_some)
    }

    /// Whether the value is there whenever `call` succeeds: the id of what it added. A read may succeed with nothing.
    pub(super) fn is_certain(&self, call: &Call) -> bool {
        let is_id = self.path.iter().all(|key| key.eq_ignore_ascii_case("id"));
        let is_known = !call.spec.params.is_empty() && self.at == call.spec.at;
        let is_narrowed = !matches!(call.selection(), Ok(None));
        call.effect == Effect::Write && is_id && is_known && !is_narrowed && !call.spec.returns_rows
    }

    /// The field that it names, by its keys.
    pub(super) fn field(&self) -> String {
        let is_row = |key: &&str| key.parse::<usize>().is_ok();
        self.path.iter().map(String::as_str).skip_while(is_row).collect::<Vec<_>>().join(".")
    }

    /// A field that is read through its substitute comes only when it is selected, so a call that selects nothing gets them all.
    pub(super) fn provide_for(&self, call: &mut Call) {
        let has_substitute = call.spec.substitute_for(&self.field()).is_some();
        if has_substitute
            && call.spec.default_select.is_none()
            && matches!(call.selection(), Ok(None))
        {
            call.query.select = Some(call.returned_scalars());
        }
    }

    /// Whether `call` is known not to return the field.
    fn is_left_out_by(&self, call: &Call) -> bool {
        let field = self.field();
        let head = field.split('.').next().unwrap_or_default();
        if call.spec.cannot_return(head) {
            return true;
        }
        let comes_unasked =
            head.eq_ignore_ascii_case("id") && !(call.api == Api::V3 && call.spec.returns_rows);
        if comes_unasked || call.entity.and_then(|entity| entity.field(head)).is_none() {
            return false;
        }
        let covers = |name: &str| {
            name.contains('*')
                || [&field, head]
                    .iter()
                    .any(|key| name.eq_ignore_ascii_case(&param_name(call.entity, key)))
                || name.strip_prefix(&field).is_some_and(|rest| rest.starts_with('.'))
        };
        match (call.selection(), &call.spec.default_select) {
            (Ok(Some(names)), _) => !names.into_iter().any(covers),
            (Ok(None), Some(names)) => !names.iter().any(|name| covers(name)),
            _ => false,
        }
    }
}

fn step<'a>(mut json: Reader<'a>, key: &str) -> Option<Reader<'a>> {
    if json.peek() != b'[' {
        return json.member(key);
    }
    let mut elements = Vec::new();
    let visited = json.members(&mut |_, json| {
        elements.push(json.raw());
        Ok(())
    });
    visited.ok().and(elements.get(key.parse::<usize>().ok()?)).map(|text| Reader::new(text))
}

/// The references in `call`.
pub(super) fn targets(call: &Call) -> Vec<Target> {
    let mut targets = Vec::new();
    check::placeholders(call, &mut |path, placeholder| {
        if let Placeholder::Reference(target) = placeholder {
            let target = Target::deserialize(target);
            targets.extend(target.map(|target| Target { path: path.to_owned(), ..target }));
        }
    });
    targets
}

/// Refuses the references of `call` that can never have a value in the batch `id`.
pub(super) fn check(call: &Call, id: u64, sources: &[Source], calls: &[Call]) -> Result<()> {
    let mut violations = Vec::new();
    check::placeholders(call, &mut |path, placeholder| {
        let Placeholder::Reference(target) = placeholder else { return };
        let target = Target::deserialize(target).ok().filter(|target| target.batch == id);
        let problem = match target.and_then(|target| sources.get(target.source)) {
            None => "this reference belongs to another batch".to_owned(),
            Some(source) if source.is_left_out_by(&calls[source.command]) => format!(
                "command {} (`{}`) does not return `{}`; add the field to its selection",
                source.command,
                calls[source.command].method,
                source.field()
            ),
            Some(_) => return,
        };
        violations.push(Violation::new(path, problem));
    });
    if violations.is_empty() { Ok(()) } else { Err(Error::invalid(violations)) }
}

/// `call` with `values` in place of its references, in the order of [`targets`].
pub(super) fn substitute(call: &Call, values: Vec<Value>) -> Result<Call> {
    let mut values = values.into_iter();
    let mut filled = call.clone();
    filled.params.values_mut().for_each(|value| fill(value, &mut values));
    filled.query.cursor.iter_mut().for_each(|cursor| fill(&mut cursor.value, &mut values));
    filled.query.filter = fill_filter(&call.query.filter, &mut values);
    // An empty column under a negation leaves no condition at all.
    if call.effect == Effect::Write && call.query.filter != Node::True {
        check::refuse_always_true(&filled.query.filter)?;
    }
    check::call(&filled).map(|()| filled)
}

fn fill(value: &mut Value, values: &mut impl Iterator<Item = Value>) {
    if let Some(Placeholder::Reference(_)) = Placeholder::from_value(value) {
        *value = values.next().unwrap_or_default();
        return;
    }
    match value {
        Value::Array(list) => list.iter_mut().for_each(|value| fill(value, values)),
        Value::Object(map) => map.values_mut().for_each(|value| fill(value, values)),
        _ => {}
    }
}

/// Builds the filter anew, so that an empty list is folded as if it had been given.
fn fill_filter(node: &Node, values: &mut impl Iterator<Item = Value>) -> Node {
    match node {
        Node::True | Node::False => node.clone(),
        Node::Is(Condition { field, op, value }) => {
            let mut value = value.clone();
            fill(&mut value, values);
            Node::is(field, *op, value)
        }
        Node::And(nodes) => Node::all(nodes.iter().map(|node| fill_filter(node, values))),
        Node::Or(nodes) => Node::any(nodes.iter().map(|node| fill_filter(node, values))),
        Node::Not(inner) => fill_filter(inner, values).negated(),
    }
}
