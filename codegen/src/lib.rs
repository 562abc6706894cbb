//! Generates a typed Rust client from a Bitrix24 portal's OpenAPI document.
