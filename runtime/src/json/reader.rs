//! A cursor over JSON text that `serde_json` has already validated.
//!
//! Generated decoders call this one concrete type, so they stay small and instantiate nothing from serde. Numbers stay
//! text until their type is known, so an amount never passes through a float.

use std::borrow::Cow;

use serde::de::DeserializeOwned;
use serde_json::Value;

use super::{
    leniency::Leniency,
    skip::{container_length, plain_length},
};
use crate::error::mismatch::Mismatch;

const MAX_DEPTH: usize = 100;

type Visitor<'v, 'a> = dyn FnMut(Option<&str>, &mut Reader<'a>) -> Result<(), Mismatch> + 'v;

/// A position in valid JSON text.
#[derive(Clone)]
pub struct Reader<'a> {
    text: &'a str,
    position: usize,
    depth: usize,
    numbers: Numbers,
    leniency: Option<&'a Leniency>,
    /// The value stands where the object that should hold it was expected.
    is_stand_in: bool,
    /// Members of the next value that are passed over, since the client selected them for its own use.
    hidden: &'a [String],
}

/// Whether the numbers in the text have the digits that they were first written with.
#[derive(Clone, Copy)]
pub(crate) enum Numbers {
    Exact,
    MaybeFloats,
    /// Each fraction was printed from a float.
    Floats,
}

