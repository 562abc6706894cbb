//! Events that a portal queues until they are fetched.

use std::{collections::BTreeMap, fmt};

use jiff::Timestamp;
use serde_json::{Value, json};

use super::{EventKind, read, text};
use crate::{Api, Call, Client, Effect, Error, Result, error::mismatch::Mismatch, redact};

/// A consumer of the portal's queue of offline events. It delivers each event at least once.
///
/// Events are reserved, handled, and only then removed. The reservations live on the portal, so a consumer that starts
/// after a crash needs no state of its own. It takes an administrator's OAuth tokens and a plan with extended offline
/// events; without that the portal can only delete on reading, which this consumer never does.
#[derive(Clone, Debug)]
#[must_use]
pub struct OfflineQueue {
    client: Client,
    connector: Option<String>,
    page_size: u32,
    resume: bool,
}

/// One event of the queue. Repeated changes of one record collapse into one event.
#[derive(Clone, PartialEq)]
#[non_exhaustive]
pub struct OfflineEvent {
    /// The queue's row.
    pub id: i64,
    /// Its name in upper case.
    pub name: String,
    /// Its payload; `null` if it has none.
    pub data: Value,
    /// When it last happened.
    pub timestamp: Option<Timestamp>,
    /// Who caused it.
    pub user_id: Option<i64>,
    /// A hash of the name and the payload. It recurs for later changes, so it is private: nobody should deduplicate by it.
    message_id: String,
}

/// What one pass over the queue did.
#[derive(Clone, Copy, Debug, Default, Eq, PartialEq)]
#[non_exhaustive]
pub struct Drained {
    /// Events that were handled and removed.
    pub handled: usize,
    /// Events whose handler failed. They wait for [`OfflineQueue::replay_failed`].
    pub failed: usize,
}

#[derive(Default)]
struct Pass {
    handled: usize,
    /// These stay reserved. Marking them again would do nothing but delete newer events of the same records.
    failed_again: usize,
    /// The message ids to mark as failed when the pass ends, by reservation.
    failed: BTreeMap<String, Vec<String>>,
}

impl OfflineQueue {
    /// The app's default queue.
    pub fn new(client: Client) -> Self {
        Self { client, connector: None, page_size: 50, resume: true }
    }

    /// The queue that was bound with this `auth_connector`.
    pub fn connector(mut self, name: impl Into<String>) -> Self {
        self.connector = Some(name.into());
        self
    }

    /// How many events to reserve at once, and so at most deliver twice after a crash. The default is 50.
    pub fn page_size(mut self, events: u32) -> Self {
        self.page_size = events.max(1);
        self
    }

    /// Whether `drain` first takes over the reservations that it finds, as it does by default. A reservation never
    /// expires, and one that was abandoned looks like one in use: with several consumers, leave this on for one only.
    pub fn resume(mut self, resume: bool) -> Self {
        self.resume = resume;
        self
    }

    /// Hands each waiting event to `handle`, oldest first, until the queue is empty. An event is removed if `handle`
    /// succeeds, and set aside as failed if not.
    ///
    /// # Errors
    ///
    /// If a call to the portal fails. No event is lost: the next pass takes up where this one stopped.
    pub async fn drain<E, Done>(&self, handle: impl FnMut(OfflineEvent) -> Done) -> Result<Drained>
    where
        Done: Future<Output = Result<(), E>>,
    {
        self.pass(false, handle).await
    }

    /// Like [`drain`](Self::drain), once over the events that were set aside. Run it regularly: later changes of a
    /// record merge into its failed event and stay hidden with it. Let one consumer do so at a time.
    ///
    /// # Errors
    ///
    /// As for `drain`.
    pub async fn replay_failed<E, Done>(
        &self,
        handle: impl FnMut(OfflineEvent) -> Done,
    ) -> Result<Drained>
    where
        Done: Future<Output = Result<(), E>>,
    {
        self.pass(true, handle).await
    }

    async fn pass<E, Done>(
        &self,
        failed: bool,
        mut handle: impl FnMut(OfflineEvent) -> Done,
    ) -> Result<Drained>
    where
        Done: Future<Output = Result<(), E>>,
    {
        let mut pass = Pass::default();
        // A portal cannot release an event that has failed before, so a replay always finds some in reservations.
        let mut abandoned =
            if self.resume || failed { self.reservations(failed).await? } else { Vec::new() }
                .into_iter();
        loop {
            let (process, events) = match abandoned.next() {
                Some(reservation) => reservation,
                None => self.reserve(failed).await?,
            };
            if events.is_empty() {
                return self.release(pass).await;
            }
            let mut done = Vec::new();
            for event in events {
                let (id, message_id) = (event.id, event.message_id.clone());
                if handle(event).await.is_ok() {
                    done.push(id);
                } else if failed {
                    pass.failed_again += 1;
                } else {
                    pass.failed.entry(process.clone()).or_default().push(message_id);
                }
            }
            // An empty list would remove the whole reservation.
            if !done.is_empty() {
                self.repeatable(
                    "event.offline.clear",
                    json!({ "process_id": process, "id": done }),
                )
                .await?;
                pass.handled += done.len();
            }
        }
    }

