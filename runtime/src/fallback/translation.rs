//! A 3.0 call as a classic one, with what it takes to turn the reply back.

use b24_meta::Verb;
use serde_json::Value;

use super::{
    MethodRule, PAGE,
    list_query::{ListQuery, Window},
    no_equivalent,
    portal_fields::KnownFields,
    rules::{self, KEY},
    same,
    shape::Shape,
    table::Table,
    write::Changes,
};
use crate::{
    Api, Call, Error, ErrorKind, Result, catalog::MethodSpec, check, query::node::Node,
    wire::encode,
};

/// The classic form of one 3.0 call.
#[derive(Clone)]
pub(crate) struct Translation {
    pub(super) classic: Call,
    pub(super) spec: &'static MethodSpec,
    pub(super) rule: &'static MethodRule,
    pub(super) work: Work,
}

/// What is done with the classic reply.
#[derive(Clone)]
pub(super) enum Work {
    Same,
    Get(Shape),
    List(ListQuery, Shape, Window),
    Count(ListQuery),
    Write(Write),
}

#[derive(Clone)]
pub(super) struct Write {
    pub table: Table,
    /// The record, unless it is a new one.
    pub id: Option<Value>,
    pub changes: Changes,
    /// The record that the method returns, if it does.
    pub shape: Option<Shape>,
}

/// A translation that takes several requests.
pub(crate) struct Steps<'a>(pub(super) &'a Translation, pub(super) Extra<'a>);

pub(super) enum Extra<'a> {
    /// The window spans several classic pages.
    Pages(Window),
    /// The write needs a read before it, or an upload after it.
    Write(&'a Write),
}

impl Write {
    /// Whether the record must be read first: to see its lists, or that it is one which the 3.0 method reaches.
    pub(super) fn reads_first(&self) -> bool {
        let is_guarded = self.id.is_some() && !self.table.rules.own.only.is_empty();
        is_guarded || !self.changes.replaced.is_empty()
    }
}

impl Translation {
    /// Translates `call`. The outcome holds only if `known` lacked nothing.
    pub(crate) fn new(call: &Call, known: &KnownFields<'_>) -> Result<Self> {
        Self::build(call, known).and_then(Self::checked)
    }

    fn build(call: &Call, known: &KnownFields<'_>) -> Result<Self> {
        let unknown = || no_equivalent("this method");
        let (spec, rule) = (call.spec, call.spec.fallback.as_ref().ok_or_else(unknown)?);
        if rule.same {
            return Ok(Self { classic: same::call(call, rule)?, spec, rule, work: Work::Same });
        }
        let verb = rule.does.ok_or_else(unknown)?;
        let table = call.entity.and_then(|it| Table::new(it, call.type_id)).ok_or_else(unknown)?;
        refuse_extras(call, verb)?;
        let (classic, work) = match verb {
            Verb::List => list(call, rule, table, known),
            Verb::Count => count(call, table, known),
            Verb::Get => get(call, rule, table, known),
            Verb::Add | Verb::Update | Verb::Delete => write(call, rule, table, known),
        }?;
        Ok(Self { classic, spec, rule, work })
    }

    /// Encodes the call once, so that what the classic method cannot express is refused now.
    fn checked(self) -> Result<Self> {
        check::refuse_invalid_values(&self.classic)?;
        if !matches!(self.classic.query.filter, Node::True | Node::False) {
            encode::body(&self.classic)
                .map_err(|error| no_equivalent(format!("this filter: {}", error.message())))?;
        }
        Ok(self)
    }

    /// The classic call. That of a list has no `start`.
    pub(crate) fn call(&self) -> &Call {
        &self.classic
    }

    /// Adds `seconds` to each time in the classic filter.
    pub(crate) fn shift_times(&mut self, seconds: i64) {
        self.classic.query.time_shift = Some(seconds);
    }

