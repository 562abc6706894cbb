use std::{fmt, marker::PhantomData};

use serde::Serialize;
use serde_json::Value;

use crate::{
    Call, Effect, Error, Reply, Result,
    error::mismatch::Mismatch,
    json::{invalid::Invalid, reader::Reader},
    wire::{envelope::Envelope, payload::Payload},
};

/// A call that knows the type of its answer. Pass it to [`Client::send`](crate::Client::send).
///
/// The generator and `derive(Method)` implement it; do not implement it by hand.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a Bitrix24 request",
    note = "use a generated request such as `tasks::task::Get::new(1)`, a `b24::Call`, or derive `b24::Method`",
    note = "an `action` or a `route` is sent through `b24::controller::Site`"
)]
pub trait Request {
    /// What the caller gets, already out of its envelope.
    type Output;

    /// Sets a parameter that the request has no setter for, such as one that a portal's document leaves out.
    ///
    /// Call it after the request's own methods. It replaces a plain parameter of that name. The call is refused when it is
    /// sent if `name` is a selection, filter, order or paging that the request sets too, or if the fallback would lose it.
    ///
    /// ```
    /// use b24::Request;
    /// use b24_api::v2::user;
    ///
    /// let request = user::Get::new().filter(|u| u.id().eq(7)).raw_param("IMAGE_RESIZE", "small");
    /// ```
    fn raw_param(self, name: &str, value: impl Serialize) -> WithRawParams<Self>
    where
        Self: Sized,
    {
        WithRawParams { call: self.into_call(), request: PhantomData }.raw_param(name, value)
    }

    /// The output is the reply's whole `result`, wherever the method keeps its value.
    #[doc(hidden)]
    const READS_WHOLE_RESULT: bool = false;

    #[doc(hidden)]
    fn into_call(self) -> Call;

    #[doc(hidden)]
    fn read(payload: Payload<'_>) -> Result<Self::Output, Mismatch>;

    /// Where the method is described, for a call that comes back from storage.
    #[doc(hidden)]
    #[must_use]
    fn catalog() -> Option<&'static crate::catalog::Catalog> {
        None
    }
}

/// Decodes the reply to a call of `method`, whose value is under the keys `at`.
pub(crate) fn decode<R: Request>(
    method: &str,
    at: &[String],
    effect: Effect,
    envelope: Envelope,
) -> Result<Reply<R::Output>> {
    let value = R::read(Payload { envelope: &envelope, at }).map_err(|mismatch| {
        Error::decode(&mismatch)
            .with_raw_result(&envelope.result)
            .in_method(envelope.api, method)
            .with_may_have_run(effect == Effect::Write)
    })?;
    let Envelope { api, time, total, next, .. } = envelope;
    Ok(Reply { value, api, time, total, next })
}

/// A request whose answer is rows.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not return a list of rows",
    label = "not a list request"
)]
pub trait ListRequest: Request {
    /// One row.
    type Row;

    #[doc(hidden)]
    fn read_row(json: &mut Reader<'_>) -> Result<Self::Row, Mismatch>;
}

#[diagnostic::do_not_recommend]
impl Request for Call {
    type Output = Value;

    const READS_WHOLE_RESULT: bool = true;

    fn into_call(self) -> Call {
        self
    }

    fn read(payload: Payload<'_>) -> Result<Value, Mismatch> {
        payload.whole_result()
    }
}

#[diagnostic::do_not_recommend]
impl ListRequest for Call {
    type Row = Value;

    fn read_row(json: &mut Reader<'_>) -> Result<Value, Mismatch> {
        json.deserialize()
    }
}

/// A request with parameters from [`Request::raw_param`]. It has the output of `R`, and goes wherever `R` does.
#[must_use = "a request does nothing until it is sent"]
pub struct WithRawParams<R> {
    call: Call,
    request: PhantomData<fn() -> R>,
}

impl<R> WithRawParams<R> {
    /// Sets one more.
    pub fn raw_param(mut self, name: &str, value: impl Serialize) -> Self {
        let not_json = |error| Invalid::new(format!("is not JSON: {error}"));
        self.call.set_raw_param(name, serde_json::to_value(value).map_err(not_json));
        self
    }
}

#[diagnostic::do_not_recommend]
impl<R: Request> Request for WithRawParams<R> {
    type Output = R::Output;

    const READS_WHOLE_RESULT: bool = R::READS_WHOLE_RESULT;

    fn into_call(self) -> Call {
        self.call
    }

    fn read(payload: Payload<'_>) -> Result<R::Output, Mismatch> {
        R::read(payload)
    }

    fn catalog() -> Option<&'static crate::catalog::Catalog> {
        R::catalog()
    }
}

#[diagnostic::do_not_recommend]
impl<R: ListRequest> ListRequest for WithRawParams<R> {
    type Row = R::Row;

    fn read_row(json: &mut Reader<'_>) -> Result<R::Row, Mismatch> {
        R::read_row(json)
    }
}

impl<R> Clone for WithRawParams<R> {
    fn clone(&self) -> Self {
        Self { call: self.call.clone(), request: PhantomData }
    }
}

impl<R> fmt::Debug for WithRawParams<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.call.fmt(f)
    }
}
