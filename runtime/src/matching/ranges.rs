//! A short cut for the commonest conditions: on ids, amounts and times, which have only one meaning.

use std::ops::RangeInclusive;

use super::{Verdict, operand::Operand};
use crate::{json::reader::Reader, query::node::Operator, values::dates};

/// The integers, or the seconds, that meet a condition.
pub(super) struct Ranges {
    /// In order, since the list of an `in` runs to thousands.
    ranges: Vec<RangeInclusive<i64>>,
    are_seconds: bool,
}

impl Ranges {
    /// `None` unless all operands are integers, or all are instants that the portal does not shift.
    pub(super) fn new(op: Operator, operands: &[Operand], shifts_times: bool) -> Option<Self> {
        let are_seconds = matches!(operands.first(), Some(Operand::Instant { .. }));
        let integer = |operand: &Operand| match (operand, are_seconds) {
            (Operand::Integer(number), false) => Some(*number),
            (Operand::Instant { second, is_custom: false }, true) if !shifts_times => Some(*second),
            _ => None,
        };
        let mut numbers: Vec<i64> = operands.iter().map(integer).collect::<Option<_>>()?;
        let ranges = match (op, numbers.as_slice()) {
            (Operator::Eq | Operator::In, _) => {
                numbers.sort_unstable();
                numbers.into_iter().map(|number| number..=number).collect()
            }
            (Operator::Gt, [bound]) => vec![bound.checked_add(1)?..=i64::MAX],
            (Operator::Ge, [bound]) => vec![*bound..=i64::MAX],
            (Operator::Lt, [bound]) => vec![i64::MIN..=bound.checked_sub(1)?],
            (Operator::Le, [bound]) => vec![i64::MIN..=*bound],
            (Operator::Between, [low, high]) => vec![*low..=*high],
            _ => return None,
        };
        Some(Self { ranges, are_seconds })
    }

    /// The verdict on the next value, if that is a positive integer, or lies between two integers that both meet the condition.
    #[inline]
    pub(super) fn verdict(&self, value: &mut Reader<'_>) -> Option<Verdict> {
        if !self.are_seconds
            && let Some((number @ 1.., _)) = value.peek_digits()
        {
            return Some(if self.hold(number, number) { Verdict::Yes } else { Verdict::No });
        }
        let text = value.peek_text();
        let floor = match self.are_seconds {
            true => dates::parse_usual(text.strip_prefix('"')?.get(..26)?.strip_suffix('"')?)?
                .as_second(),
            false => whole_part(text)?,
        };
        self.hold(floor, floor + 1).then_some(Verdict::Yes)
    }

    /// Whether one range has both.
    fn hold(&self, low: i64, high: i64) -> bool {
        let range = self.ranges.get(self.ranges.partition_point(|range| *range.end() < high));
        range.is_some_and(|range| range.contains(&low))
    }
}

/// The positive integer before the point, if `text` starts with a value such as `10.5` or `"10.50"`.
fn whole_part(text: &str) -> Option<i64> {
    let (digits, ends): (_, &[u8]) = match text.strip_prefix('"') {
        Some(rest) => (rest.as_bytes(), b"\""),
        None => (text.as_bytes(), b",]}"),
    };
    let length = |text: &[u8]| text.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let (whole, rest) = digits.split_at(length(digits).min(18));
    let fraction = rest.strip_prefix(b".")?;
    let number = whole.iter().fold(0, |number, digit| number * 10 + i64::from(digit - b'0'));
    (number > 0 && ends.contains(fraction.get(length(fraction))?)).then_some(number)
}

#[cfg(test)]
mod tests {
    use proptest::{prelude::*, sample::select};

    use super::*;
    use crate::matching::{Meaning, operand::Comparison};

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(4000))]

        #[test]
        fn it_agrees_with_the_full_comparison(
            op in select(vec![Operator::Eq, Operator::In, Operator::Gt, Operator::Ge, Operator::Lt, Operator::Le, Operator::Between]),
            bounds in [0..5_i64, 0..5_i64],
            are_seconds: bool,
            json in r#"-?[0-4](\.[059]{1,2}(e1)?)?,|"[0-4](\.[059]{1,2}x?)?"|"1970-01-01T00:00:0[0-4]\+00:00""#,
        ) {
            let count = if matches!(op, Operator::In | Operator::Between) { 2 } else { 1 };
            let operand = |&second| match are_seconds {
                true => Operand::Instant { second, is_custom: false },
                false => Operand::Integer(second),
            };
            let operands: Vec<_> = bounds[..count].iter().map(operand).collect();
            let quick = Ranges::new(op, &operands, false).unwrap().verdict(&mut Reader::new(&json));
            let (full, value) = (Comparison::new(op, operands, false), Reader::new(&json).next_scalar().unwrap().unwrap());
            for meaning in [Meaning::Caller, Meaning::Portal] {
                prop_assert!(quick.is_none_or(|quick| quick == full.verdict(&value, meaning)));
            }
        }
    }
}
