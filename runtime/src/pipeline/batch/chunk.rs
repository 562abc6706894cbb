//! Decides which of the waiting commands share the next request.
//!
//! A reference is left to the portal only where that is safe. The classic API passes a whole container in place of a
//! missing value, and 3.0 fails the batch and forgets the ids of its writes. So a value that may be missing is linked only
//! into a read, with no write after it, and is checked afterwards. Any other reference ends the request, and gets its
//! value here.

use serde_json::Value;

use super::{
    reference::{self, Source, Target},
    run::Run,
};
use crate::{
    Api, Call, Effect, Error, ErrorKind, Result,
    json::encode::Form,
    route::Route,
    wire::{
        batch::{Command, Link},
        envelope::Envelope,
    },
};

/// Web servers refuse large bodies, and files make them.
const MAX_BYTES: usize = 4 << 20;
/// How many reads may be passed over while a request is filled.
const MAX_DEFERRED: usize = 200;

/// The commands of one request.
#[derive(Default)]
pub(super) struct Chunk {
    pub members: Vec<Member>,
    /// One for each member, or none if the only member must travel alone.
    pub commands: Vec<Command>,
    bytes: usize,
}

pub(super) struct Member {
    pub index: usize,
    /// The call, with values or links in place of its references.
    pub call: Call,
    pub route: Route,
    /// The sources that the portal is to look up.
    pub links: Vec<usize>,
    /// One of them may turn out to be missing.
    pub is_guess: bool,
    /// The portal may refuse a selection that the client has made, which would fail a 3.0 batch and lose its writes' results.
    may_be_refused: bool,
}

/// A member before it is routed.
struct Resolved {
    call: Call,
    links: Vec<usize>,
    is_guess: bool,
}

enum Placement {
    /// It needs no request.
    Answered(Box<Envelope>),
    Failed(Error),
    Joins(Box<(Member, Option<Command>)>),
    /// It belongs in a later request.
    Waits,
}

impl Chunk {
    pub(super) fn writes(&self) -> bool {
        self.commands.iter().any(|command| command.effect == Effect::Write)
    }

    fn admits(&self, member: &Member, command: Option<&Command>) -> bool {
        let Some(first) = self.commands.first() else { return true };
        let Some(command) = command else { return false };
        let may_fail =
            self.members.iter().chain([member]).any(|it| it.is_guess || it.may_be_refused);
        let endangered = command.effect == Effect::Write || first.api == Api::V3 && self.writes();
        (command.api, &command.connector) == (first.api, &first.connector)
            && !(may_fail && endangered)
            && self.bytes + command.size() <= MAX_BYTES
    }
}

