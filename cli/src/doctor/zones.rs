//! The time zones of the user and of the server, whose difference some classic filters are shifted by.

use b24::{__b24gen::zone_offsets, Api, Client};
use serde_json::{Value, json};

use super::report::Item;
use crate::metadata::reader::read_call;

const NAME: &str = "time zones";

pub async fn report(client: &Client, profile: &Value) -> Item {
    let server_time = client.send(read_call(Api::V2, "server.time", &json!({}))).await;
    let Some((user, server)) = zone_offsets(profile, &server_time.unwrap_or_default()) else {
        let cure = "give the credential's user the server's time zone, or filters on times may be off by the difference";
        return Item::fail(NAME, "the portal does not tell them", cure).advice();
    };
    let zones = format!("the server is at {}, and the user at {}", offset(server), offset(user));
    let remark = if user == server {
        ""
    } else {
        "; typed filters allow for that, and classic ones given as JSON do not"
    };
    Item::pass(NAME, zones + remark).advice()
}

/// Such as `-05:00`.
fn offset(seconds: i64) -> String {
    let minutes = seconds.abs() / 60;
    format!("{}{:02}:{:02}", if seconds < 0 { '-' } else { '+' }, minutes / 60, minutes % 60)
}
