//! `im.dialog.messages.get`.

use serde_json::{Value, json};

use super::Method;
use crate::clock::LONG_AGO;
use crate::data::Row;
use crate::refusal::Outcome;
use crate::state::State;
use crate::{Call, php};

pub(super) fn method(name: &str) -> Option<Method> {
    (name == "im.dialog.messages.get").then_some(messages)
}

/// The messages above `FIRST_ID`, oldest first, or else those below `LAST_ID`, newest first. No reply says that more follow.
fn messages(state: &mut State, call: &Call) -> Outcome {
    let [first, last, limit] =
        ["FIRST_ID", "LAST_ID", "LIMIT"].map(|name| php::to_int(call.any_case(name)));
    let dialog = php::to_text(call.any_case("DIALOG_ID"));
    let mut rows: Vec<&Row> =
        state.store.rows("im.message").filter(|row| row.text("dialogId") == dialog).collect();
    if call.any_case("FIRST_ID").is_null() {
        rows.retain(|row| last == 0 || row.id() < last);
        rows.reverse();
    } else {
        rows.retain(|row| row.id() > first);
    }
    rows.truncate(usize::try_from(limit).ok().filter(|limit| *limit > 0).unwrap_or(20).min(50));
    let show = |row: &Row| json!({"id": row.id(), "author_id": row.int("authorId"), "date": LONG_AGO, "text": row.text("text")});
    let users = [json!({"id": crate::state::USER_ID, "active": true})];
    Ok(
        json!({"messages": rows.into_iter().map(show).collect::<Value>(), "users": users, "files": []}),
    )
}
