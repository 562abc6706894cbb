//! A stream's position, in a form that outlasts the process.

use std::{collections::VecDeque, sync::Arc};

use b24_meta::Keyword;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::{
    Call, Error, Result,
    query::node::{Node, Operator},
    stored::{digest::digest, version::Version},
};

/// How many of the latest rows paging by offset can recognise.
pub(super) const WINDOW: usize = 256;

/// The place after the last row that a stream has handed out. Save it with serde, and go on from it with
/// [`Rows::resume`](crate::Rows::resume).
///
/// It holds ids or the portal's cursor, and no credential. Later releases read what this one writes.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Checkpoint {
    version: Version<1>,
    /// A digest of the request.
    request: u64,
    rows: u64,
    pub(super) position: Position,
}

#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Position {
    #[default]
    Start,
    /// Past this key.
    After(i64),
    /// Past this many rows, which are recognised by their digests should they shift.
    Offset { offset: u64, first: u64, recent: VecDeque<u64> },
    /// In the page that `cursor` asks for.
    Page { cursor: Value, seen: Vec<u64> },
}

/// What a row adds to the position.
pub(super) enum Mark {
    Key(i64),
    Offset { next: u64, row: u64 },
    InPage { cursor: Arc<Value>, row: u64 },
}

impl Position {
    pub(super) fn pass(&mut self, mark: &Mark) {
        match (&mut *self, mark) {
            (_, Mark::Key(key)) => *self = Self::After(*key),
            (Self::Offset { offset, recent, .. }, Mark::Offset { next, row }) => {
                *offset = *next;
                if recent.len() >= WINDOW {
                    recent.pop_front();
                }
                recent.push_back(*row);
            }
            (_, &Mark::Offset { next, row }) => {
                *self = Self::Offset { offset: next, first: row, recent: [row].into() };
            }
            (Self::Page { cursor, seen }, Mark::InPage { cursor: page, row })
                if *cursor == **page =>
            {
                seen.push(*row);
            }
            (_, Mark::InPage { cursor, row }) => {
                *self = Self::Page { cursor: Value::clone(cursor), seen: vec![*row] };
            }
        }
    }
}

impl Checkpoint {
    /// How many rows came before it, earlier runs included.
    #[must_use]
    pub fn rows(&self) -> u64 {
        self.rows
    }

    pub(super) fn start_of(call: &Call) -> Self {
        let mut params = call.params_with_query();
        params.sort_keys();
        let request = json!([call.api, call.method, params, outline(&call.query.filter)]);
        Self {
            version: Version,
            request: digest(&request.to_string()),
            rows: 0,
            position: Position::Start,
        }
    }

    pub(super) fn pass(&mut self, mark: &Mark) {
        self.rows = self.rows.saturating_add(1);
        self.position.pass(mark);
    }

    /// Refuses to go on from `saved` unless it is a place in the same list.
    pub(super) fn accepts(&self, saved: &Self) -> Result<()> {
        if saved.request != self.request {
            return Err(Error::refused(
                "the checkpoint belongs to another request; resume with the same method and parameters, or start again",
            ));
        }
        Ok(())
    }
}

/// The filter, the same in every process: a list may come from a `HashSet`.
fn outline(node: &Node) -> Value {
    let each = |nodes: &[Node]| nodes.iter().map(outline).collect::<Value>();
    match node {
        Node::True => true.into(),
        Node::False => false.into(),
        Node::Is(is) => {
            let mut value = is.value.clone();
            if let (Operator::In, Value::Array(list)) = (is.op, &mut value) {
                list.sort_by_cached_key(Value::to_string);
            }
            json!([is.field, is.op.name(), value])
        }
        Node::And(nodes) => json!({ "and": each(nodes) }),
        Node::Or(nodes) => json!({ "or": each(nodes) }),
        Node::Not(inner) => json!({ "not": outline(inner) }),
    }
}
