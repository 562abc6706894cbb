//! Conversions between [`jiff`]'s types, which replies hold, and `chrono`'s. They need the feature `chrono`.
//!
//! Setters and filters take `chrono`'s values as they are.
//!
//! ```
//! use b24::chrono::{ToChrono, ToJiff};
//!
//! let deadline: b24::jiff::Timestamp = "2026-03-01T09:00:00Z".parse()?;
//! assert_eq!(deadline.to_chrono().to_string(), "2026-03-01 09:00:00 UTC");
//! assert_eq!(deadline.to_chrono().to_jiff(), Some(deadline));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use chrono::{DateTime, Datelike, NaiveDate, NaiveDateTime, TimeDelta, TimeZone, Utc};
use jiff::{Timestamp, civil, tz::Offset};

use crate::{
    Arg,
    json::{
        encode::{Encode, Form},
        invalid::{Encoded, Invalid},
    },
};

mod sealed {
    pub trait Sealed {}
}

/// A `jiff` value as `chrono`'s, whose range holds all of `jiff`'s.
pub trait ToChrono: sealed::Sealed {
    /// The `chrono` type.
    type Chrono;

    /// The same instant, date or wall-clock time.
    fn to_chrono(&self) -> Self::Chrono;
}

/// A `chrono` value as `jiff`'s.
pub trait ToJiff: sealed::Sealed {
    /// The `jiff` type.
    type Jiff;

    /// The same instant, date or wall-clock time, unless its year is beyond ±9999. A leap second counts as the one before.
    fn to_jiff(&self) -> Option<Self::Jiff>;
}

impl sealed::Sealed for Timestamp {}
impl sealed::Sealed for civil::Date {}
impl sealed::Sealed for civil::DateTime {}
impl<Tz: TimeZone> sealed::Sealed for DateTime<Tz> {}
impl sealed::Sealed for NaiveDate {}
impl sealed::Sealed for NaiveDateTime {}

impl ToChrono for Timestamp {
    type Chrono = DateTime<Utc>;

    fn to_chrono(&self) -> DateTime<Utc> {
        Offset::UTC.to_datetime(*self).to_chrono().and_utc()
    }
}

impl ToChrono for civil::DateTime {
    type Chrono = NaiveDateTime;

    fn to_chrono(&self) -> NaiveDateTime {
        let since_epoch = self.duration_since(civil::date(1970, 1, 1).into());
        DateTime::UNIX_EPOCH.naive_utc()
            + TimeDelta::seconds(since_epoch.as_secs())
            + TimeDelta::nanoseconds(since_epoch.subsec_nanos().into())
    }
}

impl ToChrono for civil::Date {
    type Chrono = NaiveDate;

    fn to_chrono(&self) -> NaiveDate {
        civil::DateTime::from(*self).to_chrono().date()
    }
}

impl<Tz: TimeZone> ToJiff for DateTime<Tz> {
    type Jiff = Timestamp;

    fn to_jiff(&self) -> Option<Timestamp> {
        Offset::UTC.to_timestamp(self.naive_utc().to_jiff()?).ok()
    }
}

impl ToJiff for NaiveDateTime {
    type Jiff = civil::DateTime;

    fn to_jiff(&self) -> Option<civil::DateTime> {
        let seconds = chrono::Timelike::num_seconds_from_midnight(&self.time());
        let nanoseconds = chrono::Timelike::nanosecond(self) % 1_000_000_000;
        let time = std::time::Duration::new(seconds.into(), nanoseconds);
        civil::DateTime::from(self.date().to_jiff()?).checked_add(time).ok()
    }
}

impl ToJiff for NaiveDate {
    type Jiff = civil::Date;

    fn to_jiff(&self) -> Option<civil::Date> {
        let (month, day) = (self.month().try_into().ok()?, self.day().try_into().ok()?);
        civil::Date::new(self.year().try_into().ok()?, month, day).ok()
    }
}

macro_rules! args {
    ($([$($generics:tt)*] $given:ty as $wanted:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)* N> Arg<$wanted, N> for $given {
            fn into_json(self, form: Form) -> Encoded {
                let too_far = || Err(Invalid::new("the year is beyond 9999"));
                self.to_jiff().map_or_else(too_far, |value| value.encode(form))
            }
        }
    )*};
}

args! {
    [Tz: TimeZone,] DateTime<Tz> as Timestamp;
    [Tz: TimeZone,] &DateTime<Tz> as Timestamp;
    [] NaiveDateTime as civil::DateTime;
    [] &NaiveDateTime as civil::DateTime;
    [] NaiveDate as civil::Date;
    [] &NaiveDate as civil::Date;
}
