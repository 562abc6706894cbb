//! Reads what the portal's selection dialogs hand to a page, once the page has posted it to your backend as JSON.
//!
//! It comes from a browser: it says what was chosen, not that the user may touch it.
//!
//! ```
//! use b24::{Binding, events::picker, serde_json::json};
//!
//! let chosen = json!({ "deal": [{ "id": "D_12", "title": "Roof repair" }], "lead": [] });
//! assert_eq!(picker::crm_items(&chosen)?[0].id, Binding::deal(12));
//! # Ok::<(), b24::Error>(())
//! ```

use serde_json::Value;

use super::text;
use crate::{
    AccessCode, Binding, Error, Result,
    error::mismatch::Mismatch,
    json::{decode::Decode, reader::Reader},
};

/// One choice.
#[derive(Clone, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub struct Picked<Id> {
    /// Who or what was chosen.
    pub id: Id,
    /// The name that the dialog showed.
    pub name: Option<String>,
}

/// The user ids from `BX24.selectUser` or `BX24.selectUsers`.
///
/// # Errors
///
/// [`ErrorKind::Decode`](crate::ErrorKind::Decode), with the path, if a choice has no such id.
pub fn users(chosen: &Value) -> Result<Vec<Picked<i64>>> {
    choices(chosen)
}

/// The access codes from `BX24.selectAccess`.
///
/// # Errors
///
/// As for [`users`].
pub fn access(chosen: &Value) -> Result<Vec<Picked<AccessCode>>> {
    choices(chosen)
}

/// The items of every type from `BX24.selectCRM`.
///
/// # Errors
///
/// As for [`users`].
pub fn crm_items(chosen: &Value) -> Result<Vec<Picked<Binding>>> {
    choices(chosen)
}

fn choices<Id: Decode>(chosen: &Value) -> Result<Vec<Picked<Id>>> {
    let mut found = Vec::new();
    collect(&mut Reader::new(&chosen.to_string()), &mut found)
        .map_err(|mismatch| Error::decode(&mismatch))?;
    Ok(found)
}

/// The dialogs nest their choices differently, and at times key a list by position. A choice is whatever has an `id`.
fn collect<Id: Decode>(json: &mut Reader<'_>, found: &mut Vec<Picked<Id>>) -> Result<(), Mismatch> {
    let Some(mut id) = json.member("id") else {
        return json.members(&mut |_, member| collect(member, found));
    };
    let id = Id::require(&mut id).map_err(|mismatch| mismatch.under("id"))?;
    let choice: Value = json.deserialize()?;
    found.push(Picked {
        id,
        name: text(&choice["name"]).or_else(|| text(&choice["title"])).map(str::to_owned),
    });
    Ok(())
}
