//! The `crm` section of a snapshot. `docs/portal.md` describes the format.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Not;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::Error;
use crate::document::Snapshot;

const SECTION: &str = "crm";

/// What administrators have made of a portal's CRM, and the Rust names given to it.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Crm {
    /// Whether an administrator, from whom no field is hidden, made the pull.
    pub seen_by_administrator: bool,
    /// By `entityTypeId`.
    pub types: BTreeMap<u32, CrmType>,
    /// By `entityTypeId`. Entries outlive what they name, so a name never passes to something else.
    pub names: BTreeMap<u32, Pins>,
}

/// Deals, leads, a smart process, or any other kind of CRM item.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(default)]
pub struct CrmType {
    /// A smart process's title.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub label: String,
    /// What a smart process has turned on: `Stages` stands for its `isStagesEnabled`.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub features: BTreeSet<String>,
    /// The types that its items may name as their parent.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub parents: BTreeSet<u32>,
    /// The custom fields, by their `UF_…` code.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub fields: BTreeMap<String, CustomField>,
    /// In the order of their ids.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub pipelines: Vec<Pipeline>,
    /// By pipeline, and then as the portal orders them.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub stages: Vec<Stage>,
}

/// The definition of a custom field.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct CustomField {
    /// What users see.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub label: String,
    /// The portal's `userTypeId`, such as `money`.
    pub kind: String,
    /// Whether it holds a list.
    #[serde(default, skip_serializing_if = "Not::not")]
    pub multiple: bool,
    /// Whether the portal's forms insist on it. REST does only where the portal opts in.
    #[serde(default, skip_serializing_if = "Not::not")]
    pub required: bool,
    /// Whether it is never written.
    #[serde(default, skip_serializing_if = "Not::not")]
    pub read_only: bool,
    /// Whether it is written only when the item is made.
    #[serde(default, skip_serializing_if = "Not::not")]
    pub add_only: bool,
    /// The types that a `crm` field may point at.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub links: BTreeSet<u32>,
    /// The choices of a list field, as the portal orders them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub options: Vec<Choice>,
}

/// One option of a list field.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Choice {
    /// What items hold.
    pub id: i64,
    /// What users see.
    #[serde(default)]
    pub label: String,
}

/// A pipeline, which the portal calls a category.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Pipeline {
    /// What items hold in `categoryId`.
    pub id: i64,
    /// What users see.
    #[serde(default)]
    pub label: String,
    /// Whether new items go to it.
    #[serde(default, skip_serializing_if = "Not::not")]
    pub default: bool,
}

/// A stage.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Stage {
    /// What items hold in `stageId`, such as `C1:NEW`.
    pub id: String,
    /// What users see.
    #[serde(default)]
    pub label: String,
    /// Its pipeline's id. Leads and quotes have none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub pipeline: Option<i64>,
    /// `S` for success and `F` for failure; none while work goes on.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub outcome: Option<String>,
}

/// Rust names by the portal's code or id.
pub type Names = BTreeMap<String, String>;

/// The Rust names of one type's parts.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(default)]
pub struct Pins {
    /// A smart process's module.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub module: Option<String>,
    /// Of custom fields.
    #[serde(skip_serializing_if = "Names::is_empty")]
    pub fields: Names,
    /// Of options, by their field's code.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub options: BTreeMap<String, Names>,
    /// Of pipelines.
    #[serde(skip_serializing_if = "Names::is_empty")]
    pub pipelines: Names,
    /// Of stages.
    #[serde(skip_serializing_if = "Names::is_empty")]
    pub stages: Names,
}

impl Crm {
    /// The snapshot's `crm` section, if it has one.
    ///
    /// # Errors
    /// When the section is malformed, or a pinned name is repeated or is no Rust name.
    pub fn from_snapshot(snapshot: &Snapshot) -> Result<Option<Self>, Error> {
        let Some(section) = snapshot.sections.get(SECTION).filter(|section| !section.is_null())
        else {
            return Ok(None);
        };
        let crm = Self::deserialize(section).map_err(|error| {
            let (place, error) = innermost_fault(section).unwrap_or((SECTION.to_owned(), error));
            malformed(&place, format_args!("{error}; mend it, or restore the file"))
        })?;
        for (id, crm_type) in &crm.types {
            if let Some(code) = crm_type.fields.keys().find(|code| !is_custom_code(code)) {
                let message =
                    format_args!("`{code}` is not a code like `UF_CRM_1`; remove the field");
                return Err(malformed(&format!("crm.types.{id}.fields"), message));
            }
        }
        crm.check_names()?;
        Ok(Some(crm))
    }

    /// Makes this the snapshot's `crm` section.
    pub fn store(&self, snapshot: &mut Snapshot) {
        snapshot.sections.insert(SECTION.to_owned(), serde_json::json!(self));
    }
}

/// Whether the id is that of a smart process, and not of a built-in type.
#[must_use]
pub fn is_smart_process(type_id: u32) -> bool {
    type_id >= 128
}

/// Whether the key is a custom field's code.
#[must_use]
pub fn is_custom_code(key: &str) -> bool {
    key.starts_with("UF_") && key.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

pub(super) fn malformed(place: &str, message: impl std::fmt::Display) -> Error {
    Error::at(format_args!("the snapshot's `{place}`"), message)
}

/// serde does not say where in a value it failed, so the parts are tried one by one.
fn innermost_fault(section: &Value) -> Option<(String, serde_json::Error)> {
    fn fault<T: DeserializeOwned>(map: &Value, at: &str) -> Option<(String, serde_json::Error)> {
        let mut entries = map.as_object()?.iter();
        entries.find_map(|(key, value)| Some((format!("{at}.{key}"), T::deserialize(value).err()?)))
    }
    let mut types = section["types"].as_object().into_iter().flatten();
    types
        .find_map(|(id, of)| fault::<CustomField>(&of["fields"], &format!("crm.types.{id}.fields")))
        .or_else(|| fault::<CrmType>(&section["types"], "crm.types"))
        .or_else(|| fault::<Pins>(&section["names"], "crm.names"))
}
