use std::fmt::{self, Write};

use crate::redact;

/// A value that cannot be read as its type, and where it is.
#[derive(Clone, Debug)]
pub struct Mismatch(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    problem: String,
    /// Innermost first: steps are added as the failure travels outwards.
    steps: Vec<Step>,
}

#[derive(Clone, Debug)]
enum Step {
    Key(String),
    Index(usize),
}

impl Mismatch {
    /// A failure described in words.
    pub fn new(problem: impl Into<String>) -> Self {
        Self(Box::new(Details { problem: problem.into(), steps: Vec::new() }))
    }

    /// `found` is JSON text. Containers are only named, since they may hold anything.
    #[cold]
    pub fn expected(what: &str, found: &str) -> Self {
        let found = match found.as_bytes().first() {
            Some(b'{') if found.len() > 2 => "an object".to_owned(),
            Some(b'[') if found.len() > 2 => "a list".to_owned(),
            _ => redact::excerpt(&found.replace("\\/", "/"), 60),
        };
        Self::new(format!("expected {what}, found {found}"))
    }

    /// Adds what the user can do about it.
    #[cfg(feature = "macros")]
    pub(crate) fn with_cure(mut self, cure: &str) -> Self {
        let _ = write!(self.0.problem, "; {cure}");
        self
    }

    /// Places the failure under `key`.
    #[must_use]
    pub fn under(mut self, key: &str) -> Self {
        self.0.steps.push(Step::Key(key.to_owned()));
        self
    }

    /// Places the failure in the element `index`.
    #[must_use]
    pub fn at(mut self, index: usize) -> Self {
        self.0.steps.push(Step::Index(index));
        self
    }

    pub(crate) fn path(&self) -> String {
        let mut path = String::from("$");
        for step in self.0.steps.iter().rev() {
            let _ = match step {
                Step::Key(key) => write!(path, ".{key}"),
                Step::Index(index) => write!(path, "[{index}]"),
            };
        }
        path
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at {}: {}", self.path(), self.0.problem)
    }
}

impl std::error::Error for Mismatch {}
