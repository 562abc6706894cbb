//! Fetches a list request by request: routes it, picks its pager, and sends what the pager asks for.

use b24_meta::PagingStyle;

use super::{
    checkpoint::Position,
    cursors::{Cursors, Tail},
    deletion, discover,
    keyset::Keyset,
    newest_first::NewestFirst,
    offsets::Offsets,
    paged_call::{PAGE, PagedCall},
    pager::{FetchLimit, Flow, Pager, RawRow, RowBuffer},
    raw_page::{self, RawPage},
};
use crate::{
    Call, Effect, ErrorKind, Result, check,
    pipeline::{Pipeline, rows::require_shape},
    route::Route,
    wire::{
        batch::{Command, MAX_COMMANDS},
        envelope::Envelope,
    },
};

/// What one request may bring, which bounds a stream's memory.
const MAX_ROWS: u64 = MAX_COMMANDS as u64 * PAGE;
const MAX_BYTES: u64 = 32 << 20;

pub(super) struct PageFetcher {
    pipeline: Pipeline,
    call: Call,
    buffer: RowBuffer,
    /// Both are missing before the first request, and the pages again after a change of route.
    route: Option<Route>,
    pages: Option<Pages>,
    /// The most commands that a request may hold. It is halved when the portal fails under them, and recovers slowly.
    width: usize,
    bytes_per_row: u64,
    /// Since the last row, the list has turned empty and the portal has then shown that it answers truly.
    was_emptied: bool,
}

/// The call that goes out on a route, and what pages it.
struct Pages {
    paged: PagedCall,
    pager: Box<dyn Pager>,
}

impl Pages {
    /// A translation filters and sorts such a list itself, so it must see the rows before the pager does.
    fn comes_whole(&self) -> bool {
        self.paged.call.spec.paging.style == Some(PagingStyle::None)
    }
}

/// The rows of one request, and what comes after them.
pub(super) struct Fetched {
    pub rows: Vec<RawRow>,
    /// Keys of the rows that were selected for the stream's own use.
    pub hidden: Vec<String>,
    pub flow: Result<Flow>,
    pub remaining: Option<u64>,
}

impl PageFetcher {
    pub(super) fn new(pipeline: Pipeline, call: Call, position: Position) -> Self {
        let buffer = RowBuffer { rows: Vec::new(), position };
        let (route, pages) = (None, None);
        Self {
            pipeline,
            call,
            buffer,
            route,
            pages,
            width: MAX_COMMANDS,
            bytes_per_row: 1,
            was_emptied: false,
        }
    }

    /// Makes the next request, for no more than about `wanted` rows.
    pub(super) async fn fetch(&mut self, wanted: u64) -> Fetched {
        let mut flow = self.advance(wanted).await;
        let mut rows = std::mem::take(&mut self.buffer.rows);
        self.was_emptied &= rows.is_empty();
        if let Err(error) = self.finish(&mut rows).await {
            (rows, flow) = (Vec::new(), Err(error));
        }
        if let Ok(Flow::Emptied(id)) = flow {
            flow = self.after_emptying(id).await;
        }
        let bytes: usize = rows.iter().map(|row| row.json.len()).sum();
        self.bytes_per_row = self.bytes_per_row.max((bytes / rows.len().max(1)) as u64);
        let remaining = self.pages.as_ref().and_then(|pages| pages.pager.remaining());
        // Classic methods send the id whether or not it is selected.
        let paged = self.pages.iter().map(|pages| &pages.paged).filter(|paged| !paged.is_classic());
        let hidden = paged
            .flat_map(|paged| &paged.added)
            .chain(&self.call.query.checked_keys)
            .cloned()
            .collect();
        let flow = flow.map_err(|error| self.pipeline.connection.mask(error.in_call(&self.call)));
        Fetched { rows, hidden, flow, remaining }
    }

    /// A portal that answers truly now may not have done so a moment ago, so the list ends only if it is empty again.
    async fn after_emptying(&mut self, id: Option<i64>) -> Result<Flow> {
        let Some(Pages { paged, .. }) = &self.pages else { return Ok(Flow::End) };
        deletion::confirm(&self.pipeline, &self.call, paged, id).await?;
        Ok(if std::mem::replace(&mut self.was_emptied, true) { Flow::End } else { Flow::More })
    }

    async fn advance(&mut self, wanted: u64) -> Result<Flow> {
        let route = match self.route.take() {
            Some(route) => route,
            None => self.first_route().await?,
        };
        let outcome = match self.pages.take() {
            None => self.begin(&route).await,
            Some(mut pages) => {
                let outcome = self.next_pages(&route, &mut pages, wanted).await;
                self.pages = Some(pages);
                outcome
            }
        };
        let route = self.route.insert(route);
        let Err(error) = outcome else { return outcome };
        *route = self.pipeline.reroute(&self.call, route, route.error(error)).await?;
        self.pages = None;
        Ok(Flow::More)
    }

    async fn first_route(&mut self) -> Result<Route> {
        let call = &mut self.call;
        check::standalone(call)?;
        if call.effect == Effect::Write && !call.spec.returns_rows && !call.spec.params.is_empty() {
            return Err(raw_page::not_a_list());
        }
        self.pipeline.prepare_row_check(call);
        self.pipeline.route(call).await
    }