    /// What it takes, if that is more than [`command`](Self::command) and [`finish`](Self::finish).
    pub(crate) fn steps(&self) -> Option<Steps<'_>> {
        match &self.work {
            Work::List(query, _, window) if !query.comes_whole() && window.pages().count() > 1 => {
                Some(Steps(self, Extra::Pages(*window)))
            }
            Work::Write(write) if write.reads_first() || write.changes.has_uploads() => {
                Some(Steps(self, Extra::Write(write)))
            }
            _ => None,
        }
    }

    /// The classic call, at the page that was asked for.
    pub(crate) fn command(&self) -> Call {
        let mut call = self.classic.clone();
        if let Work::List(query, _, window) = &self.work
            && !query.comes_whole()
        {
            call.query.start = Some(window.start());
        }
        call
    }

    /// The error of the classic call as 3.0 would have classified it.
    pub(crate) fn error(&self, error: Error) -> Error {
        match error.code().and_then(|code| self.rule.errors.get(code)) {
            Some(failure) if error.kind() == ErrorKind::Other => {
                error.with_kind(rules::error_kind(*failure))
            }
            _ => error,
        }
    }

    /// The keys from the classic `result` to what `path` names in the caller's value, if it has the same form there.
    pub(crate) fn locate(&self, path: &[String]) -> Option<Vec<String>> {
        let rest = match &self.work {
            Work::Same => path.to_vec(),
            Work::Get(shape) | Work::Write(Write { shape: Some(shape), .. }) => {
                vec![shape.locate(path)?]
            }
            Work::Write(write) if self.rule.gives_id && path.is_empty() => {
                vec![write.table.key().ok()?.name]
            }
            Work::List(query, shape, window) if !query.comes_whole() => {
                let (row, path) = path.split_first()?;
                let row = row.parse::<usize>().ok().filter(|row| *row < window.limit)?;
                vec![(window.offset % PAGE + row).to_string(), shape.locate(path)?]
            }
            _ => return None,
        };
        Some([self.classic.spec.at.clone(), rest].concat())
    }
}

/// A parameter that the translation does not read would vanish.
fn refuse_extras(call: &Call, verb: Verb) -> Result<()> {
    let roles = &call.spec.roles;
    let select = call.aggregate_param();
    let read: &[&str] = match verb {
        Verb::Add => &[&roles.fields],
        Verb::Get => &[KEY, select],
        Verb::List => &[select, &roles.filter, &roles.order, &roles.pagination],
        Verb::Count => &[select, &roles.filter],
        Verb::Update => &[KEY, &roles.fields],
        Verb::Delete => &[KEY],
    };
    call.param_names().into_iter().find(|name| !read.contains(name)).map_or(Ok(()), |name| {
        Err(no_equivalent(format!("the parameter `{name}` of this REST 3.0 method")))
    })
}

fn list(
    call: &Call,
    rule: &MethodRule,
    table: Table,
    known: &KnownFields<'_>,
) -> Result<(Call, Work)> {
    let query = ListQuery::new(call, table, known)?;
    let shape = Shape::new(call, rule, query.table.clone(), known)?;
    Ok((query.call(shape.select())?, Work::List(query, shape, Window::new(call)?)))
}

fn count(call: &Call, table: Table, known: &KnownFields<'_>) -> Result<(Call, Work)> {
    if call.aggregates().as_deref() != Some(&[("count", KEY)]) {
        return Err(no_equivalent("any aggregate but the count of `id`"));
    }
    let select = vec![table.key()?.param];
    let query = ListQuery::new(call, table, known)?;
    Ok((query.call(select)?, Work::Count(query)))
}

fn get(
    call: &Call,
    rule: &'static MethodRule,
    table: Table,
    known: &KnownFields<'_>,
) -> Result<(Call, Work)> {
    let mut classic = single(call, rule, &table, Some(id(call, &table)?))?;
    let shape = Shape::new(call, rule, table, known)?;
    if rule.selects {
        classic.query.select = Some(shape.select());
    }
    Ok((classic, Work::Get(shape)))
}

fn write(
    call: &Call,
    rule: &'static MethodRule,
    table: Table,
    known: &KnownFields<'_>,
) -> Result<(Call, Work)> {
    let is_new = rule.does == Some(Verb::Add);
    let id = (!is_new).then(|| id(call, &table)).transpose()?;
    let mut classic = single(call, rule, &table, id.clone())?;
    let mut changes = Changes::default();
    if rule.does != Some(Verb::Delete) {
        changes = Changes::new(call, &table, is_new, known)?;
        classic.params.insert(classic.spec.roles.fields.clone(), changes.fields.clone().into());
    }
    let shape = (is_new && !rule.gives_id).then(|| Shape::new(call, rule, table.clone(), known));
    Ok((classic, Work::Write(Write { table, id, changes, shape: shape.transpose()? })))
}

fn id(call: &Call, table: &Table) -> Result<Value> {
    let id = call.params.get(KEY).ok_or_else(|| Error::refused("the parameter `id` is missing"))?;
    table.key()?.write_value(id)
}

/// The classic call on one record.
fn single(
    asked: &Call,
    rule: &'static MethodRule,
    table: &Table,
    id: Option<Value>,
) -> Result<Call> {
    let method = rule.method.clone().ok_or_else(|| no_equivalent("this method"))?;
    let mut call = Call::blank(Api::V2, method).with_spec(rules::classic_method(asked.spec, rule));
    call.params.clone_from(&table.params);
    call.params.extend(id.map(|id| (rule.id.as_deref().unwrap_or(KEY).to_owned(), id)));
    Ok(call)
}
