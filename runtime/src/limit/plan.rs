use std::{str::FromStr, time::Duration};

use crate::Error;

/// The limits of a portal. Start from a preset; the default is [`standard`](Self::standard).
///
/// It parses from `standard`, `enterprise` and `self-hosted`.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Plan {
    pub(super) bucket: Option<Size>,
    pub(super) operating_ceiling: Duration,
    pub(crate) cut_off: Option<Duration>,
    pub(super) honours_keys: bool,
}

/// How many requests a bucket holds, and how many drain in a second.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Size {
    pub capacity: u32,
    pub rate: f64,
}

impl Plan {
    /// A cloud portal below Enterprise: 50 requests at once, then 2 a second.
    pub fn standard() -> Self {
        Self::self_hosted().bucket(50, 2.0).cut_off(Duration::from_secs(60))
    }

    /// A cloud portal on Enterprise: 250 requests at once, then 5 a second.
    pub fn enterprise() -> Self {
        Self::standard().bucket(250, 5.0)
    }

    /// No pacing, and no known [`cut_off`](Self::cut_off). Operating time is followed if the portal reports it.
    pub fn self_hosted() -> Self {
        Self {
            bucket: None,
            operating_ceiling: Duration::from_secs(420),
            cut_off: None,
            honours_keys: false,
        }
    }

    /// Paces to a bucket that holds `capacity` requests and drains `per_second`.
    pub fn bucket(mut self, capacity: u32, per_second: f64) -> Self {
        self.bucket = Some(Size { capacity, rate: per_second });
        self
    }

    /// The operating time that one method may use in ten minutes. Portals do not report it; the default is 420 seconds.
    pub fn operating_ceiling(mut self, ceiling: Duration) -> Self {
        self.operating_ceiling = ceiling;
        self
    }

    /// How long the portal lets a request run: 60 seconds in the cloud.
    ///
    /// A write of unknown fate is resent only after this long, and never where it is not known.
    pub fn cut_off(mut self, cut_off: Duration) -> Self {
        self.cut_off = Some(cut_off);
        self
    }

    /// Vouches that the portal honours `Idempotency-Key`, which a client otherwise learns from its first 3.0 write.
    ///
    /// If that is untrue, a write can run twice.
    pub fn honours_idempotency_keys(mut self) -> Self {
        self.honours_keys = true;
        self
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        let usable = |size: Size| size.capacity > 0 && (0.001..=1e6).contains(&size.rate);
        if !self.bucket.is_none_or(usable) {
            return Err(Error::config(
                "a bucket holds at least 1 request and drains 0.001 to 1000000 a second; for no pacing use `Plan::self_hosted`",
            ));
        }
        if self.operating_ceiling.is_zero() {
            return Err(Error::config("the operating ceiling must be above zero"));
        }
        Ok(())
    }
}

impl Default for Plan {
    fn default() -> Self {
        Self::standard()
    }
}

impl FromStr for Plan {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match name.to_ascii_lowercase().as_str() {
            "standard" => Ok(Self::standard()),
            "enterprise" => Ok(Self::enterprise()),
            "self-hosted" => Ok(Self::self_hosted()),
            _ => Err(Error::config("the plans are `standard`, `enterprise` and `self-hosted`")),
        }
    }
}
