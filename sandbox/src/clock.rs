use std::time::Duration;

use jiff::Timestamp;
use jiff::tz::{self, Offset};
use serde_json::{Value, json};
use tokio::time::Instant;

/// The portal's zone. It is not UTC, so that a client which ignores offsets is caught.
pub(crate) const ZONE: Offset = tz::offset(3);

/// When a row that a test inserted was created, unless it says otherwise.
pub(crate) const LONG_AGO: &str = "2026-01-01T09:00:00+03:00";

/// Wall time that advances with Tokio's clock, paused or not.
pub(crate) struct Clock {
    started: Instant,
    wall: Timestamp,
}

impl Clock {
    pub(crate) fn starting_at(wall: Timestamp) -> Self {
        Self { started: Instant::now(), wall }
    }

    pub(crate) fn elapsed(&self) -> Duration {
        Instant::now().saturating_duration_since(self.started)
    }

    pub(crate) fn now(&self) -> Timestamp {
        self.wall.checked_add(self.elapsed()).unwrap_or(Timestamp::MAX)
    }

    pub(crate) fn now_text(&self) -> String {
        format(self.now())
    }

    /// A reply's `time`, whose start is cut to whole seconds.
    pub(crate) fn report(&self) -> Value {
        let now = self.now();
        let fraction = f64::from(now.subsec_microsecond()) / 1e6;
        let date = format(now);
        json!({
            "start": now.as_second(),
            "finish": now.as_second() as f64 + fraction,
            "duration": fraction,
            "processing": 0,
            "date_start": date,
            "date_finish": date,
        })
    }
}

pub(crate) fn format(time: Timestamp) -> String {
    format!("{:.0}", time.display_with_offset(ZONE))
}
