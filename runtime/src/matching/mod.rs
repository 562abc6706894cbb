//! Holds a row against a filter. The answer is yes, no or unknown, since a portal's database compares in ways of its own.
//!
//! `operand` compares one value, `ranges` does so quickly in the common cases, and `text` allows for collations.

mod operand;
mod ranges;
mod text;

use b24_meta::{FieldType, Matches};

use self::{
    operand::{Comparison, Operand},
    ranges::Ranges,
};
use crate::{
    catalog::EntitySpec,
    json::{
        decode::has_numeric_keys,
        reader::{Reader, Scalar},
        search::Key,
    },
    query::{
        field::split,
        node::{Condition, Node, Operator},
    },
    values::custom,
};

/// Whether a row meets a condition. In this order, `and` is the least of its parts and `or` the greatest.
#[derive(Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub(crate) enum Verdict {
    No,
    Unknown,
    Yes,
}

impl Verdict {
    fn negated(self) -> Self {
        match self {
            Self::No => Self::Yes,
            Self::Unknown => Self::Unknown,
            Self::Yes => Self::No,
        }
    }
}

/// Whose meaning of a condition counts.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Meaning {
    /// What the caller wrote.
    Caller,
    /// That, or whatever else a portal is known to make of it.
    Portal,
}

/// A filter that is ready to be held against rows.
pub(crate) struct Matcher(Part);

enum Part {
    Is(Box<Test>),
    All(Vec<Part>),
    Any(Vec<Part>),
    Not(Box<Part>),
}

/// One condition.
struct Test {
    /// The field's key, or a dotted path.
    field: String,
    /// What follows the first key of the path.
    path: Option<String>,
    /// The keys that a row may have the first field of the path under.
    keys: Vec<String>,
    /// The same, if a search for them finds all that the condition depends on.
    searches: Option<Vec<Key>>,
    matches: Matches,
    /// A row without the key has no value, as opposed to one that was not selected or is hidden.
    is_omitted_if_empty: bool,
    comparison: Comparison,
    ranges: Option<Ranges>,
}

/// What is known beyond the filter and the rows.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub entity: Option<&'a EntitySpec>,
    /// The keys that the portal leaves out of a row where they are empty.
    pub omitted_if_empty: &'a [&'a str],
    /// The portal shifts times by an amount that the client could not find out.
    pub shifts_times: bool,
}

impl Matcher {
    pub(crate) fn new(filter: &Node, context: Context<'_>) -> Self {
        Self(Part::new(filter, context))
    }

    /// The verdict on `row`, which is valid JSON.
    pub(crate) fn verdict(&self, row: &str, meaning: Meaning) -> Verdict {
        self.0.verdict(&Reader::new(row), meaning)
    }

    /// The fields whose conditions `row` fails, in any meaning.
    pub(crate) fn failed_fields(&self, row: &str) -> Vec<&str> {
        let mut fields = Vec::new();
        self.0.add_causes(&Reader::new(row), Verdict::No, &mut fields);
        fields
    }

    /// Whether no row inside `json` can fail. This searches the text for the fields' keys, which takes a fraction of the
    /// time that splitting it into rows does. `false` proves nothing, since a key may belong to a nested record.
    pub(crate) fn passes_all_in(&self, json: &str) -> bool {
        self.0.never_gives(Verdict::No, json)
    }
}

impl Part {
    fn new(node: &Node, context: Context<'_>) -> Self {
        let parts = |nodes: &[Node]| nodes.iter().map(|node| Self::new(node, context)).collect();
        match node {
            Node::True => Self::All(Vec::new()),
            Node::False => Self::Any(Vec::new()),
            Node::And(nodes) => Self::All(parts(nodes)),
            Node::Or(nodes) => Self::Any(parts(nodes)),
            Node::Not(inner) => Self::Not(Box::new(Self::new(inner, context))),
            Node::Is(is) if is.op == Operator::Ne => {
                Self::new(&Node::is(&is.field, Operator::Eq, is.value.clone()).negated(), context)
            }
            Node::Is(is) => Self::Is(Box::new(Test::new(is, context))),
        }
    }

    fn verdict(&self, row: &Reader<'_>, meaning: Meaning) -> Verdict {
        let of = |part: &Self| part.verdict(row, meaning);
        match self {
            Self::Is(test) => test.verdict(row, meaning),
            Self::All(parts) => parts.iter().map(of).min().unwrap_or(Verdict::Yes),
            Self::Any(parts) => parts.iter().map(of).max().unwrap_or(Verdict::No),
            Self::Not(inner) => of(inner).negated(),
        }
    }

    /// Adds the fields that bring about `verdict`.
    fn add_causes<'a>(&'a self, row: &Reader<'_>, verdict: Verdict, fields: &mut Vec<&'a str>) {
        match self {
            _ if self.verdict(row, Meaning::Portal) != verdict => {}
            Self::Is(test) if fields.contains(&test.field.as_str()) => {}
            Self::Is(test) => fields.push(&test.field),
            Self::All(parts) | Self::Any(parts) => {
                parts.iter().for_each(|part| part.add_causes(row, verdict, fields));
            }
            Self::Not(inner) => inner.add_causes(row, verdict.negated(), fields),
        }
    }

    fn never_gives(&self, verdict: Verdict, json: &str) -> bool {
        let never = |part: &Self| part.never_gives(verdict, json);
        match (self, verdict) {
            (Self::Is(test), _) => test.never_gives(verdict, json),
            (Self::Not(inner), _) => inner.never_gives(verdict.negated(), json),
            (Self::All(parts), Verdict::No) | (Self::Any(parts), Verdict::Yes) => {
                parts.iter().all(never)
            }
            (Self::All(parts) | Self::Any(parts), _) => parts.iter().any(never),
        }
    }
}

