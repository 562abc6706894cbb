//! Turns a portal's error object into an [`Error`]. Codes decide, since statuses differ between builds.

use serde_json::Value;

use super::{Error, ErrorKind, Violation};

impl Error {
    /// `error` is a 3.0 object or a classic code; `description` is the classic `error_description`.
    pub(crate) fn from_portal(error: &Value, description: &Value, status: u16) -> Self {
        let (code, message) = match error {
            Value::Object(_) => (text(&error["code"]), text(&error["message"])),
            _ => (text(error), text(description)),
        };
        let kind = kind_of(&code, &message, status);
        let message = if message.is_empty() { "the portal refused the call" } else { &message };
        let mut classified = Self::new(kind, message).with_status(status);
        classified.0.code = Some(code);
        classified.with_validation(violations(&error["validation"]))
    }
}

pub(crate) fn text(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Null => String::new(),
        other => other.to_string(),
    }
}

fn violations(list: &Value) -> Vec<Violation> {
    let entries: Vec<&Value> = match list {
        Value::Array(entries) => entries.iter().collect(),
        Value::Object(entries) => entries.values().collect(),
        _ => Vec::new(),
    };
    let violation = |entry: &Value| Violation {
        message: text(entry.get("message").unwrap_or(entry)),
        field: Some(text(&entry["field"])).filter(|field| !field.is_empty()),
    };
    entries.into_iter().map(violation).collect()
}

fn kind_of(code: &str, message: &str, status: u16) -> ErrorKind {
    let code = code.to_ascii_uppercase();
    let known = match code.strip_prefix("BITRIX_REST_V3_") {
        // The namespace before the class name differs between builds.
        Some(path) => v3_kind(path.rsplit('_').next().unwrap_or(path), status),
        None => classic_kind(&code, message, status),
    };
    known.unwrap_or(match status {
        401 => ErrorKind::Unauthorized,
        403 => ErrorKind::AccessDenied,
        500.. => ErrorKind::Server,
        _ => ErrorKind::Other,
    })
}

fn v3_kind(class: &str, status: u16) -> Option<ErrorKind> {
    Some(match class.strip_suffix("EXCEPTION")? {
        "REQUESTVALIDATION" | "DTOVALIDATION" | "REQUESTFILTERVALIDATION" | "INVALIDFILE" => {
            ErrorKind::Validation
        }
        "INVALIDJSON"
        | "UNKNOWNDTOPROPERTY"
        | "INVALIDFILTER"
        | "UNKNOWNFILTEROPERATOR"
        | "INVALIDSELECT"
        | "INVALIDORDER"
        | "INVALIDPAGINATION"
        | "UNKNOWNAGGREGATEFUNCTION"
        | "INVALIDIDEMPOTENCYKEY"
        | "IDEMPOTENCYKEYREUSED"
        | "RELATIONMETHODNOTFOUND"
        | "HTTPSREQUIRED" => ErrorKind::InvalidRequest,
        "ENTITYNOTFOUND" | "FIELDNOTFOUND" => ErrorKind::NotFound,
        "ENTITYALREADYEXISTS" => ErrorKind::AlreadyExists,
        "METHODNOTFOUND" => ErrorKind::MethodNotFound,
        "ACCESSDENIED" if status == 401 => ErrorKind::Unauthorized,
        "ACCESSDENIED" => ErrorKind::AccessDenied,
        "INSUFFICIENTSCOPE" => ErrorKind::InsufficientScope,
        "LICENSE" | "RESTUNAVAILABLE" | "MARKETSUBSCRIPTIONREQUIRED" => ErrorKind::PaymentRequired,
        "RATELIMIT" => ErrorKind::OperatingLimit,
        "INTERNAL" | "ORMSAVE" => ErrorKind::Server,
        _ => return None,
    })
}

fn classic_kind(code: &str, message: &str, status: u16) -> Option<ErrorKind> {
    Some(match code {
        "QUERY_LIMIT_EXCEEDED" => ErrorKind::RateLimited,
        "OPERATION_TIME_LIMIT" => ErrorKind::OperatingLimit,
        "OVERLOAD_LIMIT" | "PORTAL_DELETED" | "CONNECTION_ERROR" => ErrorKind::Unavailable,
        "EXPIRED_TOKEN"
        | "INVALID_TOKEN"
        | "NO_AUTH_FOUND"
        | "INVALID_CREDENTIALS"
        | "AUTHORIZATION_ERROR"
        | "APPLICATION_NOT_FOUND" => ErrorKind::Unauthorized,
        "INSUFFICIENT_SCOPE" => ErrorKind::InsufficientScope,
        "ACCESS_DENIED" if status == 401 => ErrorKind::PaymentRequired,
        "ACCESS_DENIED"
        | "USER_ACCESS_ERROR"
        | "WRONG_AUTH_TYPE"
        | "METHOD_CONFIRM_WAITING"
        | "METHOD_CONFIRM_DENIED" => ErrorKind::AccessDenied,
        "PAYMENT_REQUIRED" | "WRONG_LICENSE" | "FEATURE_NOT_AVAILABLE_ON_CURRENT_PLAN" => {
            ErrorKind::PaymentRequired
        }
        "ERROR_METHOD_NOT_FOUND" | "22002" => ErrorKind::MethodNotFound,
        "NOT_FOUND" | "ERROR_NOT_FOUND" => ErrorKind::NotFound,
        "ERROR_ARGUMENT"
        | "INVALID_ARG_VALUE"
        | "INVALID_REQUEST"
        | "100"
        | "ERROR_BATCH_LENGTH_EXCEEDED"
        | "ERROR_BATCH_METHOD_NOT_ALLOWED" => ErrorKind::InvalidRequest,
        "CRM_FIELD_ERROR_REQUIRED" | "CRM_FIELD_ERROR_VALUE_NOT_VALID" => ErrorKind::Validation,
        "INTERNAL_SERVER_ERROR" | "ERROR_UNEXPECTED_ANSWER" | "WRONG_ENCODING" => ErrorKind::Server,
        // `crm.deal.*` and its kin send no code. These phrases of theirs are never translated.
        "" if message.trim_end_matches('.').to_ascii_lowercase().ends_with("not found") => {
            ErrorKind::NotFound
        }
        "" if message.starts_with("Access denied") => ErrorKind::AccessDenied,
        _ => return None,
    })
}
