//! The stored form of [`Tokens`].
//!
//! A record's `history` is optional, so that workers of any release can share a store. A format that is not
//! human-readable may tell fields only by their position, so it never has one.

use jiff::Timestamp;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::Value;

use super::{history::History, secret::Secret, tokens::Tokens};
use crate::stored::version::Version;

macro_rules! record {
    ($name:ident, $history:meta) => {
        #[derive(Deserialize, Serialize)]
        #[serde(remote = "Tokens", rename = "Tokens")]
        struct $name {
            version: Version<1>,
            member_id: String,
            client_endpoint: String,
            access_token: Secret,
            refresh_token: Option<Secret>,
            expires_at: Option<Timestamp>,
            user_id: Option<i64>,
            server_endpoint: Option<String>,
            scope: Option<String>,
            application_token: Option<Secret>,
            #[$history]
            history: Option<History>,
        }
    };
}
record!(Named, serde(default, skip_serializing_if = "Option::is_none"));
record!(Positional, serde(skip));

impl Serialize for Tokens {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match serializer.is_human_readable() {
            true => Named::serialize(self, serializer),
            false => Positional::serialize(self, serializer),
        }
    }
}

impl<'de> Deserialize<'de> for Tokens {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match deserializer.is_human_readable() {
            true => Named::deserialize(deserializer),
            false => Positional::deserialize(deserializer),
        }
    }
}

impl Tokens {
    /// Reads a record in JSON. Serde's own messages would quote it.
    pub(crate) fn from_record(record: &[u8]) -> Result<Self, String> {
        let json: Value = serde_json::from_slice(record)
            .map_err(|error| format!("the record is not JSON: {error}"))?;
        Version::<1>::deserialize(&json["version"]).map_err(|error| error.to_string())?;
        Self::deserialize(json)
            .map_err(|_| "a field of the record is missing or has the wrong type".to_owned())
    }
}
