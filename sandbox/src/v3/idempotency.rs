//! `Idempotency-Key`. Whether a batch honours it is unknown, so here it does not.

use std::collections::HashMap;
use std::time::Duration;

use bytes::Bytes;

use super::errors;
use crate::Call;
use crate::net::{self, Response};
use crate::refusal::Outcome;
use crate::state::State;

const HEADER: &str = "idempotency-key";
const KEPT_FOR: Duration = Duration::from_secs(24 * 3600);

#[derive(Default)]
pub(crate) struct ReplyCache(HashMap<CacheKey, CachedReply>);

#[derive(Clone, PartialEq, Eq, Hash)]
struct CacheKey {
    is_app: bool,
    method: String,
    key: String,
}

struct CachedReply {
    request: Bytes,
    reply: Bytes,
    until: Duration,
}

/// Travels with a successful reply, which is remembered only once it is complete: two in flight may both run.
#[derive(Clone)]
pub(crate) struct PendingCacheEntry {
    slot: CacheKey,
    request: Bytes,
}

pub(super) enum Attempt {
    Replay(Response),
    Run(Option<PendingCacheEntry>),
}

impl PendingCacheEntry {
    pub(super) fn attach(self, response: Response) -> Response {
        let mut response = net::with_header(response, HEADER, &self.slot.key);
        response.extensions_mut().insert(self);
        response
    }
}

impl State {
    pub(super) fn begin_attempt(&mut self, call: &Call) -> Outcome<Attempt> {
        let writes = call.method != "batch"
            && self.catalog.method(&call.method).is_none_or(|method| method.writes);
        let Some(key) =
            call.request.headers.get(HEADER).filter(|_| writes && self.settings.idempotency)
        else {
            return Ok(Attempt::Run(None));
        };
        let key =
            key.to_str().ok().filter(|key| (1..=255).contains(&key.len()) && !key.contains('\t'));
        let key = key.ok_or_else(|| {
            errors::exception(400, "INVALIDIDEMPOTENCYKEY", "The key is not valid")
        })?;
        let slot = CacheKey {
            is_app: call.caller.is_app,
            method: call.method.clone(),
            key: key.to_owned(),
        };
        match self.replies.0.get(&slot).filter(|kept| kept.until > self.clock.elapsed()) {
            None => Ok(Attempt::Run(Some(PendingCacheEntry {
                slot,
                request: call.request.body.clone(),
            }))),
            Some(kept) if kept.request != call.request.body => Err(errors::exception(
                422,
                "IDEMPOTENCYKEYREUSED",
                "The key was used with another body",
            )),
            Some(kept) => {
                self.log.counts.replays += 1;
                let response =
                    net::reply(200, "application/json; charset=utf-8", kept.reply.clone());
                Ok(Attempt::Replay(net::with_header(
                    net::with_header(response, HEADER, key),
                    "idempotent-replayed",
                    "true",
                )))
            }
        }
    }

    pub(crate) fn remember_reply(&mut self, receipt: PendingCacheEntry, reply: Bytes) {
        let (now, kept) = (self.clock.elapsed(), &mut self.replies.0);
        // Sweeping only before the map would grow keeps the cost of a write constant.
        if kept.len() == kept.capacity() {
            kept.retain(|_, kept| kept.until > now);
        }
        let until = now + KEPT_FOR;
        self.replies.0.insert(receipt.slot, CachedReply { request: receipt.request, reply, until });
    }
}
