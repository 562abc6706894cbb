//! What a portal sends to an app: events, and the requests that open its pages. No web framework is assumed.
//!
//! Anyone can forge such a request, so parsing yields an *unverified* value that shows only enough to check it.
//!
//! ```
//! use b24::events::{Change, EventKind, UnverifiedEvent};
//!
//! let body = b"event=ONCRMDEALADD&data[FIELDS][ID]=7&auth[member_id]=m1&auth[application_token]=t0ken";
//! let event = UnverifiedEvent::parse(body)?.verify("t0ken")?;
//! assert!(matches!(event.kind(), EventKind::Crm { change: Change::Added, entity_type_id: 2, id: 7, .. }));
//! # Ok::<(), b24::Error>(())
//! ```

mod form;
mod frame;
mod install;
mod kind;
mod offline;
mod online;
pub mod picker;

pub use self::{
    form::{MAX_BODY_SIZE, parse_form},
    frame::{Frame, UnverifiedFrame},
    kind::{Change, EventKind},
    offline::{Drained, OfflineEvent, OfflineQueue},
    online::{Event, UnverifiedEvent},
};
use crate::json::decode::read;

/// A text of a form, unless it is missing or empty.
fn text(value: &serde_json::Value) -> Option<&str> {
    value.as_str().filter(|text| !text.is_empty())
}
