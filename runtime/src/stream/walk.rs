//! Fetches a list request by request: routes it, picks its pager, and carries what the pager asks for.

use super::{
    checkpoint::Position,
    cursors::{Cursors, Tail},
    discover,
    keyset::Keyset,
    listing::{Listing, PAGE},
    offsets::Offsets,
    pager::{Budget, Flow, Harvest, Pager, Row},
    sheet::{self, Sheet},
};
use crate::{
    Call, Client, Effect, ErrorKind, Result,
    batch::command::{Command, MAX_COMMANDS},
    fallback::{Plan, Translation, twins},
    query::node::Node,
    wire::{check, envelope::Envelope},
};
use b24_meta::PagingStyle;

/// What one request may bring, which bounds a stream's memory.
const MAX_ROWS: u64 = MAX_COMMANDS as u64 * PAGE;
const MAX_BYTES: u64 = 32 << 20;

pub(super) struct Walk {
    client: Client,
    call: Call,
    harvest: Harvest,
    route: Option<Route>,
    /// The most commands that a request may hold. It is halved when the portal fails under them, and recovers slowly.
    width: usize,
    bytes_per_row: u64,
}

struct Route {
    listing: Listing,
    pager: Box<dyn Pager>,
    translation: Option<Box<Translation>>,
}

impl Route {
    /// A translation filters and sorts such a list itself, so it must see the rows before the pager does.
    fn comes_whole(&self) -> bool {
        self.listing.call.spec.paging.style == Some(PagingStyle::None)
    }
}

/// The rows of one request, and what comes after them.
pub(super) struct Round {
    pub rows: Vec<Row>,
    pub flow: Result<Flow>,
    pub remaining: Option<u64>,
}

impl Walk {
    pub(super) fn new(client: Client, call: Call, position: Position) -> Self {
        let harvest = Harvest { rows: Vec::new(), position };
        Self { client, call, harvest, route: None, width: MAX_COMMANDS, bytes_per_row: 1 }
    }

    /// Makes the next request, for no more than about `wanted` rows.
    pub(super) async fn round(&mut self, wanted: u64) -> Round {
        let mut flow = self.advance(wanted).await;
        let mut rows = std::mem::take(&mut self.harvest.rows);
        if let Err(error) = self.restore(&mut rows).await {
            (rows, flow) = (Vec::new(), Err(error));
        }
        let bytes: usize = rows.iter().map(|row| row.json.len()).sum();
        self.bytes_per_row = self.bytes_per_row.max((bytes / rows.len().max(1)) as u64);
        let remaining = self.route.as_ref().and_then(|route| route.pager.remaining());
        Round { rows, flow: flow.map_err(|error| self.call.blame(error)), remaining }
    }

    async fn advance(&mut self, wanted: u64) -> Result<Flow> {
        let outcome = match self.route.take() {
            None => self.begin().await,
            Some(mut route) => {
                let outcome = self.fetch(&mut route, wanted).await;
                self.route = Some(route);
                outcome
            }
        };
        match (outcome, self.route.as_ref().and_then(|route| route.translation.as_ref())) {
            (Err(error), Some(translation)) => Err(translation.error(error)),
            (Err(error), None) if self.client.learn_missing(&self.call, &error) => {
                self.route = None;
                Ok(Flow::More)
            }
            (outcome, _) => outcome,
        }
    }

    /// Sets up the route. Only a method whose paging is unknown costs a request here.
    async fn begin(&mut self) -> Result<Flow> {
        let call = &self.call;
        check::values(call).and_then(|()| check::standalone(call))?;
        if call.effect == Effect::Write && !call.spec.returns_rows && !call.spec.params.is_empty() {
            return Err(sheet::not_a_list());
        }
        self.client.mention_successor(call);
        if call.query.filter == Node::False {
            return Ok(Flow::End);
        }
        let (sent, translation) = match self.client.plan(call).await? {
            Plan::Native => (twins::widen(call).into_owned(), None),
            Plan::Classic(translation) => (translation.call().clone(), Some(translation)),
        };
        if sent.query.filter == Node::False {
            return Ok(Flow::End);
        }
        let mut listing = Listing::new(call, sent)?;
        let position = &self.harvest.position;
        let first = match listing.paging.style {
            None => Some(discover::paging(&self.client, &mut listing, position).await?),
            _ => None,
        };
        let pager: Box<dyn Pager> = match listing.paging.style {
            Some(PagingStyle::Offset | PagingStyle::Start | PagingStyle::Pages) => {
                match Keyset::new(&mut listing, position)? {
                    Some(keyset) => Box::new(keyset),
                    None => Box::new(Offsets::new(&mut listing, position)?),
                }
            }
            Some(PagingStyle::Tail) => Box::new(Tail::new(&mut listing, position)?),
            _ => Box::new(Cursors::new(&listing, position)?),
        };
        // Methods differ in how they round a `start`, so the pager must ask for that page itself.
        let is_placed = listing.skip == 0 || listing.paging.style != Some(PagingStyle::Start);
        let first =
            first.filter(|_| *position == Position::Start && listing.added.is_empty() && is_placed);
        let route = self.route.insert(Route { listing, pager, translation });
        let Some(first) = first else { return Ok(Flow::More) };
        route.pager.ask(Budget::ONE_PAGE);
        route.pager.absorb(first, Vec::new(), &mut self.harvest)
    }

