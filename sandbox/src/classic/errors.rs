use std::fmt::Display;

use crate::Refusal;

pub(crate) fn method_not_found() -> Refusal {
    Refusal::new(404, "ERROR_METHOD_NOT_FOUND", "Method not found!")
}

pub(crate) fn out_of_time() -> Refusal {
    Refusal::new(429, "OPERATION_TIME_LIMIT", "The method has spent its operating time")
}

/// Nearly every refusal of a method has status 400, whatever it means.
pub(super) fn refusal(code: &str, message: impl Display) -> Refusal {
    Refusal::new(400, code, message.to_string())
}

/// A controller's answer to a missing argument.
pub(super) fn missing(param: &str) -> Refusal {
    refusal("100", format_args!("Could not find value for parameter {{{param}}}"))
}

pub(super) fn invalid_argument(message: impl Display) -> Refusal {
    refusal("INVALID_ARG_VALUE", message)
}

pub(super) fn access_denied(status: u16) -> Refusal {
    Refusal::new(status, "ACCESS_DENIED", "Access denied!")
}