/// A value that has no members.
pub(crate) enum Scalar<'a> {
    /// `null`, `[]` or `{}`.
    Nothing,
    Bool(bool),
    Number(&'a str),
    Text(Cow<'a, str>),
}

impl<'a> Reader<'a> {
    pub(crate) fn new(valid_json: &'a str) -> Self {
        Self {
            text: valid_json,
            position: 0,
            depth: 0,
            numbers: Numbers::Exact,
            leniency: None,
            is_stand_in: false,
            hidden: &[],
        }
    }

    pub(crate) fn with_leniency(self, leniency: Option<&'a Leniency>) -> Self {
        Self { leniency, ..self }
    }

    pub(crate) fn leniency(&self) -> Option<&'a Leniency> {
        self.leniency
    }

    /// Makes the members `keys` of the next value invisible.
    pub(crate) fn hide(&mut self, keys: &'a [String]) -> &mut Self {
        self.hidden = keys;
        self
    }

    /// Notes that the next value stands where the object that should hold it was expected.
    pub(crate) fn mark_as_stand_in(&mut self) {
        self.is_stand_in = true;
    }

    /// Whether the next value is an object that holds containers, and no value of its own but counts of rows.
    pub(crate) fn is_wrapper(&mut self) -> bool {
        let (mut has_container, mut has_value) = (false, self.peek() != b'{');
        let visited = self.clone().members(&mut |key, value| {
            has_container |= value.is_container();
            has_value |= !value.is_container() && !matches!(key, Some("total" | "next"));
            value.raw();
            Ok(())
        });
        visited.is_ok() && has_container && !has_value
    }

    /// Fails if the next value is such a stand-in, and is empty or a wrapper, since it is then no record.
    pub(crate) fn refuse_missing_record(&mut self) -> Result<(), Mismatch> {
        if self.is_stand_in && self.depth == 0 && (self.is_empty_container() || self.is_wrapper()) {
            return Err(Mismatch::new("expected a record, and the reply holds none"));
        }
        Ok(())
    }

    /// The offset of the cursor in the text.
    pub(crate) fn position(&self) -> usize {
        self.position
    }

    pub(crate) fn with_numbers(self, numbers: Numbers) -> Self {
        Self { numbers, ..self }
    }

    pub(crate) fn numbers(&self) -> Numbers {
        self.numbers
    }

    /// The first byte of the next token.
    pub(crate) fn peek(&mut self) -> u8 {
        loop {
            match self.text.as_bytes().get(self.position) {
                Some(b' ' | b'\n' | b'\r' | b'\t') => self.position += 1,
                Some(&byte) => return byte,
                None => return 0,
            }
        }
    }

    pub(crate) fn is_container(&mut self) -> bool {
        matches!(self.peek(), b'[' | b'{')
    }

    /// Whether the next value is `[]` or `{}`.
    pub(crate) fn is_empty_container(&mut self) -> bool {
        self.is_container() && {
            let mut inside = Self { position: self.position + 1, ..*self };
            matches!(inside.peek(), b']' | b'}')
        }
    }

    /// Consumes the next value and returns its text.
    pub fn raw(&mut self) -> &'a str {
        let first = self.peek();
        let start = self.position;
        match first {
            b'"' => drop(self.skip_string()),
            b'[' | b'{' => self.position += container_length(self.rest()),
            _ => {
                let rest = self.rest();
                let ends = |byte: &u8| matches!(byte, b',' | b']' | b'}' | ..=b' ');
                self.position += rest.iter().position(ends).unwrap_or(rest.len());
            }
        }
        self.text.get(start..self.position).unwrap_or_default()
    }

    /// Consumes the next value and returns its text without the hidden members.
    pub(crate) fn visible_text(&mut self) -> Cow<'a, str> {
        if self.hidden.is_empty() || self.peek() != b'{' {
            return self.raw().into();
        }
        let (mut start, mut members) = (self.clone(), Vec::new());
        let visited = self.members(&mut |key, value| {
            members.push(format!("{}:{}", Value::from(key), value.raw()));
            Ok(())
        });
        if visited.is_err() {
            let whole = start.raw();
            *self = start;
            return whole.into();
        }
        format!("{{{}}}", members.join(",")).into()
    }

    fn rest(&self) -> &'a [u8] {
        self.text.as_bytes().get(self.position..).unwrap_or_default()
    }

    /// The text from the next value to the end.
    pub(crate) fn peek_text(&mut self) -> &'a str {
        self.peek();
        self.text.get(self.position..).unwrap_or_default()
    }

    /// The next value and the length of its text, if that is a few digits, in quotes or not. Most values are such.
    #[inline]
    pub(crate) fn peek_digits(&mut self) -> Option<(i64, usize)> {
        let quote = usize::from(self.peek() == b'"');
        let mut number = 0;
        for (count, byte) in self.rest().iter().skip(quote).take(18).enumerate() {
            match byte {
                b'0'..=b'9' => number = number * 10 + i64::from(byte - b'0'),
                b'"' if quote == 1 && count > 0 => return Some((number, count + 2)),
                b',' | b']' | b'}' if quote == 0 && count > 0 => return Some((number, count)),
                _ => break,
            }
        }
        None
    }

    /// Consumes the next value if [`Self::peek_digits`] reads it.
    #[inline]
    pub(crate) fn digits(&mut self) -> Option<i64> {
        let (number, length) = self.peek_digits()?;
        self.position += length;
        Some(number)
    }

    /// Returns whether the string holds an escape.
    fn skip_string(&mut self) -> bool {
        let bytes = self.text.as_bytes();
        let mut escaped = false;
        let mut position = self.position + 1;
        loop {
            position += plain_length(bytes.get(position..).unwrap_or_default());
            if bytes.get(position) != Some(&b'\\') {
                break;
            }
            (escaped, position) = (true, position + 2);
        }
        self.position = position + 1;
        escaped
    }

    #[inline]
    fn string(&mut self) -> Result<Cow<'a, str>, Mismatch> {
        let start = self.position;
        if self.skip_string() {
            let quoted = self.text.get(start..self.position).unwrap_or_default();
            let text = serde_json::from_str(quoted);
            text.map(Cow::Owned).map_err(|_| Mismatch::expected("valid Unicode", quoted))
        } else {
            Ok(Cow::Borrowed(self.text.get(start + 1..self.position - 1).unwrap_or_default()))
        }
    }

    /// Reads a scalar through `convert`, whose `None` means that the value is not `what`.
    pub(crate) fn scalar<T>(
        &mut self,
        what: &str,
        convert: impl FnOnce(Scalar<'a>) -> Option<T>,
    ) -> Result<T, Mismatch> {
        let mut start = self.clone();
        self.next_scalar()?.and_then(convert).ok_or_else(|| Mismatch::expected(what, start.raw()))
    }

    /// Consumes the next value. `None` if it has members.
    #[inline]
    pub(crate) fn next_scalar(&mut self) -> Result<Option<Scalar<'a>>, Mismatch> {
        let first = self.peek();
        if first == b'"' {
            return Ok(Some(Scalar::Text(self.string()?)));
        }
        let empty = self.is_empty_container();
        let raw = self.raw();
        Ok(match first {
            b'[' | b'{' => empty.then_some(Scalar::Nothing),
            b'n' => Some(Scalar::Nothing),
            b't' | b'f' => Some(Scalar::Bool(first == b't')),
            _ => Some(Scalar::Number(raw)),
        })
    }

    /// Visits the members of the container at the cursor: an object's with their keys, a list's with `None`.
    /// `visit` must consume the value.
    pub fn members(&mut self, visit: &mut Visitor<'_, 'a>) -> Result<(), Mismatch> {
        if !self.is_container() {
            return Err(Mismatch::expected("a list or an object", self.raw()));
        }
        if self.depth == MAX_DEPTH {
            return Err(Mismatch::new(format!("nested more than {MAX_DEPTH} levels deep")));
        }
        let (keyed, hidden) = (self.peek() == b'{', std::mem::take(&mut self.hidden));
        self.position += 1;
        self.depth += 1;
        for index in 0.. {
            if self.peek() == b',' {
                self.position += 1;
            }
            if matches!(self.peek(), b']' | b'}' | 0) {
                break;
            }
            if keyed {
                let key = self.string()?;
                self.peek();
                self.position += 1;
                if hidden.iter().any(|hidden| *hidden == key) {
                    self.raw();
                    continue;
                }
                visit(Some(&key), self).map_err(|mismatch| mismatch.under(&key))?;
            } else {
                visit(None, self).map_err(|mismatch| mismatch.at(index))?;
            }
        }
        self.position += 1;
        self.depth -= 1;
        Ok(())
    }

    /// A reader at the value of `key`, if the cursor is at an object that has it.
    pub fn member(&self, key: &str) -> Option<Self> {
        let mut cursor = Self { hidden: &[], ..*self };
        let mut more = cursor.peek() == b'{';
        while more {
            cursor.position += 1;
            if cursor.peek() != b'"' {
                break;
            }
            let found = cursor.string().is_ok_and(|name| name == key);
            cursor.peek();
            cursor.position += 1;
            if found {
                return Some(cursor);
            }
            cursor.raw();
            more = cursor.peek() == b',';
        }
        None
    }

    /// Consumes the next value through serde.
    pub fn deserialize<T: DeserializeOwned>(&mut self) -> Result<T, Mismatch> {
        serde_json::from_str(&self.visible_text()).map_err(|error| Mismatch::new(error.to_string()))
    }
}
