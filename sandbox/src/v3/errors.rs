use std::fmt::Display;

use crate::Refusal;

pub(crate) fn exception(status: u16, class: &str, message: impl Display) -> Refusal {
    Refusal::new(status, format!("BITRIX_REST_V3_EXCEPTION_{class}EXCEPTION"), message.to_string())
}

/// A parameter is missing or of the wrong type, or a field may not be used that way.
pub(crate) fn invalid_request(field: &str, problem: impl Display) -> Refusal {
    exception(400, "VALIDATION_REQUESTVALIDATION", "The request is invalid")
        .field(field, format!("`{field}` {problem}"))
}

pub(crate) fn invalid_fields(problems: impl IntoIterator<Item = (String, String)>) -> Refusal {
    let refusal = exception(400, "VALIDATION_DTOVALIDATION", "The fields are invalid");
    problems.into_iter().fold(refusal, |refusal, (field, problem)| {
        refusal.field(&field, format!("`{field}` {problem}"))
    })
}

pub(crate) fn unknown_field(name: &str) -> Refusal {
    exception(400, "UNKNOWNDTOPROPERTY", format_args!("The entity has no field `{name}`"))
}

pub(crate) fn invalid_filter(problem: impl Display) -> Refusal {
    exception(400, "INVALIDFILTER", format_args!("The filter cannot be read: {problem}"))
}

/// Also the answer to every malformed batch.
pub(crate) fn invalid_select(problem: impl Display) -> Refusal {
    exception(400, "INVALIDSELECT", problem)
}

pub(crate) fn invalid_pagination(problem: impl Display) -> Refusal {
    exception(400, "INVALIDPAGINATION", format_args!("The pagination cannot be read: {problem}"))
}

pub(crate) fn method_not_found(name: &str) -> Refusal {
    exception(404, "METHODNOTFOUND", format_args!("There is no method `{name}`"))
}

pub(crate) fn access_denied(status: u16) -> Refusal {
    exception(status, "ACCESSDENIED", "Access denied")
}

/// A PHP or SQL fault that the input caused.
pub(crate) fn internal(cause: &str) -> Refusal {
    exception(500, "INTERNAL_INTERNAL", format_args!("Internal error: {cause}"))
}

pub(crate) fn out_of_time() -> Refusal {
    exception(429, "RATELIMIT", "The method has spent its operating time")
}