impl Test {
    fn new(condition: &Condition, context: Context<'_>) -> Self {
        let ((key, path), entity) = (split(&condition.field), context.entity);
        let field = entity.and_then(|entity| entity.field_at(&condition.field));
        let is_custom = entity.is_some_and(|entity| entity.is_custom(key));
        let kind = field.map_or(FieldType::Json, |field| field.kind);
        let operand = |value| Operand::new(value, kind, is_custom);
        let operands: Vec<_> = condition.operands().iter().map(operand).collect();
        let steps = condition.field.match_indices('.').map(|(end, _)| &condition.field[..end]);
        let mut relations = steps.filter_map(|path| entity?.field_at(path));
        let matches = match field {
            _ if relations.any(|field| field.matches == Matches::Unchecked) => Matches::Unchecked,
            Some(field) if field.input_only => Matches::Unchecked,
            field => field.map(|field| field.matches).unwrap_or_default(),
        };
        let keys: Vec<String> = match entity.and_then(|entity| entity.field(key)) {
            Some(field) => [&field.key].into_iter().chain(&field.aliases).cloned().collect(),
            None => custom::reply_keys(key),
        };
        let is_omitted_if_empty = context.omitted_if_empty.contains(&key);
        Self {
            field: condition.field.clone(),
            path: path.map(str::to_owned),
            searches: keys
                .iter()
                .map(|key| Key::new(key).filter(|_| !is_omitted_if_empty))
                .collect(),
            keys,
            matches,
            is_omitted_if_empty,
            ranges: Ranges::new(condition.op, &operands, context.shifts_times),
            comparison: Comparison::new(condition.op, operands, context.shifts_times),
        }
    }

    fn verdict(&self, row: &Reader<'_>, meaning: Meaning) -> Verdict {
        match self.keys.iter().find_map(|key| row.member(key)) {
            Some(mut value) => self.of_field(&mut value, meaning),
            // No widening finds an empty field. To drop such a row would say "none" of a portal that only hides the key.
            None if self.is_omitted_if_empty && self.matches != Matches::Unchecked => {
                self.of_value(&mut Reader::new("null"), self.path.as_deref(), meaning)
            }
            None => Verdict::Unknown,
        }
    }

    fn of_field(&self, value: &mut Reader<'_>, meaning: Meaning) -> Verdict {
        match (self.matches, meaning) {
            (Matches::Unchecked, _) | (Matches::More, Meaning::Portal) => Verdict::Unknown,
            _ => self.of_value(value, self.path.as_deref(), meaning),
        }
    }

    /// `path` is the rest of the way from `value` to the field.
    fn of_value(&self, value: &mut Reader<'_>, path: Option<&str>, meaning: Meaning) -> Verdict {
        let ranges = self.ranges.as_ref().filter(|_| path.is_none());
        let quick = ranges.and_then(|ranges| ranges.verdict(value));
        quick.unwrap_or_else(|| self.of_any_value(value, path, meaning))
    }

    fn of_any_value(
        &self,
        value: &mut Reader<'_>,
        path: Option<&str>,
        meaning: Meaning,
    ) -> Verdict {
        if !value.is_container() || value.is_empty_container() {
            return match value.next_scalar() {
                // A related record that the user may not read looks like none, or like an empty one.
                Ok(Some(Scalar::Nothing)) if self.field.contains('.') => Verdict::Unknown,
                Ok(Some(scalar)) if path.is_none() => self.comparison.verdict(&scalar, meaning),
                _ => Verdict::Unknown,
            };
        }
        if value.peek() == b'[' || has_numeric_keys(value) {
            return self.of_elements(value, path, meaning);
        }
        let (member, rest) = match path.map(split) {
            Some((key, rest)) => (value.member(key), rest),
            // A phone number or an e-mail address is compared by its text.
            None => (value.member("VALUE").filter(|_| value.member("TYPE_ID").is_some()), None),
        };
        member.map_or(Verdict::Unknown, |mut member| self.of_value(&mut member, rest, meaning))
    }

    /// Some element must meet the condition. A portal negates that element by element.
    fn of_elements(&self, list: &mut Reader<'_>, path: Option<&str>, meaning: Meaning) -> Verdict {
        let (mut least, mut greatest) = (Verdict::Yes, Verdict::No);
        let visited = list.members(&mut |_, element| {
            let verdict = self.of_value(&mut element.clone(), path, meaning);
            (least, greatest) = (least.min(verdict), greatest.max(verdict));
            element.raw();
            Ok(())
        });
        let is_mixed = meaning == Meaning::Portal && least != greatest;
        if visited.is_err() || is_mixed { Verdict::Unknown } else { greatest }
    }

    fn never_gives(&self, verdict: Verdict, json: &str) -> bool {
        let never_under = |key: &Key| {
            key.values(json).all(|mut value| self.of_field(&mut value, Meaning::Caller) != verdict)
        };
        self.searches.as_ref().is_some_and(|keys| keys.iter().all(never_under))
    }
}
