//! Holds the rows of a reply against the typed filter that asked for them, since portals drop and bend conditions.
//!
//! A row that fails is dropped where a portal is known to return more than was asked for, and is an error otherwise.

mod selection;

use b24_meta::FieldType;

pub(crate) use self::selection::select_filtered_fields;
use crate::{
    Api, Call, Effect, Error, ErrorKind, Result,
    catalog::select_name,
    json::edit,
    matching::{Context, Matcher, Meaning, Verdict},
    query::node::Node,
    wire::{envelope::Envelope, payload::Payload},
};

/// The check of one call's rows.
pub(crate) struct RowCheck {
    matcher: Matcher,
}

/// How many rows a reply had, and how many of them are left.
#[derive(Clone, Copy, Default)]
pub(crate) struct Count {
    pub sent: u64,
    pub kept: u64,
}

fn is_checked(call: &Call) -> bool {
    let has_conditions = !matches!(call.query.filter, Node::True | Node::False);
    has_conditions
        && call.spec.returns_rows
        && call.entity.is_some_and(|it| it.checked == Some(true))
}

impl RowCheck {
    /// `None` if there is nothing to check. `shifts_times` says that the portal's zones could not be found out.
    pub(crate) fn new(call: &Call, shifts_times: bool) -> Option<Self> {
        let entity = call.entity.filter(|_| is_checked(call))?;
        let is_selected =
            |key: &&str| call.selected().contains(&select_name(call.entity, key).as_str());
        // Classic lists leave out the key of a record that has no phone number or e-mail address.
        let filtered =
            call.query.filter.conditions().into_iter().filter_map(|is| entity.field(&is.field));
        let multifields =
            filtered.filter(|field| call.api == Api::V2 && field.kind == FieldType::Multifield);
        let omitted: Vec<&str> =
            multifields.map(|field| field.key.as_str()).filter(is_selected).collect();
        let context = Context { entity: Some(entity), omitted_if_empty: &omitted, shifts_times };
        Some(Self { matcher: Matcher::new(&call.query.filter, context) })
    }

    /// Whether the caller gets `row`.
    fn keeps(&self, row: &str) -> Result<bool> {
        if self.matcher.verdict(row, Meaning::Caller) != Verdict::No {
            return Ok(true);
        }
        if self.matcher.verdict(row, Meaning::Portal) != Verdict::No {
            return Ok(false);
        }
        let fields = self.matcher.failed_fields(row).join("`, `");
        let message = format!(
            "the portal returned a row that fails the filter on `{fields}`, so it ignores or changes that condition; \
             leave the condition out, and test the rows yourself"
        );
        Err(Error::new(ErrorKind::FilterIgnored, message))
    }

    /// Checks one row of a stream, and tells whether the caller gets it.
    pub(crate) fn row(&self, row: &str) -> Result<bool> {
        Ok(self.matcher.passes_all_in(row)
            || self.keeps(row).map_err(|error| error.with_raw_result(row))?)
    }

    /// Leaves in `reply` at most `limit` rows, which are those that the caller gets. Nothing is counted if all of them pass.
    pub(crate) fn page(&self, call: &Call, reply: &mut Envelope, limit: u64) -> Result<Count> {
        let all_pass = self.matcher.passes_all_in(&reply.result);
        if all_pass && limit == u64::MAX {
            return Ok(Count::default());
        }
        let payload = Payload { envelope: reply, at: &call.spec.at };
        let (mut count, mut failure) = (Count::default(), None);
        let mut keeps = |row: &str| {
            let outcome = if all_pass { Ok(true) } else { self.keeps(row) };
            let is_kept = matches!(outcome, Ok(true)) && count.kept < limit;
            failure = failure.take().or(outcome.err());
            (count.sent, count.kept) = (count.sent + 1, count.kept + u64::from(is_kept));
            is_kept
        };
        let edited = payload.enter(|rows| match rows.is_container() {
            true => edit::retain(&reply.result, rows, &[], &mut keeps).map(Some),
            false => Ok(None),
        });
        if let Some(error) = failure {
            return Err(error
                .with_raw_result(&reply.result)
                .with_may_have_run(call.effect == Effect::Write));
        }
        // A reply of another shape is left for decoding to report.
        if let Ok(Some(result)) = edited {
            (reply.result, reply.has_dropped_rows) = (result, count.kept < count.sent);
        }
        Ok(count)
    }
}