    async fn release(&self, pass: Pass) -> Result<Drained> {
        for (process, messages) in &pass.failed {
            self.repeatable(
                "event.offline.error",
                json!({ "process_id": process, "message_id": messages }),
            )
            .await?;
        }
        Ok(Drained {
            handled: pass.handled,
            failed: pass.failed_again + pass.failed.values().map(Vec::len).sum::<usize>(),
        })
    }

    async fn reserve(&self, failed: bool) -> Result<(String, Vec<OfflineEvent>)> {
        let params = json!({ "clear": 0, "limit": self.page_size, "error": u8::from(failed) });
        let reply = self.client.send(self.call("event.offline.get", params)).await?;
        let events =
            rows(&reply["events"])?.iter().map(OfflineEvent::read).collect::<Result<Vec<_>>>()?;
        match text(&reply["process_id"]) {
            None if !events.is_empty() => Err(unreadable("a reservation without a `process_id`")),
            process => Ok((process.unwrap_or_default().to_owned(), events)),
        }
    }

    /// Every reservation on the portal with those of its events that have `failed`, or with the others. Oldest first.
    async fn reservations(&self, failed: bool) -> Result<Vec<(String, Vec<OfflineEvent>)>> {
        let mut found: Vec<(String, Vec<OfflineEvent>)> = Vec::new();
        let mut last = 0;
        loop {
            let params =
                json!({ "filter": { ">PROCESS_ID": "", ">ID": last }, "order": { "ID": "ASC" } });
            let reply = self.repeatable("event.offline.list", params).await?;
            if rows(&reply)?.is_empty() {
                return Ok(found);
            }
            for row in rows(&reply)? {
                let event = OfflineEvent::read(row)?;
                if event.id <= last {
                    return Err(unreadable("rows that are not in the order asked for"));
                }
                last = event.id;
                let has_failed = read(&row["ERROR"]).unwrap_or(false);
                let Some(process) = text(&row["PROCESS_ID"]).filter(|_| has_failed == failed)
                else {
                    continue;
                };
                match found.iter_mut().find(|(known, _)| known == process) {
                    Some((_, events)) => events.push(event),
                    None => found.push((process.to_owned(), vec![event])),
                }
            }
        }
    }

    /// A call that does no harm if it runs twice, so it is retried like a read.
    async fn repeatable(&self, method: &str, params: Value) -> Result<Value> {
        self.client.send(self.call(method, params).effect(Effect::Read)).await
    }

    fn call(&self, method: &str, mut params: Value) -> Call {
        if let Some(connector) = &self.connector {
            params["auth_connector"] = connector.as_str().into();
        }
        Call::new(Api::V2, method, params)
    }
}

fn rows(list: &Value) -> Result<&Vec<Value>> {
    list.as_array().ok_or_else(|| unreadable("no list of events"))
}

fn unreadable(what: &str) -> Error {
    Error::decode(&Mismatch::new(format!("the offline queue sent {what}")).under("result"))
}

impl OfflineEvent {
    /// What it is about.
    #[must_use]
    pub fn kind(&self) -> EventKind {
        EventKind::read(&self.name, &self.data)
    }

    fn read(row: &Value) -> Result<Self> {
        let lacks = |key| unreadable(&format!("an event without `{key}`"));
        Ok(Self {
            id: read(&row["ID"]).ok_or_else(|| lacks("ID"))?,
            name: text(&row["EVENT_NAME"]).ok_or_else(|| lacks("EVENT_NAME"))?.to_ascii_uppercase(),
            data: Some(&row["EVENT_DATA"])
                .filter(|data| **data != false)
                .cloned()
                .unwrap_or_default(),
            timestamp: read(&row["TIMESTAMP_X"]),
            user_id: read(&row["EVENT_ADDITIONAL"]["user_id"]),
            message_id: read(&row["MESSAGE_ID"]).ok_or_else(|| lacks("MESSAGE_ID"))?,
        })
    }
}

impl fmt::Debug for OfflineEvent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = f.debug_struct("OfflineEvent");
        out.field("id", &self.id).field("name", &self.name);
        out.field("data", &redact::Masked(&self.data)).finish_non_exhaustive()
    }
}
