//! Gets bytes to one portal and back: with its credential, within its limits, and as often as is needed and safe.

mod attempt;
pub(crate) mod credential;
mod exchange;

use std::{sync::Arc, time::Duration};

use tokio::time::Instant;
use url::Url;

use self::credential::Credential;
use crate::{
    Effect, Error, ErrorKind, Result, Retry,
    auth::secret::Secret,
    limit::Limits,
    portal::address::PortalAddress,
    transport::sender::HttpSender,
    wire::{
        batch::{self, Command, CommandReply},
        envelope::Envelope,
        outgoing::Outgoing,
    },
};

/// Added to the portal's cut-off, for a request that was still on its way or in a queue.
const SETTLING_MARGIN: Duration = Duration::from_secs(5);

/// Clones share the portal, and each has its own timeout, retries and offline queue.
#[derive(Clone)]
pub(crate) struct Connection {
    pub portal: Arc<Portal>,
    pub timeout: Duration,
    pub retry: Retry,
    pub connector: Option<Arc<str>>,
}

/// One portal, and the means to reach it.
pub(crate) struct Portal {
    pub sender: HttpSender,
    pub address: Arc<PortalAddress>,
    pub credential: Credential,
    pub limits: Arc<Limits>,
}

impl Connection {
    pub(crate) async fn send(&self, mut outgoing: Outgoing) -> Result<Envelope> {
        self.connector.iter().for_each(|name| outgoing.set_connector(name));
        exchange::run(self, outgoing).await
    }

    /// Sends commands of one API as one request. A command that the reply does not mention has no outcome.
    pub(crate) async fn send_commands(
        &self,
        commands: &[Command],
        halt: bool,
    ) -> Result<Vec<Option<Result<Envelope>>>> {
        let outgoing = batch::request(commands, halt);
        let writes = outgoing.effect == Effect::Write;
        let reply = self.send(outgoing).await?;
        let replies = batch::read(&reply, commands).map_err(|mismatch| {
            Error::decode(&mismatch).in_method(reply.api, "batch").with_may_have_run(writes)
        })?;
        let outcome = |(reply, command)| self.note_command(command, reply);
        Ok(replies.into_iter().zip(commands).map(outcome).collect())
    }

    /// Tells the limits what became of one command.
    fn note_command(&self, command: &Command, reply: CommandReply) -> Option<Result<Envelope>> {
        let limits = &self.portal.limits;
        if let Some(time) = &reply.time {
            limits.note_time(&command.method, time);
        }
        let outcome = reply.outcome?;
        if outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::OperatingLimit) {
            limits.note_blocked(&command.method, None);
        }
        Some(outcome.map_err(|error| self.mask(error)))
    }

    /// Waits out the block on `method`, unless that outlasts the patience of a call first refused at `since`.
    pub(crate) async fn wait_for_method(&self, method: &str, since: Instant) -> Result<()> {
        let patience = self.retry.patience.saturating_sub(since.elapsed());
        self.portal.limits.wait_for_method(method, patience).await
    }

    /// How long after an attempt was given up it must have ended on the portal, if that is known.
    pub(crate) fn settling_time(&self) -> Option<Duration> {
        self.portal.limits.plan.cut_off.map(|cut_off| cut_off.saturating_add(SETTLING_MARGIN))
    }

    /// Everything before `/rest/`.
    pub(crate) fn root(&self) -> Url {
        self.portal.address.root()
    }

    /// Masks the credential wherever `error` echoes it.
    pub(crate) fn mask(&self, error: Error) -> Error {
        error.masking(self.secret().expose())
    }

    /// The webhook's secret, or the access token as it is now.
    pub(crate) fn secret(&self) -> Secret {
        self.portal.credential.secret()
    }
}