impl Run<'_> {
    /// Commands keep their order, except that without `halt` a read may overtake other reads.
    pub(super) async fn next_chunk(&mut self) -> Chunk {
        let mut chunk = Chunk::default();
        let mut deferred = 0;
        for index in self.first_open..self.calls.len() {
            let is_read = self.calls[index].effect == Effect::Read;
            if self.outcomes[index].is_some() {
                continue;
            }
            if chunk.members.len() >= self.width || deferred > 0 && !is_read {
                break;
            }
            match self.place(index, &chunk).await {
                Placement::Failed(_) if self.halt && !chunk.members.is_empty() => break,
                Placement::Failed(error) => self.settle(index, Err(error)),
                Placement::Answered(reply) => self.settle(index, Ok(*reply)),
                Placement::Joins(joining) => {
                    let (member, command) = *joining;
                    chunk.members.push(member);
                    let Some(command) = command else { break };
                    chunk.bytes += command.size();
                    chunk.commands.push(command);
                }
                Placement::Waits if is_read && !self.halt && deferred < MAX_DEFERRED => {
                    deferred += 1
                }
                Placement::Waits => break,
            }
            if self.halted_at.is_some() {
                break;
            }
        }
        chunk
    }

    async fn place(&self, index: usize, chunk: &Chunk) -> Placement {
        let Resolved { call, links, is_guess } = match self.resolve(index, chunk) {
            Ok(Some(resolved)) => resolved,
            Ok(None) => return Placement::Waits,
            Err(error) => return Placement::Failed(error),
        };
        let route = match self.pipeline.route(&call).await {
            Ok(Route::NoRows) => {
                return Placement::Answered(Box::new(Envelope::for_no_rows(&call)));
            }
            Ok(route) => route,
            Err(error) if links.is_empty() => return Placement::Failed(error),
            Err(_) => return Placement::Waits,
        };
        let command = route.command(&call).and_then(|command| Command::new(&command));
        let may_be_refused = self.pipeline.router.may_refuse_default_selection(&call, &route);
        let member = Member { index, call, route, links, is_guess, may_be_refused };
        let command = command.filter(|_| !self.sent_alone.contains(&member.call.method));
        if chunk.admits(&member, command.as_ref()) {
            Placement::Joins(Box::new((member, command)))
        } else {
            Placement::Waits
        }
    }

    /// The call `index` with values in place of its references, once they are all known.
    pub(super) fn with_known_values(&self, index: usize) -> Option<Call> {
        Some(self.resolve(index, &Chunk::default()).ok()??.call)
    }

    /// `None` if the command must wait for a value.
    fn resolve(&self, index: usize, chunk: &Chunk) -> Result<Option<Resolved>> {
        let call = &self.calls[index];
        let (mut values, mut links, mut is_guess) = (Vec::new(), Vec::new(), false);
        for target in reference::targets(call) {
            let source = &self.sources[target.source];
            if let Some(outcome) = &self.outcomes[source.command] {
                values.push(known_value(source, &target, outcome)?);
                continue;
            }
            let Some(link) = link(source, &target, chunk) else { return Ok(None) };
            values.push(link);
            links.push(target.source);
            is_guess |= !source.is_certain(&self.calls[source.command]);
        }
        let call =
            if values.is_empty() { call.clone() } else { reference::substitute(call, values)? };
        Ok(Some(Resolved { call, links, is_guess }))
    }
}

fn known_value(source: &Source, target: &Target, outcome: &Result<Envelope>) -> Result<Value> {
    let skipped = |why: &str| {
        let message = format!("not run: it needs a value from command {}, {why}", source.command);
        Error::new(ErrorKind::Skipped, message)
    };
    let reply = outcome.as_ref().map_err(|cause| skipped("which failed").with_source(cause))?;
    let value = source.value(reply, target.form);
    value
        .map_err(|cause| skipped("where it cannot be read").with_source(&cause))?
        .ok_or_else(|| skipped(&format!("whose `{}` is empty", source.field())))?
        .map_err(|invalid| Error::invalid(invalid.under(&target.path).0))
}

/// The reference as the portal takes it, if its command is in `chunk` and the portal can reach the value.
fn link(source: &Source, target: &Target, chunk: &Chunk) -> Option<Value> {
    let command = chunk.members.iter().position(|member| member.index == source.command)?;
    let Member { call, route, .. } = &chunk.members[command];
    if !source.is_plain || target.form != Form::Plain {
        return None;
    }
    let keys = [source.at, &source.path].concat();
    let keys = match (route.translation(), call.api) {
        (Some(_), _) | (_, Api::V2) if source.column => return None,
        (Some(translation), _) => {
            translation.locate(keys.strip_prefix(call.spec.at.as_slice())?)?
        }
        (None, Api::V2) => keys,
        (None, _) => {
            let (wrapper, inner) = keys.split_first()?;
            let is_filled_in_here = call.spec.never_returns.get(&source.field()).is_some();
            let reachable = matches!(wrapper.as_str(), "item" | "items") && !inner.is_empty();
            (reachable && !is_filled_in_here).then(|| inner.to_vec())?
        }
    };
    Link { command, keys, column: source.column }.into_value()
}
