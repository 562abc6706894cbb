//! The one error of every call.

pub(crate) mod classify;
mod kind;
pub(crate) mod mismatch;

use std::{fmt, sync::Arc, time::Duration};

pub use kind::ErrorKind;

use self::mismatch::Mismatch;
use crate::{Api, redact};

/// Why a call failed.
///
/// Branch on [`kind`](Self::kind); the portal's own code is in [`code`](Self::code). Before repeating a write, ask
/// [`may_have_run`](Self::may_have_run). No credential appears in an error's text, `Debug` output or causes.
///
/// ```no_run
/// use b24::ErrorKind;
/// use b24_api::crm::deal;
///
/// # async fn run(client: b24::Client) -> Result<(), b24::Error> {
/// match client.send(deal::Update::new(7, deal::UpdateFields::new().title("Desks"))).await {
///     Ok(_) => println!("renamed"),
///     Err(error) if error.kind() == ErrorKind::NotFound => println!("the deal is gone"),
///     Err(error) if error.may_have_run() => println!("read the deal before trying again: {error}"),
///     Err(error) => return Err(error),
/// }
/// # Ok(())
/// # }
/// ```
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    message: String,
    /// The likely cure. It is kept out of `message`, which may be the portal's own.
    hint: Option<&'static str>,
    code: Option<String>,
    status: Option<u16>,
    /// A controller has no API.
    method: Option<(Option<Api>, String)>,
    path: Option<String>,
    raw_result: Option<String>,
    validation: Vec<Violation>,
    may_have_run: bool,
    retry_after: Option<Duration>,
    source: Option<Arc<Cause>>,
}

/// One complaint about a request, from the portal or from the checks that run before sending.
#[derive(Clone, Debug, Eq, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Violation {
    /// What is wrong. A portal writes it in its own language.
    pub message: String,
    /// A field's name, a path such as `filter.taskId`, or a module's own code.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub field: Option<String>,
}

impl Violation {
    /// A complaint about `field`.
    pub fn new(field: impl Into<String>, message: impl Into<String>) -> Self {
        Self { field: Some(field.into()), message: message.into() }
    }

    /// A complaint about the request as a whole.
    pub fn general(message: impl Into<String>) -> Self {
        Self { field: None, message: message.into() }
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(field) = &self.field {
            write!(f, "{}: ", redact::printable(field))?;
        }
        f.write_str(&redact::printable(&self.message))
    }
}

/// A masked copy of a foreign error's chain. The original may print the URL that it failed on.
#[derive(Clone, Debug)]
struct Cause {
    text: String,
    source: Option<Box<Cause>>,
}

impl Cause {
    fn copy(error: &dyn std::error::Error) -> Self {
        let text = redact::text(&error.to_string()).into_owned();
        Self { text, source: error.source().map(|source| Box::new(Self::copy(source))) }
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&redact::printable(&self.text))
    }
}

impl std::error::Error for Cause {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.source.as_deref().map(|cause| cause as _)
    }
}

impl Error {
    /// What kind of failure this is.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The portal's own code, as it was sent. The classic API often sends an empty one.
    #[must_use]
    pub fn code(&self) -> Option<&str> {
        self.0.code.as_deref()
    }

    /// The description alone. A portal writes it in its own language, so do not match on it.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The HTTP status, if a reply came.
    #[must_use]
    pub fn status(&self) -> Option<u16> {
        self.0.status
    }

    /// The method that failed.
    #[must_use]
    pub fn method(&self) -> Option<&str> {
        self.0.method.as_ref().map(|(_, method)| method.as_str())
    }

    /// The API that the method was called on; `None` for a controller outside REST.
    #[must_use]
    pub fn api(&self) -> Option<Api> {
        self.0.method.as_ref().and_then(|(api, _)| *api)
    }

    /// For [`ErrorKind::Decode`], the JSON path of the value that could not be read.
    #[must_use]
    pub fn path(&self) -> Option<&str> {
        self.0.path.as_deref()
    }

    /// For [`ErrorKind::Decode`] and [`ErrorKind::FilterIgnored`], the reply's `result` as JSON text, or in a stream the row.
    ///
    /// It has what the error would otherwise cost you, such as the id of a new record. Credentials in it are masked, and
    /// the error never prints it.
    #[must_use]
    pub fn raw_result(&self) -> Option<&str> {
        self.0.raw_result.as_deref()
    }

    /// Each complaint about the request's values.
    #[must_use]
    pub fn validation(&self) -> &[Violation] {
        &self.0.validation
    }

    /// Whether a write may have taken effect despite this error. If so, repeating it could do it twice.
    #[must_use]
    pub fn may_have_run(&self) -> bool {
        self.0.may_have_run
    }

