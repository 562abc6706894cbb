//! Sends a batch's commands request by request, until each has an outcome.

use std::collections::{HashMap, HashSet};

use tokio::time::Instant;

use super::{
    chunk::{Chunk, Member},
    command::{Answer, MAX_COMMANDS},
    reference::{self, Source},
};
use crate::{
    Api, Call, Client, Effect, Error, ErrorKind, Result,
    fallback::twins,
    wire::{check, envelope::Envelope},
};

pub(super) struct Run {
    pub client: Client,
    pub halt: bool,
    pub calls: Vec<Call>,
    pub sources: Vec<Source>,
    pub outcomes: Vec<Option<Result<Envelope>>>,
    /// Every command before this one has its outcome.
    pub first_open: usize,
    /// The failed command after which nothing more is sent.
    pub halted_at: Option<usize>,
    /// How many commands a request may hold. It shrinks while the culprit of a failed 3.0 batch is sought.
    pub width: usize,
    /// Methods that travel alone, since one of them is unknown to 3.0 and fails any batch that it is in.
    pub suspects: HashSet<String>,
    /// When each method was first refused for its operating time, since it last ran.
    blocked_since: HashMap<String, Instant>,
}

impl Run {
    pub(super) fn new(client: Client, calls: Vec<Call>, sources: Vec<Source>, halt: bool) -> Self {
        Self {
            outcomes: vec![None; calls.len()],
            client,
            halt,
            calls,
            sources,
            first_open: 0,
            halted_at: None,
            width: MAX_COMMANDS,
            suspects: HashSet::new(),
            blocked_since: HashMap::new(),
        }
    }

    /// The outcome of each call of the batch `id`.
    pub(super) async fn finish(&mut self, id: u64) -> Vec<Result<Envelope>> {
        for source in &self.sources {
            source.provide_for(&mut self.calls[source.command]);
        }
        for index in 0..self.calls.len() {
            let call = &self.calls[index];
            self.client.mention_successor(call);
            let references = || reference::check(call, id, &self.sources, &self.calls);
            if let Err(error) = check::values(call).and_then(|()| references()) {
                self.settle(index, Err(error));
            }
        }
        while self.halted_at.is_none() && self.first_open < self.calls.len() {
            let chunk = self.next_chunk().await;
            match chunk.members.as_slice() {
                [] => {}
                [only] => self.send_alone(only).await,
                _ => self.send(chunk).await,
            }
        }
        let skipped = |call: &Call| {
            let culprit = self.halted_at.unwrap_or_default();
            let message = format!("not run: the batch halted at command {culprit}");
            Err(call.blame(Error::new(ErrorKind::Skipped, message)))
        };
        let outcomes = self.outcomes.drain(..).zip(&self.calls);
        outcomes.map(|(outcome, call)| outcome.unwrap_or_else(|| skipped(call))).collect()
    }

    pub(super) fn settle(&mut self, index: usize, outcome: Result<Envelope>) {
        if outcome.is_err() && self.halt {
            self.halted_at.get_or_insert(index);
        }
        self.outcomes[index] = Some(outcome.map_err(|error| self.calls[index].blame(error)));
        while self.outcomes.get(self.first_open).is_some_and(Option::is_some) {
            self.first_open += 1;
        }
    }

    async fn send_alone(&mut self, member: &Member) {
        let outcome = self.client.run(&member.call).await;
        match &outcome {
            Err(error) if error.kind() == ErrorKind::MethodNotFound => {}
            _ => drop(self.suspects.remove(&member.call.method)),
        }
        if outcome.is_ok() {
            self.widen();
        }
        self.settle(member.index, outcome);
    }

    fn widen(&mut self) {
        self.width = (self.width * 2).min(MAX_COMMANDS);
    }

    async fn send(&mut self, chunk: Chunk) {
        // After a failure, a link would pass every earlier result in place of the value.
        let halt = self.halt || chunk.members.iter().any(|member| !member.links.is_empty());
        match self.client.send_commands(&chunk.commands, halt).await {
            Ok(answers) => {
                self.widen();
                self.absorb(&chunk, answers, halt).await;
            }
            Err(error) => self.recover(&chunk, &error),
        }
    }

    /// Settles the commands that ran. The others stay open, and go into a later request.
    async fn absorb(&mut self, chunk: &Chunk, answers: Vec<Answer>, halt: bool) {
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
                outcome => {
                    self.blocked_since.remove(&command.method);
                    let outcome = self.restore(member, outcome).await;
                    self.settle(member.index, outcome);
                }
            }
        }
        self.wait_for(&blocked).await;
    }

    fn links_held(&self, member: &Member) -> bool {
        member.links.iter().map(|&source| &self.sources[source]).all(|source| {
            matches!(&self.outcomes[source.command], Some(Ok(reply)) if source.is_complete_in(reply))
        })
    }

    /// The outcome as the member's own call would have had it.
    async fn restore(&self, member: &Member, outcome: Result<Envelope>) -> Result<Envelope> {
        match (&member.translation, outcome) {
            (None, outcome) => outcome.map(|reply| twins::fill(&member.call, reply)),
            (Some(translation), Err(error)) => Err(translation.error(error)),
            (Some(translation), Ok(reply)) => {
                let has_run = member.call.effect == Effect::Write;
                let outcome = translation.finish(&self.client, reply).await;
                outcome.map_err(|error| error.with_may_have_run(has_run))
            }
        }
    }

    /// Waits until the methods of commands that were refused for their operating time may run again.
    async fn wait_for(&mut self, blocked: &[(usize, &str)]) {
        let mut waits = HashMap::new();
        for &(index, method) in blocked {
            if !waits.contains_key(method) {
                let since =
                    *self.blocked_since.entry(method.to_owned()).or_insert_with(Instant::now);
                waits.insert(method, self.client.wait_for_method(method, since).await);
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
            let members = chunk.members.iter();
            let learnt = members.filter(|member| self.client.learn_missing(&member.call, error));
            if learnt.count() > 0 || error.kind() == ErrorKind::MethodNotFound {
                // Nothing ran. Alone, each method finds its way to the classic API or fails by itself.
                let natives = chunk.members.iter().map(|member| &member.call);
                let unexplained = natives.filter(|call| !self.client.learn_missing(call, error));
                return self.suspects.extend(unexplained.map(|call| call.method.clone()));
            }
        }
        let blames_a_command = is_v3 && comes_from_a_command(error);
        if !chunk.writes() && (blames_a_command || error.kind() == ErrorKind::TooLarge) {
            self.width = chunk.members.len() / 2;
            return;
        }
        for member in &chunk.members {
            let is_write = member.call.effect == Effect::Write;
            // The read may be blameless, and can be asked again.
            if blames_a_command && !is_write && !self.halt {
                continue;
            }
            let may_have_run = is_write && (blames_a_command || error.may_have_run());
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
