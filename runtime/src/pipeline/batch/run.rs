//! Sends a batch's commands request by request, until each has an outcome.

use std::collections::{HashMap, HashSet};

use tokio::time::Instant;

use super::{
    chunk::{Chunk, Member},
    reference::{self, Source},
};
use crate::{
    Api, Call, Effect, Error, ErrorKind, Result, check,
    pipeline::Pipeline,
    wire::{batch::MAX_COMMANDS, envelope::Envelope},
};

pub(crate) struct Run<'a> {
    pub pipeline: &'a Pipeline,
    pub halt: bool,
    pub calls: Vec<Call>,
    pub sources: Vec<Source>,
    pub outcomes: Vec<Option<Result<Envelope>>>,
    /// Every command before this one has its outcome.
    pub first_open: usize,
    /// The failed command after which nothing more is sent.
    pub halted_at: Option<usize>,
    /// How many commands a request may hold. It shrinks until the command that failed a 3.0 batch is found.
    pub width: usize,
    /// Methods that may need another route, which a call finds only when it is sent alone.
    pub sent_alone: HashSet<String>,
    /// The calls are a user's, so their replies are verified.
    verifies: bool,
    /// When each method was first refused for its operating time, since it last ran.
    blocked_since: HashMap<String, Instant>,
}

impl<'a> Run<'a> {
    pub(crate) fn new(
        pipeline: &'a Pipeline,
        calls: Vec<Call>,
        sources: Vec<Source>,
        halt: bool,
    ) -> Self {
        Self {
            outcomes: vec![None; calls.len()],
            pipeline,
            halt,
            calls,
            sources,
            first_open: 0,
            halted_at: None,
            width: MAX_COMMANDS,
            sent_alone: HashSet::new(),
            verifies: false,
            blocked_since: HashMap::new(),
        }
    }

    /// Settles the calls of the batch `id` that must not be sent.
    pub(crate) fn check(&mut self, id: u64) {
        self.verifies = true;
        self.calls.iter_mut().for_each(Call::select_all_by_default);
        for source in &self.sources {
            source.provide_for(&mut self.calls[source.command]);
        }
        for index in 0..self.calls.len() {
            let call = &self.calls[index];
            let references = || reference::check(call, id, &self.sources, &self.calls);
            if let Err(error) = check::call(call).and_then(|()| references()) {
                self.settle(index, Err(error));
            }
        }
        self.calls.iter_mut().for_each(|call| self.pipeline.prepare_row_check(call));
    }

    /// The outcome of each call.
    pub(crate) async fn finish(&mut self) -> Vec<Result<Envelope>> {
        while self.halted_at.is_none() && self.first_open < self.calls.len() {
            let chunk = self.next_chunk().await;
            match chunk.members.as_slice() {
                [] => {}
                [only] => self.send_alone(only).await,
                _ => self.send(chunk).await,
            }
        }
        let skipped = |call: &Call| {
            let failed = self.halted_at.unwrap_or_default();
            let message = format!("not run: the batch halted at command {failed}");
            Err(Error::new(ErrorKind::Skipped, message).in_call(call))
        };
        let outcomes = self.outcomes.drain(..).zip(&self.calls);
        outcomes.map(|(outcome, call)| outcome.unwrap_or_else(|| skipped(call))).collect()
    }

    pub(super) fn settle(&mut self, index: usize, outcome: Result<Envelope>) {
        if outcome.is_err() && self.halt {
            self.halted_at.get_or_insert(index);
        }
        self.outcomes[index] = Some(outcome.map_err(|error| error.in_call(&self.calls[index])));
        while self.outcomes.get(self.first_open).is_some_and(Option::is_some) {
            self.first_open += 1;
        }
    }

    async fn send_alone(&mut self, member: &Member) {
        let outcome = self.pipeline.run_checked(&member.call).await;
        match &outcome {
            Err(error) if error.kind() == ErrorKind::MethodNotFound => {}
            _ => drop(self.sent_alone.remove(&member.call.method)),
        }
        if outcome.is_ok() {
            self.grow();
        }
        self.settle(member.index, self.verify(member, outcome).await);
    }

    async fn verify(&self, member: &Member, outcome: Result<Envelope>) -> Result<Envelope> {
        if !self.verifies {
            return outcome;
        }
        // The values that the portal has looked up are known by now, and the rows are held against those.
        let resolved =
            if member.links.is_empty() { None } else { self.with_known_values(member.index) };
        self.pipeline.verify(resolved.as_ref().unwrap_or(&member.call), outcome?).await
    }

    fn grow(&mut self) {
        self.width = (self.width * 2).min(MAX_COMMANDS);
    }

