//! Compares text as some database might: with or without regard to case, accents and outer spaces.
//!
//! No table of collations is kept. A character whose equivalents are not known here may stand for any letters or none, so
//! two texts differ for certain only where their other characters do.

use std::collections::HashSet;

use super::{Meaning, Verdict, operand::Orders};
use crate::json::decode::parse_bool;

/// How many pairs of places are tried before two texts count as possibly alike.
const MAX_STEPS: usize = 1 << 18;

#[derive(Clone, Copy, PartialEq)]
enum Unit {
    /// A character, in the form that all its equivalents share.
    Known(char),
    /// It may equal up to two letters, as `ß` equals `ss`, or be ignored.
    Unknown,
    /// A pattern's `_`.
    AnyOne,
    /// A pattern's `%`.
    AnyRun,
}

fn unit(character: char) -> Unit {
    match character.to_lowercase().next().unwrap_or(character) {
        'ё' => Unit::Known('е'),
        'й' => Unit::Known('и'),
        'ї' => Unit::Known('і'),
        // Some methods add or strip a backslash.
        '\\' => Unit::Unknown,
        known @ (' '..='~'
        | 'а'..='я'
        | 'і'
        | 'є'
        | '\u{4e00}'..='\u{9fff}'
        | '\u{ac00}'..='\u{d7a3}') => Unit::Known(known),
        _ => Unit::Unknown,
    }
}

fn pattern_unit(character: char) -> Unit {
    match character {
        '%' => Unit::AnyRun,
        '_' => Unit::AnyOne,
        other => unit(other),
    }
}

/// Whether some collation could find that `text` fits `pattern`.
fn may_fit(text: &str, pattern: impl Iterator<Item = Unit>) -> bool {
    // Some methods show text escaped for HTML, and compare it as it is stored.
    if ["&amp;", "&quot;", "&lt;", "&gt;", "&#"].iter().any(|escape| text.contains(escape)) {
        return true;
    }
    let (text, pattern): (Vec<_>, Vec<_>) = (text.chars().map(unit).collect(), pattern.collect());
    // How many of the next units an unknown character can stand for.
    let letters = |units: &[Unit]| {
        let is_letter =
            |unit: &&Unit| matches!(unit, Unit::Unknown | Unit::Known('a'..='z' | 'а'..='я'));
        units.iter().take(2).take_while(is_letter).count().max(units.len().min(1))
    };
    let (mut open, mut tried) = (vec![(0, 0)], HashSet::new());
    while let Some(place @ (t, p)) = open.pop() {
        if place == (text.len(), pattern.len()) || tried.len() > MAX_STEPS {
            return true;
        }
        if !tried.insert(place) {
            continue;
        }
        match (text.get(t), pattern.get(p)) {
            (rest, Some(Unit::AnyRun)) => {
                open.extend(rest.map(|_| (t + 1, p)).into_iter().chain([(t, p + 1)]))
            }
            (_, Some(Unit::Unknown)) => {
                open.extend((0..=letters(&text[t..])).map(|n| (t + n, p + 1)))
            }
            (Some(Unit::Unknown), _) => {
                open.extend((0..=letters(&pattern[p..])).map(|n| (t + 1, p + n)))
            }
            (Some(own), Some(wanted)) if own == wanted || *wanted == Unit::AnyOne => {
                open.push((t + 1, p + 1))
            }
            _ => {}
        }
    }
    false
}

/// How the stored `text` may compare with `operand`.
pub(super) fn orders(text: &str, operand: &str) -> Orders {
    if text == operand {
        return Orders::EQUAL;
    }
    // A field that is typed as text may be a number, a flag or a date in the database.
    let numbers = text.parse::<f64>().ok().zip(operand.parse::<f64>().ok());
    let by_number = numbers.and_then(|(text, operand)| text.partial_cmp(&operand));
    let is_same_flag = parse_bool(text).is_some() && parse_bool(text) == parse_bool(operand);
    if is_same_flag
        || starts_with_date(text) && starts_with_date(operand)
        || by_number.is_some_and(|order| order.is_eq())
        || may_fit(text.trim(), operand.trim().chars().map(unit))
    {
        return Orders::ANY;
    }
    // Collations agree on an order only where the first difference is between plain letters of one case, or digits.
    let first = text.chars().zip(operand.chars()).find(|(own, other)| own != other);
    let alphabets = ['a'..='z', 'A'..='Z', '0'..='9', 'а'..='и', 'к'..='я', 'А'..='И', 'К'..='Я'];
    match first {
        Some((own, other))
            if alphabets
                .iter()
                .any(|letters| letters.contains(&own) && letters.contains(&other))
                && by_number.is_none_or(|order| order == own.cmp(&other)) =>
        {
            own.cmp(&other).into()
        }
        _ => Orders::DIFFERENT,
    }
}

/// Whether `text` starts with a day in some regional format, such as `15.03.2026` or `2026-03-15`.
fn starts_with_date(text: &str) -> bool {
    let day = text.split([' ', 'T']).next().unwrap_or_default();
    let digits =
        |part: &str| if part.bytes().all(|byte| byte.is_ascii_digit()) { part.len() } else { 0 };
    let mut lengths = day.split(['.', '/', '-']).map(digits);
    matches!(
        std::array::from_fn(|_| lengths.next()),
        [Some(4), Some(1 | 2), Some(1 | 2), None] | [Some(1 | 2), Some(1 | 2), Some(4), None]
    )
}

pub(super) fn contains(text: &str, part: &str, meaning: Meaning) -> Verdict {
    if text.contains(part) && !text.is_empty() {
        return Verdict::Yes;
    }
    // Some methods leave `%` and `_` in the operand as wildcards.
    let read = if meaning == Meaning::Portal { pattern_unit } else { unit };
    let pattern =
        [Unit::AnyRun].into_iter().chain(part.trim().chars().map(read)).chain([Unit::AnyRun]);
    if may_fit(text, pattern) { Verdict::Unknown } else { Verdict::No }
}

pub(super) fn is_like(text: &str, pattern: &str) -> Verdict {
    if !text.is_empty() && !pattern.contains('\\') && fits_exactly(text, pattern) {
        Verdict::Yes
    } else if may_fit(text.trim(), pattern.trim().chars().map(pattern_unit))
        || may_fit(text, pattern.chars().map(pattern_unit))
    {
        Verdict::Unknown
    } else {
        Verdict::No
    }
}

/// Whether `text` has the pieces between the pattern's `%`, letter for letter.
fn fits_exactly(text: &str, pattern: &str) -> bool {
    let mut pieces = pattern.split('%');
    let rest = text.strip_prefix(pieces.next().unwrap_or_default());
    let Some(last) = pieces.next_back() else { return rest == Some("") };
    let rest =
        rest.and_then(|rest| pieces.try_fold(rest, |rest, piece| Some(rest.split_once(piece)?.1)));
    rest.is_some_and(|rest| rest.ends_with(last))
}
