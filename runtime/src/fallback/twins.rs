//! Fields that a 3.0 method drops, read through the path that holds the same value.

use std::borrow::Cow;

use crate::{Call, wire::envelope::Envelope};

/// The call with the twins of its selected fields added.
pub(crate) fn widen(call: &Call) -> Cow<'_, Call> {
    Cow::Borrowed(call)
}

/// The reply to the widened `call`, as if the method had returned the fields themselves.
pub(crate) fn fill(_call: &Call, envelope: Envelope) -> Envelope {
    envelope
}
