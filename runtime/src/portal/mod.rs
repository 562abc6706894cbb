//! A portal's address, and the webhook URL that holds one.

pub(crate) mod address;
pub(crate) mod webhook;
