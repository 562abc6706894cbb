//! Dates and times as portals write them.

use jiff::{
    SignedDuration, Timestamp,
    civil::{Date, DateTime},
    tz::Offset,
};

use crate::json::{
    decode::{Decode, Decoded, parse_integer, parsed},
    encode::{Encode, Form},
    invalid::Encoded,
    reader::Reader,
};

/// When the year 9999 ends in the last zone.
const LAST_SECOND: i64 = 253_402_343_999;

fn parse_local(text: &str) -> Option<DateTime> {
    // An offset would be dropped in silence.
    if text.parse::<Timestamp>().is_ok() {
        return None;
    }
    let dotted = || DateTime::strptime("%d.%m.%Y %H:%M:%S", text).ok();
    let dotted_date = || Date::strptime("%d.%m.%Y", text).ok().map(DateTime::from);
    text.parse().ok().or_else(dotted).or_else(dotted_date)
}

/// The classic API sends a date as midnight UTC in the server's zone, give or take summer time, and some modules
/// as local midnight.
pub(crate) fn parse_date(text: &str) -> Option<Date> {
    let Ok(instant) = text.parse::<Timestamp>() else {
        return parse_local(text).map(DateTime::date);
    };
    match text.get(..19).and_then(|local| local.strip_suffix("T00:00:00")) {
        Some(date) => date.parse().ok(),
        None => {
            let noon = instant.checked_add(SignedDuration::from_hours(12)).unwrap_or(instant);
            Some(Offset::UTC.to_datetime(noon).date())
        }
    }
}

/// Whether `text` is the zero date of MySQL, as it or PHP prints it. It stands for no date.
fn is_zero_date(text: &str) -> bool {
    text.starts_with("0000-00-00") || text.starts_with("-0001-11-30")
}

/// Reads the one form that portals write, `2026-02-03T04:05:06+03:00`, in a third of the time that a general parser takes.
pub(crate) fn parse_usual(text: &str) -> Option<Timestamp> {
    let text: &[u8; 25] = text.as_bytes().try_into().ok()?;
    let pair = |at: usize| {
        let (tens, ones) = (text[at].wrapping_sub(b'0'), text[at + 1].wrapping_sub(b'0'));
        (tens < 10 && ones < 10).then(|| (tens * 10 + ones).cast_signed())
    };
    let sign = match &[text[4], text[7], text[10], text[13], text[16], text[19], text[22]] {
        b"--T::+:" => 1,
        b"--T::-:" => -1,
        _ => return None,
    };
    let year = i16::from(pair(0)?) * 100 + i16::from(pair(2)?);
    let local = DateTime::new(year, pair(5)?, pair(8)?, pair(11)?, pair(14)?, pair(17)?, 0).ok()?;
    let minutes = i32::from(pair(20)?) * 60 + i32::from(pair(23).filter(|minutes| *minutes < 60)?);
    Offset::from_seconds(sign * minutes * 60).ok()?.to_timestamp(local).ok()
}

/// `None` if `text` is not an instant, and `Some(None)` if it stands for none.
pub(crate) fn parse_instant(text: &str) -> Option<Option<Timestamp>> {
    match parse_usual(text).map_or_else(|| text.parse(), Ok) {
        Ok(instant) => Some(Some(instant)),
        Err(_) if is_zero_date(text) => Some(None),
        Err(_) => match parse_integer(text) {
            Some(0) => Some(None),
            Some(seconds) if (Timestamp::MAX.as_second()..=LAST_SECOND).contains(&seconds) => {
                Some(Some(Timestamp::MAX))
            }
            Some(seconds) => Timestamp::from_second(seconds).ok().map(Some),
            // Portals write "never" as the last day of 9999, which is past the end of `Timestamp`.
            None => {
                let earlier = format!("9998-12-3{}", text.strip_prefix("9999-12-3")?);
                earlier.parse::<Timestamp>().ok().map(|_| Some(Timestamp::MAX))
            }
        },
    }
}

impl Decode for Timestamp {
    fn decode(json: &mut Reader<'_>) -> Decoded<Self> {
        parsed(json, "a date and time with an offset", parse_instant).map(Option::flatten)
    }
}

impl Decode for Date {
    fn decode(json: &mut Reader<'_>) -> Decoded<Self> {
        let read =
            |text: &str| if is_zero_date(text) { Some(None) } else { parse_date(text).map(Some) };
        parsed(json, "a date", read).map(Option::flatten)
    }
}

impl Decode for DateTime {
    /// A field that has no zone on some portals has one on others; its wall-clock time is the same.
    fn decode(json: &mut Reader<'_>) -> Decoded<Self> {
        let read = |text: &str| match is_zero_date(text) {
            true => Some(None),
            false => parse_local(text).or_else(|| parse_local(text.get(..19)?)).map(Some),
        };
        parsed(json, "a date and time", read).map(Option::flatten)
    }
}

impl Encode for Timestamp {
    /// Portals refuse fractions of a second, and keep none.
    fn encode(&self, form: Form) -> Encoded {
        Ok(match form {
            Form::Stored => self.to_string().into(),
            Form::Unix => self.as_second().into(),
            _ => format!("{:.0}+00:00", Offset::UTC.to_datetime(*self)).into(),
        })
    }
}

impl Encode for Date {
    fn encode(&self, _: Form) -> Encoded {
        Ok(self.to_string().into())
    }
}

impl Encode for DateTime {
    fn encode(&self, _: Form) -> Encoded {
        Ok(format!("{self:.0}").replace('T', " ").into())
    }
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;

    #[test]
    fn a_date_is_the_same_day_in_every_zone() {
        for text in [
            "2025-03-14",
            "14.03.2025",
            "2025-03-14T03:00:00+03:00",
            "2025-03-13T19:00:00-05:00",
            "2025-03-13T18:00:00-05:00",
            "2025-03-14T00:00:00+13:00",
        ] {
            assert_eq!(parse_date(text), Some(date(2025, 3, 14)), "{text}");
        }
        assert_eq!(parse_date("03/04/2025"), None);
    }

    proptest::proptest! {
        #[test]
        fn the_usual_form_reads_as_the_general_parser_reads_it(
            text in "[0-9]{4}-[01][0-9]-[0-3][0-9]T[0-2][0-9]:[0-5/][0-9]:[0-5][0-9:][+-][0-2][0-9]:[0-6][0-9]",
        ) {
            proptest::prop_assert_eq!(parse_usual(&text), text.parse().ok());
        }
    }

    #[test]
    fn a_timestamp_is_sent_in_whole_seconds() {
        let instant: Timestamp = "2026-02-03T04:05:06.999+03:00".parse().unwrap();
        assert_eq!(instant.encode(Form::Plain).unwrap(), "2026-02-03T01:05:06+00:00");
    }
}
