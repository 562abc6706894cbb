//! Why a command stopped.

use std::fmt::Display;

pub type Result<T = ()> = std::result::Result<T, Failure>;

pub enum Failure {
    /// The command could not do its job.
    Failed(String),
    /// The arguments parse, but make no sense.
    Usage(String),
    /// The arguments do not parse, or ask for help.
    Arguments(clap::Error),
    /// Whoever reads stdout has had enough, as `head` does.
    OutputClosed,
}

impl Failure {
    pub fn new(message: impl Display) -> Self {
        Self::Failed(message.to_string())
    }

    pub fn usage(message: impl Display) -> Self {
        Self::Usage(message.to_string())
    }

    pub fn message(&self) -> &str {
        match self {
            Self::Failed(message) | Self::Usage(message) => message,
            Self::Arguments(_) | Self::OutputClosed => "",
        }
    }
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::Failed(with_causes(&error))
    }
}

/// The error's message, followed by those of its causes, with this command's options in place of the library's.
pub fn with_causes(error: &dyn std::error::Error) -> String {
    let mut message = error.to_string();
    for cause in
        std::iter::successors(error.source(), |cause| cause.source()).map(ToString::to_string)
    {
        if !message.contains(&cause) {
            message = format!("{message}: {cause}");
        }
    }
    let option = |setting: &str| format!("--{}", setting.replace('_', "-"));
    ["allow_http", "client_certificate", "root_certificate"]
        .iter()
        .fold(message, |message, setting| {
            message.replace(&format!("`{setting}`"), &option(setting))
        })
}
