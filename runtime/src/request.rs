use serde_json::Value;

use crate::{
    Call, Effect, Error, Reply, Result,
    error::mismatch::Mismatch,
    json::reader::Reader,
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
