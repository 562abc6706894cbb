//! Reads a declared method's output: liberally where this crate knows the type, and otherwise through serde.

use serde::de::DeserializeOwned;
use serde_path_to_error::Segment;

use super::probe::Probe;
use crate::{
    error::mismatch::Mismatch,
    json::{decode::Decode, reader::Reader},
    redact,
    wire::payload::Read,
};

/// The reader of a type that this crate knows. In `(&probe).__reader()`, method lookup tries it before [`BySerde`].
pub trait ByDecode<T> {
    /// That reader.
    fn __reader(&self) -> Read<T>;
}

impl<T: Decode> ByDecode<T> for Probe<T> {
    fn __reader(&self) -> Read<T> {
        T::require
    }
}

/// The reader of any other type.
pub trait BySerde<T> {
    /// That reader.
    fn __reader(&self) -> Read<T>
    where
        T: Output,
    {
        T::read
    }
}

impl<T> BySerde<T> for &Probe<T> {}

/// A type that serde can read from a reply.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be read from a reply",
    label = "needs `serde::Deserialize`",
    note = "derive `serde::Deserialize` for it; it must own its data"
)]
pub trait Output: Sized {
    /// Consumes one value.
    fn read(json: &mut Reader<'_>) -> Result<Self, Mismatch>;
}

#[diagnostic::do_not_recommend]
impl<T: DeserializeOwned> Output for T {
    fn read(json: &mut Reader<'_>) -> Result<Self, Mismatch> {
        let (empty, missing) = (json.is_empty_container(), json.refuse_missing_record().err());
        let read = |text| serde_json::from_str::<T>(text).ok();
        let text = json.visible_text();
        let mut text = serde_json::Deserializer::from_str(&text);
        // Serde would make a record of nothing but defaults, from `[]` too.
        if let Some(missing) = missing.filter(|_| read("{}").is_some()) {
            return read("null").ok_or(missing);
        }
        serde_path_to_error::deserialize(&mut text).or_else(|error| {
            // PHP writes an empty object as `[]`.
            empty.then(|| read("{}")).flatten().ok_or_else(|| mismatch(&error))
        })
    }
}

fn mismatch(error: &serde_path_to_error::Error<serde_json::Error>) -> Mismatch {
    // The line and the column count from the start of a fragment, so they would mislead.
    let message = error.inner().to_string();
    let problem = message.rsplit_once(" at line ").map_or(&*message, |(problem, _)| problem);
    // Generated types and the helpers of `classic` word their errors as `at $.path: problem`.
    let inner = problem.strip_prefix("at $").and_then(|rest| rest.split_once(": "));
    let (inner_path, problem) = inner.unwrap_or(("", problem));
    let steps = inner_path.rsplit(['.', '[']).filter(|step| !step.is_empty());
    let mismatch = steps.fold(Mismatch::new(redact::excerpt(problem, 300)), |mismatch, step| {
        match step.strip_suffix(']').and_then(|index| index.parse().ok()) {
            Some(index) => mismatch.at(index),
            None => mismatch.under(step),
        }
    });
    error.path().iter().rev().fold(mismatch, |mismatch, segment| match segment {
        Segment::Seq { index } => mismatch.at(*index),
        Segment::Map { key } | Segment::Enum { variant: key } => mismatch.under(key),
        Segment::Unknown => mismatch,
    })
}
