use std::fmt;

use serde_json::{Value, json};

/// An error that the portal answers with. It is written in the format of the API that was called.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    pub(crate) status: u16,
    pub(crate) code: String,
    pub(crate) message: String,
    validation: Vec<(String, String)>,
}

pub(crate) type Outcome<T = Value> = Result<T, Refusal>;

impl Refusal {
    /// An error with an HTTP status, a code as it appears on the wire, and a message.
    pub fn new(status: u16, code: impl Into<String>, message: impl Into<String>) -> Self {
        Self { status, code: code.into(), message: message.into(), validation: Vec::new() }
    }

    /// Adds a `validation` entry. Only REST 3.0 shows these.
    #[must_use]
    pub fn field(mut self, field: impl Into<String>, message: impl Into<String>) -> Self {
        self.validation.push((field.into(), message.into()));
        self
    }

    /// The sandbox's own limit, told apart from anything that a portal says.
    pub(crate) fn not_simulated(what: impl fmt::Display) -> Self {
        let message = format!(
            "The sandbox cannot simulate {what}. Answer the method with `Sandbox::register`."
        );
        Self::new(400, "SANDBOX_NOT_SIMULATED", message)
    }

    pub(crate) fn nested(&self) -> Value {
        let mut error = json!({"code": self.code, "message": self.message});
        if !self.validation.is_empty() {
            let entries = self
                .validation
                .iter()
                .map(|(field, message)| json!({"message": message, "field": field}));
            error["validation"] = entries.collect();
        }
        json!({"error": error})
    }

    pub(crate) fn flat(&self) -> Value {
        json!({"error": self.code, "error_description": self.message})
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({}): {}", self.code, self.status, self.message)
    }
}

impl std::error::Error for Refusal {}