    async fn fetch(&mut self, route: &mut Route, wanted: u64) -> Result<Flow> {
        let rows = wanted.min(MAX_ROWS).min(MAX_BYTES / self.bytes_per_row);
        let calls = route.pager.ask(Budget { commands: self.width, rows });
        let mut replies = self.send_together(&calls).await?.into_iter();
        // Alone, a page is retried and waited for like any call, and its error is its own.
        let first = match replies.next().flatten() {
            Some(reply) => reply,
            None => {
                replies = Vec::new().into_iter();
                self.client.perform(&calls[0]).await?
            }
        };
        let Listing { at, paging, .. } = &route.listing;
        let read = |mut reply| {
            if route.translation.is_none() {
                reply = twins::fill(&self.call, reply);
            }
            Sheet::read(&reply, at, paging.key.is_none() || paging.style == Some(PagingStyle::Tail))
        };
        let mut first = read(first)?;
        if let Some(translation) = route.translation.as_ref().filter(|_| route.comes_whole()) {
            first.rows = translate(&self.client, translation, first.rows.iter()).await?;
            first.rows.drain(..route.listing.skip.min(first.len()) as usize);
        }
        let others = replies.map(|reply| read(reply?).ok()).collect();
        route.pager.absorb(first, others, &mut self.harvest)
    }

    /// The replies to the calls in one batch, or none if the first had better go alone.
    async fn send_together(&mut self, calls: &[Call]) -> Result<Vec<Option<Envelope>>> {
        if calls.len() < 2 {
            return Ok(Vec::new());
        }
        let Some(commands) = calls.iter().map(Command::of).collect::<Option<Vec<_>>>() else {
            self.width = 1;
            return Ok(Vec::new());
        };
        use ErrorKind::{OperatingLimit, RateLimited, Transport, Unauthorized, Unavailable};
        match self.client.send_commands(&commands, true).await {
            Ok(answers) => {
                self.width = (self.width + 2).min(MAX_COMMANDS);
                Ok(answers.into_iter().map(|answer| answer?.ok()).collect())
            }
            Err(error)
                if matches!(
                    error.kind(),
                    OperatingLimit | RateLimited | Transport | Unauthorized | Unavailable
                ) || self.client.learn_missing(&self.call, &error) =>
            {
                Err(error)
            }
            Err(error) => {
                tracing::debug!(%error, "a batch of pages failed; asking for fewer at a time");
                self.width = if calls.len() > 2 { calls.len() / 2 } else { self.width / 2 };
                self.width = self.width.max(1);
                Ok(Vec::new())
            }
        }
    }

    /// Gives rows the form that the caller's own request would have got.
    async fn restore(&self, rows: &mut [Row]) -> Result<()> {
        let Some(route @ Route { listing, translation, .. }) = &self.route else { return Ok(()) };
        if let Some(translation) = translation.as_ref().filter(|_| !route.comes_whole()) {
            let classic = rows.iter().map(|row| &row.json);
            let restored = translate(&self.client, translation, classic).await?;
            rows.iter_mut().zip(restored).for_each(|(row, json)| row.json = json);
        }
        // Classic methods send the id whether or not it is selected.
        if !listing.is_classic() && !listing.added.is_empty() {
            rows.iter_mut().for_each(|row| row.json = sheet::without(&row.json, &listing.added));
        }
        Ok(())
    }
}

async fn translate(
    client: &Client,
    translation: &Translation,
    rows: impl Iterator<Item = &String>,
) -> Result<Vec<String>> {
    let rows: Vec<&str> = rows.map(String::as_str).collect();
    if rows.is_empty() { Ok(Vec::new()) } else { translation.finish_rows(client, &rows).await }
}
