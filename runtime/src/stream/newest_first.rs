//! Paging backwards by id, as chats do: each page holds the newest rows below the oldest one so far.

use std::cmp::Reverse;

use super::{
    checkpoint::{Mark, Position},
    paged_call::PagedCall,
    pager::{FetchLimit, Flow, Pager, RowBuffer, foreign_position, incomplete, stalled},
    raw_page::RawPage,
};
use crate::{Call, Result, json::decode::read};

/// Without a bound a chat starts at its first unread message, so the first page gets one that is above every id.
const ABOVE_ALL: i64 = 1 << 53;

pub(super) struct NewestFirst {
    call: Call,
    /// The parameter that holds `below`.
    param: String,
    key: String,
    below: i64,
    /// The caller's lower bound. It is applied here, since a portal ignores the upper one beside it.
    above: i64,
}

impl NewestFirst {
    pub(super) fn new(
        paged: &mut PagedCall,
        [below, above]: [String; 2],
        from: &Position,
    ) -> Result<Self> {
        let [given, above] =
            [&below, &above].map(|name| paged.remove(name).as_ref().and_then(read::<i64>));
        let (limit, size) = (paged.paging.limit.clone(), paged.paging.size);
        if let Some(size) = size.filter(|_| !limit.is_empty()) {
            let own = paged.remove(&limit).filter(|own| read::<i64>(own) > Some(0));
            paged.call.params.insert(limit, own.unwrap_or(size.into()));
        }
        let start = match from {
            Position::Start => given.filter(|id| *id > 0).unwrap_or(ABOVE_ALL),
            Position::After(id) => *id,
            _ => return Err(foreign_position()),
        };
        let key = paged.identity().unwrap_or_else(|| "id".to_owned());
        Ok(Self {
            call: paged.call.clone(),
            param: below,
            key,
            below: start,
            above: above.unwrap_or(0),
        })
    }
}

impl Pager for NewestFirst {
    fn ask(&mut self, _: FetchLimit) -> Vec<Call> {
        let mut call = self.call.clone();
        call.params.insert(self.param.clone(), self.below.into());
        vec![call]
    }

    fn accept(
        &mut self,
        page: RawPage,
        _: Vec<Option<RawPage>>,
        buffer: &mut RowBuffer,
    ) -> Result<Flow> {
        if page.is_missing && buffer.position != Position::Start {
            return Err(incomplete("the portal has answered with no list"));
        }
        let mut rows: Vec<_> = page.keys(&self.key)?.into_iter().zip(page.rows).collect();
        rows.sort_by_key(|(id, _)| Reverse(*id));
        let (Some(&(newest, _)), Some(&(oldest, _))) = (rows.first(), rows.last()) else {
            return Ok(Flow::End);
        };
        if newest >= self.below {
            return Err(stalled(&format!("the portal ignores `{}` and repeats rows", self.param)));
        }
        rows.into_iter()
            .filter(|(id, _)| *id > self.above)
            .for_each(|(id, row)| buffer.push(row, Mark::Key(id)));
        self.below = oldest;
        Ok(if oldest.saturating_sub(1) <= self.above { Flow::End } else { Flow::More })
    }
}
