//! What the runtime knows of CRM. All else about an entity or a method comes from the catalog.

pub(crate) mod binding;
pub(crate) mod descriptor;
pub(crate) mod multifield;
pub(crate) mod types;

crate::json::serde_bridge::impl_serde!(binding::Binding, multifield::Multifield);
