//! The types of CRM items: their ids, and their names in bindings and events.

pub(crate) const LEAD: i64 = 1;
pub(crate) const DEAL: i64 = 2;
pub(crate) const CONTACT: i64 = 3;
pub(crate) const COMPANY: i64 = 4;

/// Each built-in type: its id, its prefix in a binding, and its word in the names of the events that are typed.
const BUILT_IN: [(i64, &str, Option<&str>); 10] = [
    (LEAD, "L", Some("LEAD")),
    (DEAL, "D", Some("DEAL")),
    (CONTACT, "C", Some("CONTACT")),
    (COMPANY, "CO", Some("COMPANY")),
    (5, "I", None),
    (7, "Q", Some("QUOTE")),
    (8, "RQ", None),
    (14, "O", None),
    (31, "SI", None),
    (36, "DO", None),
];

/// The prefix of a binding to this type. A smart process has its id in hexadecimal.
pub(super) fn prefix(type_id: i64) -> String {
    let built_in = BUILT_IN.iter().find(|(id, ..)| *id == type_id);
    built_in.map_or_else(|| format!("T{type_id:x}"), |(_, prefix, _)| (*prefix).to_owned())
}

/// The type that a binding's prefix stands for.
pub(super) fn from_prefix(prefix: &str) -> Option<i64> {
    let built_in = BUILT_IN.iter().find(|(_, known, _)| *known == prefix).map(|(id, ..)| *id);
    let smart = || i64::from_str_radix(prefix.strip_prefix('T')?, 16).ok();
    let dynamic = || prefix.strip_prefix("DYNAMIC_")?.parse().ok();
    built_in.or_else(smart).or_else(dynamic)
}

/// The type that a word such as the `DEAL` of `ONCRMDEALADD` stands for.
#[cfg(feature = "events")]
pub(crate) fn from_event_word(word: &str) -> Option<i64> {
    BUILT_IN.iter().find(|(.., known)| *known == Some(word)).map(|(id, ..)| *id)
}