    async fn send(&mut self, chunk: Chunk) {
        // After a failure, a link would pass every earlier result in place of the value.
        let halt = self.halt || chunk.members.iter().any(|member| !member.links.is_empty());
        match self.pipeline.connection.send_commands(&chunk.commands, halt).await {
            Ok(answers) => {
                self.grow();
                self.accept(&chunk, answers, halt).await;
            }
            Err(error) => self.recover(&chunk, &error),
        }
    }

    /// Settles the commands that ran. The others stay open, and go into a later request.
    async fn accept(&mut self, chunk: &Chunk, answers: Vec<Option<Result<Envelope>>>, halt: bool) {
        let (mut portal_halted, mut blocked) = (false, Vec::new());
        for ((member, command), answer) in chunk.members.iter().zip(&chunk.commands).zip(answers) {
            if member.is_guess && !self.links_held(member) {
                break;
            }
            let outcome = match answer {
                Some(outcome) => outcome,
                None if portal_halted => break,
                None => Err(unanswered(member.call.effect)),
            };
            portal_halted |= halt && outcome.is_err();
            match outcome {
                Err(error) if error.kind() == ErrorKind::OperatingLimit => {
                    blocked.push((member.index, command.method.as_str()));
                }
                // After the request's writes, the read could give another answer.
                Err(error) if !chunk.writes() && self.may_retry_natively(member, &error) => {
                    self.sent_alone.insert(member.call.method.clone());
                }
                outcome => {
                    self.blocked_since.remove(&command.method);
                    let outcome = self.pipeline.finish(&member.call, &member.route, outcome).await;
                    self.settle(member.index, self.verify(member, outcome).await);
                }
            }
        }
        self.wait_for(&blocked).await;
    }

    fn links_held(&self, member: &Member) -> bool {
        member.links.iter().map(|&source| &self.sources[source]).all(|source| {
            matches!(&self.outcomes[source.command], Some(Ok(reply)) if !reply.has_dropped_rows && source.is_complete_in(reply))
        })
    }

    fn may_retry_natively(&self, member: &Member, error: &Error) -> bool {
        member.route.translation().is_some()
            && self.pipeline.router.may_retry_natively(&member.call, error)
    }

    /// Waits until the methods of commands that were refused for their operating time may run again.
    async fn wait_for(&mut self, blocked: &[(usize, &str)]) {
        let mut waits = HashMap::new();
        for &(index, method) in blocked {
            if !waits.contains_key(method) {
                let since =
                    *self.blocked_since.entry(method.to_owned()).or_insert_with(Instant::now);
                waits.insert(method, self.pipeline.connection.wait_for_method(method, since).await);
            }
            if let Some(Err(error)) = waits.get(method) {
                self.settle(index, Err(error.clone()));
            }
        }
    }

    /// Deals with the failure of a whole request.
    fn recover(&mut self, chunk: &Chunk, error: &Error) {
        let is_v3 = chunk.commands.iter().all(|command| command.api == Api::V3);
        if is_v3 {
            let (router, calls) = (&self.pipeline.router, chunk.members.iter().map(|it| &it.call));
            calls.clone().for_each(|call| router.note_failure(call, error));
            let (rerouted, others): (Vec<_>, Vec<_>) =
                calls.partition(|call| router.may_retry_translated(call, error));
            if !rerouted.is_empty() || error.kind() == ErrorKind::MethodNotFound {
                // Nothing ran. Alone, each method finds its way to the classic API or fails by itself.
                return self.sent_alone.extend(others.iter().map(|call| call.method.clone()));
            }
        }
        let is_from_a_command = is_v3 && comes_from_a_command(error);
        if !chunk.writes() && (is_from_a_command || error.kind() == ErrorKind::TooLarge) {
            self.width = chunk.members.len() / 2;
            return;
        }
        for member in &chunk.members {
            let is_write = member.call.effect == Effect::Write;
            // The error may belong to another command, and a read can be sent again.
            if is_from_a_command && !is_write && !self.halt {
                continue;
            }
            let may_have_run = is_write && (is_from_a_command || error.may_have_run());
            self.settle(member.index, Err(error.clone().with_may_have_run(may_have_run)));
        }
    }
}

/// Whether the error of a 3.0 batch may be that of one command, with those before it done.
fn comes_from_a_command(error: &Error) -> bool {
    use ErrorKind::{
        AuthUnavailable, Config, OperatingLimit, RateLimited, Reauthorize, Unauthorized,
        Unavailable,
    };
    let is_the_auth_servers = matches!(error.kind(), Reauthorize | AuthUnavailable | Config);
    error.code().is_some()
        && !is_the_auth_servers
        && !matches!(error.kind(), RateLimited | OperatingLimit | Unauthorized | Unavailable)
}

fn unanswered(effect: Effect) -> Error {
    Error::new(ErrorKind::UnexpectedReply, "the reply to the batch does not mention this command")
        .with_may_have_run(effect == Effect::Write)
}