    /// Picks the pager. Only a method whose paging is unknown costs a request here.
    async fn begin(&mut self, route: &Route) -> Result<Flow> {
        let Some(sent) = route.call(&self.call) else { return Ok(Flow::End) };
        let mut paged = PagedCall::new(&self.call, sent.into_owned())?;
        let position = &self.buffer.position;
        let first = match paged.paging.style {
            None => Some(discover::paging(&self.pipeline, &mut paged, position).await?),
            _ => None,
        };
        let first = discover::key(&self.pipeline, &mut paged, position, first).await?;
        let (added, bounds) = (paged.added.len(), paged.paging.bounds.clone());
        // Such a list's first page depends on what the user has read.
        let mut first = first.filter(|_| bounds.is_none());
        let pager: Box<dyn Pager> = match paged.paging.style {
            Some(PagingStyle::Before) if let Some(bounds) = bounds => {
                Box::new(NewestFirst::new(&mut paged, bounds, position)?)
            }
            Some(PagingStyle::Offset | PagingStyle::Start | PagingStyle::Pages) => {
                match Keyset::new(&mut paged, position)? {
                    Some(mut keyset) => {
                        if let Some(sample) = first.take() {
                            keyset.learn_from(&sample);
                        }
                        Box::new(keyset)
                    }
                    None => Box::new(Offsets::new(&mut paged, position)?),
                }
            }
            Some(PagingStyle::Tail) => Box::new(Tail::new(&mut paged, position)?),
            _ => Box::new(Cursors::new(&paged, position)?),
        };
        // Methods differ in how they round a `start`, so the pager must ask for that page itself.
        let is_placed = paged.skip == 0 || paged.paging.style != Some(PagingStyle::Start);
        let first = first
            .filter(|_| *position == Position::Start && paged.added.len() == added && is_placed);
        let pages = self.pages.insert(Pages { paged, pager });
        let Some(first) = first else { return Ok(Flow::More) };
        pages.pager.ask(FetchLimit::ONE_PAGE);
        pages.pager.accept(first, Vec::new(), &mut self.buffer)
    }

    async fn next_pages(&mut self, route: &Route, pages: &mut Pages, wanted: u64) -> Result<Flow> {
        let rows = wanted.min(MAX_ROWS).min(MAX_BYTES / self.bytes_per_row);
        let calls = pages.pager.ask(FetchLimit { commands: self.width, rows });
        let mut replies = self.send_together(&calls).await?.into_iter();
        // Alone, a page is retried and waited for like any call, and its error is its own.
        let first = match replies.next().flatten() {
            Some(reply) => reply,
            None => {
                replies = Vec::new().into_iter();
                self.pipeline.send(&calls[0]).await?
            }
        };
        let PagedCall { at, paging, skip, .. } = &pages.paged;
        let with_beside = paging.key.is_none() || paging.style == Some(PagingStyle::Tail);
        let read = |reply| {
            require_shape(&calls[0], &reply)?;
            RawPage::read(&route.restore_fields(&self.call, reply), at, with_beside)
        };
        let mut first = read(first)?;
        if let Some(translation) = route.translation().filter(|_| pages.comes_whole()) {
            let classic: Vec<&str> = first.rows.iter().map(String::as_str).collect();
            first.rows = translation.finish_rows(&self.pipeline, &classic).await?;
            first.rows.drain(..first.len().min(*skip) as usize);
        }
        let others = replies.map(|reply| read(reply?).ok()).collect();
        pages.pager.accept(first, others, &mut self.buffer)
    }

    /// The replies to the calls in one batch, or none if the first had better go alone.
    async fn send_together(&mut self, calls: &[Call]) -> Result<Vec<Option<Envelope>>> {
        use ErrorKind::{OperatingLimit, RateLimited, Transport, Unauthorized, Unavailable};
        if calls.len() < 2 {
            return Ok(Vec::new());
        }
        let Some(commands) = calls.iter().map(Command::new).collect::<Option<Vec<_>>>() else {
            self.width = 1;
            return Ok(Vec::new());
        };
        let Pipeline { connection, router, .. } = &self.pipeline;
        let error = match connection.send_commands(&commands, true).await {
            Ok(outcomes) => {
                self.width = (self.width + 2).min(MAX_COMMANDS);
                return Ok(outcomes.into_iter().map(|outcome| outcome?.ok()).collect());
            }
            Err(error) => error,
        };
        router.note_failure(&calls[0], &error);
        if matches!(
            error.kind(),
            OperatingLimit | RateLimited | Transport | Unauthorized | Unavailable
        ) || router.may_retry_translated(&calls[0], &error)
        {
            return Err(error);
        }
        tracing::debug!(%error, "a batch of pages failed; asking for fewer at a time");
        self.width = if calls.len() > 2 { calls.len() / 2 } else { self.width / 2 }.max(1);
        Ok(Vec::new())
    }

    /// Gives rows the form that the caller's own request would have got, and holds them against its filter.
    async fn finish(&self, rows: &mut Vec<RawRow>) -> Result<()> {
        let (Some(route), Some(pages)) = (&self.route, &self.pages) else { return Ok(()) };
        if let Some(translation) = route.translation().filter(|_| !pages.comes_whole()) {
            let classic: Vec<&str> = rows.iter().map(|row| row.json.as_str()).collect();
            let finished = translation.finish_rows(&self.pipeline, &classic).await?;
            rows.iter_mut().zip(finished).for_each(|(row, json)| row.json = json);
        }
        if !rows.is_empty()
            && let Some(check) = self.pipeline.row_check(&self.call)
        {
            let kept: Vec<bool> =
                rows.iter().map(|row| check.row(&row.json)).collect::<Result<_>>()?;
            let mut kept = kept.into_iter();
            rows.retain(|_| kept.next() == Some(true));
        }
        Ok(())
    }
}
