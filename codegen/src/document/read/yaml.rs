//! YAML to JSON values, with a bound on what aliases may expand to.

use std::cell::Cell;
use std::fmt;

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

use super::{MAX_DEPTH, too_deep};

/// What a node costs besides its text. Without aliases, no file costs more than this per byte.
const NODE_COST: usize = 8;
/// What aliases may add to a file of any size.
const ALIAS_ALLOWANCE: usize = 2 << 20;
const ALIAS_LIMIT: &str =
    "the YAML aliases expand past the limit; write the repeated parts out, or use `$ref`";

/// What to do with a key that a mapping has twice.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::document) enum Duplicates {
    LastWins,
    Refuse,
}

pub(in crate::document) fn parse(text: &str, duplicates: Duplicates) -> Result<Value, String> {
    if nests_too_deep(text) {
        return Err(too_deep());
    }
    let budget = Cell::new(text.len() * NODE_COST + ALIAS_ALLOWANCE);
    Node { budget: &budget, duplicates }
        .deserialize(serde_yaml::Deserializer::from_str(text))
        .map_err(|error| {
            let message = error.to_string();
            if message.contains("recursion limit") {
                too_deep()
            } else if message.contains("repetition limit") || message.contains(ALIAS_LIMIT) {
                ALIAS_LIMIT.into()
            } else if message.contains("end of stream") {
                format!("the YAML is cut off: {message}")
            } else {
                format!("the YAML is invalid: {message}{}", likely_cause(text))
            }
        })
}

/// Points out the mistakes that cannot be seen in an editor.
fn likely_cause(text: &str) -> String {
    let cause = text.lines().zip(1..).find_map(|(line, number)| {
        if line.trim_start_matches(' ').starts_with('\t') {
            Some(format!("; line {number} is indented with a tab, where YAML needs spaces"))
        } else if line.contains(":\u{a0}") || line.trim_start_matches(' ').starts_with('\u{a0}') {
            Some(format!("; line {number} has a no-break space, where YAML needs a plain one"))
        } else {
            None
        }
    });
    cause.unwrap_or_default()
}

/// The parser's time is quadratic in the depth of brackets, and it checks depth only afterwards.
fn nests_too_deep(text: &str) -> bool {
    let mut depth = 0_usize;
    for line in text.lines() {
        let mut quote = None;
        for byte in line.bytes() {
            match (quote, byte) {
                (None, b'"' | b'\'') if depth > 0 => quote = Some(byte),
                (Some(open), _) if open == byte => quote = None,
                (None, b'[' | b'{') => depth += 1,
                (None, b']' | b'}') => depth = depth.saturating_sub(1),
                _ => {}
            }
            // Unpaired brackets in prose are counted too, hence the margin.
            if depth > 16 * MAX_DEPTH {
                return true;
            }
        }
    }
    false
}

#[derive(Clone, Copy)]
struct Node<'a> {
    budget: &'a Cell<usize>,
    duplicates: Duplicates,
}

impl Node<'_> {
    fn spend<E: de::Error>(self, cost: usize) -> Result<(), E> {
        self.budget.set(self.budget.get().checked_sub(cost).ok_or_else(|| E::custom(ALIAS_LIMIT))?);
        Ok(())
    }
}

impl<'de> DeserializeSeed<'de> for Node<'_> {
    type Value = Value;

    fn deserialize<D: de::Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        self.spend(NODE_COST)?;
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Node<'_> {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value that JSON can hold")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_none<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_i64<E>(self, value: i64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_u64<E>(self, value: u64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_i128<E>(self, value: i128) -> Result<Value, E> {
        Ok((value as f64).into())
    }

    fn visit_u128<E>(self, value: u128) -> Result<Value, E> {
        Ok((value as f64).into())
    }

    fn visit_f64<E>(self, value: f64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_str<E: de::Error>(self, value: &str) -> Result<Value, E> {
        self.spend(value.len())?;
        Ok(value.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut sequence: A) -> Result<Value, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = sequence.next_element_seed(self)? {
            items.push(item);
        }
        Ok(items.into())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut mapping: A) -> Result<Value, A::Error> {
        let mut entries = Map::new();
        while let Some(key) = mapping.next_key::<String>()? {
            self.spend(key.len())?;
            let value = mapping.next_value_seed(self)?;
            if key == "<<" {
                merge_into(&mut entries, value);
            } else if self.duplicates == Duplicates::Refuse && entries.contains_key(&key) {
                return Err(de::Error::custom(format_args!("the key `{key}` is given twice")));
            } else {
                entries.insert(key, value);
            }
        }
        Ok(entries.into())
    }
}

/// YAML's merge key: a mapping, or several, whose entries yield to the ones written out.
fn merge_into(entries: &mut Map<String, Value>, merged: Value) {
    match merged {
        Value::Object(defaults) => {
            defaults.into_iter().for_each(|(key, value)| _ = entries.entry(key).or_insert(value))
        }
        Value::Array(several) => {
            several.into_iter().for_each(|defaults| merge_into(entries, defaults))
        }
        _ => {}
    }
}
