use serde_json::Value;

use super::read;
use crate::crm;

/// What happened to a record.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
#[non_exhaustive]
pub enum Change {
    /// It was created.
    Added,
    /// Some field changed. Events do not say which, so read the record.
    Updated,
    /// It was deleted.
    Deleted,
}

/// The common events, typed. The whole payload of any event is in its `data`.
#[derive(Clone, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub enum EventKind {
    /// A lead, deal, contact, company, quote or smart-process item changed.
    #[non_exhaustive]
    Crm {
        /// How.
        change: Change,
        /// Its type: 1 for a lead, 2 a deal, 3 a contact, 4 a company, 7 a quote.
        entity_type_id: i64,
        /// Its id.
        id: i64,
    },
    /// A deal moved to another pipeline.
    #[non_exhaustive]
    DealMoved {
        /// The deal.
        id: i64,
        /// Its new pipeline.
        category_id: i64,
        /// Its new stage.
        stage_id: String,
    },
    /// A task changed.
    #[non_exhaustive]
    Task {
        /// How.
        change: Change,
        /// Its id.
        id: i64,
    },
    /// The app was installed.
    AppInstalled,
    /// The app was updated, which changes its application token.
    AppUpdated,
    /// The app was removed. Its tokens no longer work.
    #[non_exhaustive]
    AppUninstalled {
        /// Whether the user asked for the app's data to be erased.
        erase_data: bool,
    },
    /// The [`OfflineQueue`](super::OfflineQueue) has new events.
    OfflineEventsWaiting,
    /// Any other event. A later release may give it a kind, so match on its name rather than on this.
    Other,
}

const CHANGES: [(&str, Change); 3] =
    [("ADD", Change::Added), ("UPDATE", Change::Updated), ("DELETE", Change::Deleted)];

impl EventKind {
    pub(super) fn read(name: &str, data: &Value) -> Self {
        match name {
            "ONAPPINSTALL" => Self::AppInstalled,
            "ONAPPUPDATE" => Self::AppUpdated,
            "ONAPPUNINSTALL" => {
                Self::AppUninstalled { erase_data: read(&data["CLEAN"]) == Some(true) }
            }
            "ONOFFLINEEVENT" => Self::OfflineEventsWaiting,
            _ => Self::read_record(name, data).unwrap_or(Self::Other),
        }
    }

    fn read_record(name: &str, data: &Value) -> Option<Self> {
        let fields = &data["FIELDS"];
        if name == "ONCRMDEALMOVETOCATEGORY" {
            let (category_id, stage_id) =
                (read(&fields["CATEGORY_ID"])?, read(&fields["STAGE_ID"])?);
            return Some(Self::DealMoved { id: read(&fields["ID"])?, category_id, stage_id });
        }
        // A subscription to one smart process has its type id appended.
        let (name, suffix) = name.split_once('_').unwrap_or((name, ""));
        let (subject, change) =
            CHANGES.iter().find_map(|(verb, change)| Some((name.strip_suffix(verb)?, *change)))?;
        if subject == "ONTASK" {
            let id =
                read(&data["FIELDS_AFTER"]["ID"]).or_else(|| read(&data["FIELDS_BEFORE"]["ID"]))?;
            return Some(Self::Task { change, id });
        }
        let entity_type_id = match subject.strip_prefix("ONCRM")? {
            "DYNAMICITEM" => read(&fields["ENTITY_TYPE_ID"]).or_else(|| suffix.parse().ok())?,
            word => crm::types::from_event_word(word)?,
        };
        Some(Self::Crm { change, entity_type_id, id: read(&fields["ID"])? })
    }
}
