use std::{fmt, io};

/// Why a sandbox could not start, or could not be set up as asked.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The document or snapshot cannot be read.
    Document(String),
    /// The loopback port cannot be opened.
    Listen(io::Error),
    /// The throwaway certificates cannot be made.
    Tls(String),
    /// CRM metadata names something that does not exist, or repeats something that does.
    Metadata(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Document(cause) => write!(f, "the sandbox cannot read its document: {cause}"),
            Self::Listen(cause) => {
                write!(f, "the sandbox cannot listen on loopback: {cause}; try another port")
            }
            Self::Tls(cause) => write!(f, "the sandbox cannot set up TLS: {cause}"),
            Self::Metadata(cause) => f.write_str(cause),
        }
    }
}

impl std::error::Error for Error {}
