//! Reading on past a field whose value is not of its type.

use std::{collections::HashSet, sync::Mutex};

use crate::{error::mismatch::Mismatch, sync::lock};

/// The fields that one client has warned of, each by its record's name and its key.
#[derive(Default)]
pub(crate) struct Leniency(Mutex<HashSet<(&'static str, String)>>);

impl Leniency {
    pub(crate) fn warn_once(&self, record: &'static str, field: &str, mismatch: &Mismatch) {
        if lock(&self.0).insert((record, field.to_owned())) {
            let problem = crate::redact::printable(&mismatch.to_string()).into_owned();
            tracing::warn!(
                record,
                field,
                problem,
                "a field cannot be read as its type, and is left empty"
            );
        }
    }
}