    /// How long to wait before trying again, counted from when the error was made: the server's `Retry-After`, or the time
    /// until a method's operating time is freed.
    #[must_use]
    pub fn retry_after(&self) -> Option<Duration> {
        self.0.retry_after
    }
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl AsRef<str>) -> Self {
        Self(Box::new(Details {
            kind,
            message: redact::text(message.as_ref()).into_owned(),
            hint: None,
            code: None,
            status: None,
            method: None,
            path: None,
            raw_result: None,
            validation: Vec::new(),
            may_have_run: false,
            retry_after: None,
            source: None,
        }))
    }

    pub(crate) fn config(message: impl AsRef<str>) -> Self {
        Self::new(ErrorKind::Config, message)
    }

    pub(crate) fn refused(message: impl AsRef<str>) -> Self {
        Self::new(ErrorKind::InvalidRequest, message)
    }

    pub(crate) fn invalid(violations: Vec<Violation>) -> Self {
        Self::new(ErrorKind::Validation, "the request is not valid").with_validation(violations)
    }

    pub(crate) fn decode(mismatch: &Mismatch) -> Self {
        let mut error = Self::new(ErrorKind::Decode, format!("cannot read the reply {mismatch}"));
        error.0.path = Some(mismatch.path());
        error
    }

    pub(crate) fn with_validation(mut self, violations: Vec<Violation>) -> Self {
        self.0.validation = violations;
        self.rewrite(&|text| redact::text(text).into_owned())
    }

    /// Keeps the code and the status, and says better what they mean.
    pub(crate) fn restated(mut self, kind: ErrorKind, message: impl AsRef<str>) -> Self {
        (self.0.kind, self.0.message) = (kind, redact::text(message.as_ref()).into_owned());
        self
    }

    pub(crate) fn with_hint(mut self, hint: Option<&'static str>) -> Self {
        self.0.hint = hint.or(self.0.hint);
        self
    }

    pub(crate) fn with_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    pub(crate) fn with_raw_result(mut self, json: &str) -> Self {
        self.0.raw_result = Some(redact::text(json).into_owned());
        self
    }

    pub(crate) fn with_status(mut self, status: u16) -> Self {
        self.0.status = Some(status);
        self
    }

    /// Names the method, unless an inner call has named its own.
    pub(crate) fn in_method(mut self, api: Api, method: &str) -> Self {
        self.0.method.get_or_insert_with(|| (Some(api), redact::text(method).into_owned()));
        self
    }

    #[cfg(feature = "controllers")]
    pub(crate) fn in_controller(mut self, name: &str) -> Self {
        self.0.method = Some((None, name.to_owned()));
        self
    }

    #[cfg(feature = "controllers")]
    pub(crate) fn with_code(mut self, code: Option<String>) -> Self {
        self.0.code = code;
        self
    }

    pub(crate) fn with_source(mut self, source: &dyn std::error::Error) -> Self {
        self.0.source = Some(Arc::new(Cause::copy(source)));
        self
    }

    pub(crate) fn with_may_have_run(mut self, may_have_run: bool) -> Self {
        self.0.may_have_run = may_have_run;
        self
    }

    pub(crate) fn with_retry_after(mut self, wait: Option<Duration>) -> Self {
        self.0.retry_after = self.0.retry_after.max(wait);
        self
    }

    /// Masks a known credential wherever a portal or a proxy echoed it.
    pub(crate) fn masking(self, secret: &str) -> Self {
        self.rewrite(&|text| redact::known(text, secret))
    }

    fn rewrite(mut self, change: &dyn Fn(&str) -> String) -> Self {
        let Details { message, code, path, raw_result, validation, source, .. } = &mut *self.0;
        let mut texts = vec![message];
        texts.extend(code.iter_mut().chain(path).chain(raw_result));
        for Violation { message, field } in validation {
            texts.extend(field.iter_mut().chain([message]));
        }
        let mut cause = source.as_mut().map(Arc::make_mut);
        while let Some(Cause { text, source }) = cause {
            texts.push(text);
            cause = source.as_deref_mut();
        }
        for text in texts {
            *text = change(text);
        }
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let details = &self.0;
        if let Some(method) = self.method() {
            write!(f, "{}: ", redact::printable(method))?;
        }
        f.write_str(&redact::printable(&details.message))?;
        for (index, violation) in details.validation.iter().enumerate() {
            write!(f, "{} {violation}", if index == 0 { ":" } else { ";" })?;
        }
        match (self.code().filter(|code| !code.is_empty()), details.status) {
            (Some(code), _) => write!(f, " [{}]", redact::printable(code))?,
            (None, Some(status)) => write!(f, " [HTTP {status}]")?,
            (None, None) => {}
        }
        if let Some(hint) = details.hint {
            write!(f, " ({hint})")?;
        }
        if details.may_have_run {
            f.write_str(" (the write may have run: check before repeating it)")?;
        }
        Ok(())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.0.kind)?;
        let mut cause = std::error::Error::source(self);
        while let Some(error) = cause {
            write!(f, ": {error}")?;
            cause = error.source();
        }
        Ok(())
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.source.as_deref().map(|cause| cause as _)
    }
}
