/// What kind of failure an [`Error`](crate::Error) is, the same on both APIs.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Something is set up wrongly, and trying again will not help: a bad webhook URL, or a server whose certificate is not
    /// trusted, for example.
    Config,
    /// The request is malformed or unsafe: an unknown field, or a delete whose filter is always true.
    InvalidRequest,
    /// Values of the request were refused; see [`Error::validation`](crate::Error::validation).
    Validation,
    /// No record has this id.
    NotFound,
    /// A record like this one exists already.
    AlreadyExists,
    /// The portal has no such method on this API.
    MethodNotFound,
    /// The API that would have to answer cannot do exactly what the request says. The message names the part that it
    /// lacks. Nothing ran.
    NoEquivalent,
    /// The credential is missing, wrong or expired.
    Unauthorized,
    /// The app's tokens are dead or missing, and only a person can get new ones: authorise or install it again.
    Reauthorize,
    /// The auth server cannot be reached or has failed. The tokens may be fine, so try again later.
    AuthUnavailable,
    /// The token store has failed, or a download cannot be saved.
    Store,
    /// The user lacks the right. REST 3.0 also says this of a task that does not exist.
    AccessDenied,
    /// The webhook or the app lacks the method's scope.
    InsufficientScope,
    /// The portal's plan or subscription does not cover the call.
    PaymentRequired,
    /// Too many requests. Nothing ran.
    RateLimited,
    /// The method's operating time is spent. Nothing ran.
    OperatingLimit,
    /// The portal is deleted, blocked, or redirects elsewhere.
    Unavailable,
    /// The portal failed while running the method.
    Server,
    /// The reply is not the portal's: a proxy's error page, for example.
    UnexpectedReply,
    /// The reply is larger than the client's cap.
    TooLarge,
    /// No reply came in time.
    Timeout,
    /// The connection failed.
    Transport,
    /// An earlier delivery of a prepared write may have run, and sending it again could run it twice, so it was not.
    UnknownFate,
    /// The reply holds a value that cannot be read as its type; see [`Error::path`](crate::Error::path).
    Decode,
    /// The command of a batch did not run: the batch halted before it, or a value that it refers to is missing.
    Skipped,
    /// The portal ignores a stream's paging, so the stream would repeat rows for ever.
    Stalled,
    /// A list has more rows than a stream can reach.
    Incomplete,
    /// The portal refused with a code that has no kind of its own. A later release may give it one, so match on
    /// [`Error::code`](crate::Error::code) rather than on this.
    Other,
    /// The portal returned a row that the filter rules out, so it has dropped or changed a condition. The message names
    /// the field. See [`ClientBuilder::check_rows`](crate::ClientBuilder::check_rows).
    FilterIgnored,
}
