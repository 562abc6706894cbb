//! The path of every call: check, route, send, finish, verify.
//!
//! [`Pipeline::run`] takes one call through the five steps. A batch and a stream use the same steps, but put many calls in
//! one request between routing and finishing.

pub(crate) mod batch;
pub(crate) mod delivery;
pub(crate) mod rows;

use std::sync::Arc;

use tokio::time::Instant;

use self::delivery::Delivery;
use crate::{
    Call, Effect, Error, ErrorKind, Result, check,
    connection::Connection,
    fallback::{ClassicApi, Translation},
    json::leniency::Leniency,
    route::{Decision, Route, Router, zones},
    sync::BoxFuture,
    wire::{encode, envelope::Envelope, outgoing::Outgoing},
};

/// The untyped inside of a client.
#[derive(Clone)]
pub(crate) struct Pipeline {
    pub connection: Connection,
    pub router: Router,
    /// Set on a clone that is sending a prepared write.
    pub delivery: Option<Arc<Delivery>>,
    /// Rows are held against their filter.
    pub checks_rows: bool,
    /// Set where a field that cannot be read is not to fail its record.
    pub leniency: Option<Arc<Leniency>>,
}

impl Pipeline {
    /// Answers one call. Boxed, so that each caller does not compile it again.
    pub(crate) fn run<'a>(&'a self, call: &'a mut Call) -> BoxFuture<'a, Result<Envelope>> {
        Box::pin(async move {
            check::standalone(call).map_err(|error| error.in_call(call))?;
            call.select_all_by_default();
            self.prepare_row_check(call);
            let outcome = async { self.verify(call, self.answer(call).await?).await };
            outcome.await.map_err(|error| self.connection.mask(error.in_call(call)))
        })
    }

    /// Routes, sends and finishes a call that has passed the check, or that the runtime has made.
    pub(crate) fn run_checked<'a>(&'a self, call: &'a Call) -> BoxFuture<'a, Result<Envelope>> {
        Box::pin(async move { self.answer(call).await.map_err(|error| error.in_call(call)) })
    }

    async fn answer(&self, call: &Call) -> Result<Envelope> {
        let probe = self.router.turn_to_probe(call).await;
        let mut route = self.route(call).await?;
        let mut probe = probe.filter(|_| route.translation().is_none());
        loop {
            let sending = self.follow(call, &route);
            let outcome = match probe.take() {
                Some(place) => place.hold(sending).await,
                None => sending.await,
            };
            match outcome {
                Ok(reply) => return Ok(reply),
                Err(error) => route = self.reroute(call, &route, error).await?,
            }
        }
    }

    /// Sends what `route` takes, and finishes the reply.
    async fn follow(&self, call: &Call, route: &Route) -> Result<Envelope> {
        if let Some(steps) = route.translation().and_then(Translation::steps) {
            return steps.run(self).await;
        }
        match route.command(call) {
            Some(command) => self.finish(call, route, self.send(&command).await).await,
            None => Ok(Envelope::for_no_rows(call)),
        }
    }

    /// The route of a checked call. All that this may send is a request for an entity's fields, or for the portal's zones.
    pub(crate) async fn route(&self, call: &Call) -> Result<Route> {
        self.decide(call, Router::decide).await
    }

    async fn decide(
        &self,
        call: &Call,
        decide: fn(&Router, &Call, Instant) -> Result<Decision>,
    ) -> Result<Route> {
        let (began, cache) = (Instant::now(), &self.router.cache);
        loop {
            match decide(&self.router, call, began)? {
                Decision::Ready(route) => return Ok(route),
                Decision::NeedsFields(request) => {
                    cache.fields.store(&request, self.run_checked(&request.call()).await)?;
                }
                Decision::NeedsZones => {
                    let [user, server] = zones::calls();
                    let user = self.run_checked(&user).await;
                    cache.zones.store(user, self.run_checked(&server).await)?;
                }
            }
        }
    }

    /// Another route for a call that did not run on the route `failed`, or else its `error`.
    pub(crate) async fn reroute(&self, call: &Call, failed: &Route, error: Error) -> Result<Route> {
        match failed {
            Route::Classic(_) if self.router.may_retry_natively(call, &error) => {
                Ok(self.router.native(call))
            }
            Route::Native if self.router.may_retry_translated(call, &error) => {
                tracing::debug!(method = call.method, "no such method on REST 3.0; translating");
                self.route(call).await.map_err(|refusal| match refusal.kind() {
                    ErrorKind::NoEquivalent => refusal.with_source(&error),
                    _ => refusal,
                })
            }
            Route::Native if Router::is_default_selection_refused(call, &error) => {
                self.decide(call, Router::decide_without_selection).await
            }
            _ => Err(error),
        }
    }

    /// Sends a routed call as it is, in a request of its own.
    pub(crate) async fn send(&self, call: &Call) -> Result<Envelope> {
        let outgoing = self.outgoing(call).map_err(|error| error.in_call(call))?;
        let outcome = self.connection.send(outgoing).await;
        self.router.note_outcome(call, &outcome);
        outcome
    }

    fn outgoing(&self, call: &Call) -> Result<Outgoing> {
        let outgoing = Outgoing::new(call, &encode::body(call)?);
        match &self.delivery {
            Some(delivery) => delivery.substitute(outgoing),
            None => Ok(outgoing),
        }
    }

    /// Turns the outcome of the route's command into that of `call` itself.
    pub(crate) async fn finish(
        &self,
        call: &Call,
        route: &Route,
        outcome: Result<Envelope>,
    ) -> Result<Envelope> {
        let reply = outcome.map_err(|error| route.error(error))?;
        self.router.note_reply(call, route);
        let Some(translation) = route.translation() else {
            return Ok(route.restore_fields(call, reply));
        };
        if call.effect == Effect::Read {
            return translation.finish(self, reply).await;
        }
        let raw = reply.result.clone();
        let finished = translation.finish(self, reply).await;
        finished.map_err(|error| error.with_may_have_run(true).with_raw_result(&raw))
    }
}

impl ClassicApi for Pipeline {
    fn call<'a>(&'a self, call: &'a Call) -> BoxFuture<'a, Result<Envelope>> {
        self.run_checked(call)
    }

    fn read_all(&self, calls: Vec<Call>) -> BoxFuture<'_, Result<Vec<Envelope>>> {
        Box::pin(async move {
            batch::Run::new(self, calls, Vec::new(), false).finish().await.into_iter().collect()
        })
    }
}
