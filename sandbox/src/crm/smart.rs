use serde_json::{Value, json};

use super::{ItemType, Pipeline, SMART_PROCESSES};
use crate::clock::LONG_AGO;
use crate::data::{Row, elements};
use crate::state::{State, USER_ID};
use crate::{Error, Sandbox};

/// The settings that give items their fields, then those that only show in the type's description.
pub(crate) const SETTINGS: [&str; 17] = [
    "isCategoriesEnabled",
    "isStagesEnabled",
    "isBeginCloseDatesEnabled",
    "isClientEnabled",
    "isLinkWithProductsEnabled",
    "isMycompanyEnabled",
    "isSourceEnabled",
    "isObserversEnabled",
    "isRecurringEnabled",
    "isUseInUserfieldEnabled",
    "isDocumentsEnabled",
    "isRecyclebinEnabled",
    "isAutomationEnabled",
    "isBizProcEnabled",
    "isSetOpenPermissions",
    "isPaymentsEnabled",
    "isCountersEnabled",
];
const ON_BY_DEFAULT: usize = 8;

/// A smart process. Its items are the entity `crm.smartprocess<entityTypeId>`.
#[derive(Clone, Debug)]
#[must_use]
pub struct SmartProcess {
    description: Value,
    pipelines: Vec<Pipeline>,
}

impl SmartProcess {
    /// A type with pipelines, stages, dates, a client, amounts, an own company, a source and observers.
    pub fn new(entity_type_id: i64, title: impl Into<String>) -> Self {
        let mut description = json!({
            "entityTypeId": entity_type_id,
            "title": title.into(),
            "code": "",
            "createdBy": USER_ID,
            "updatedBy": USER_ID,
            "createdTime": LONG_AGO,
            "updatedTime": LONG_AGO,
            "relations": {"parent": [], "child": []},
        });
        SETTINGS[..ON_BY_DEFAULT].iter().for_each(|setting| description[setting] = true.into());
        Self { description, pipelines: Vec::new() }
    }

    /// Sets the id of the type itself, which is the number in `CRM_19`.
    pub fn id(mut self, id: i64) -> Self {
        self.description["id"] = id.into();
        self
    }

    /// Switches a setting, such as `isStagesEnabled`.
    pub fn setting(mut self, name: &str, enabled: bool) -> Self {
        self.description[name] = enabled.into();
        self
    }

    /// Lets items link to a parent of this type: 2 gives them `relatedDealId`.
    pub fn parent(self, entity_type_id: i64) -> Self {
        self.relation("parent", entity_type_id)
    }

    /// Lets items of this other type link to a parent in the smart process.
    pub fn child(self, entity_type_id: i64) -> Self {
        self.relation("child", entity_type_id)
    }

    /// Adds a pipeline. Without any, the type gets one with the usual stages.
    pub fn pipeline(mut self, pipeline: Pipeline) -> Self {
        self.pipelines.push(pipeline);
        self
    }

    fn relation(mut self, side: &str, entity_type_id: i64) -> Self {
        if let Some(relations) = self.description["relations"][side].as_array_mut() {
            relations.push(json!({
                "entityTypeId": entity_type_id,
                "isChildrenListEnabled": true,
                "isPredefined": false,
            }));
        }
        self
    }
}

impl State {
    pub(crate) fn smart_processes(&self) -> impl Iterator<Item = ItemType> {
        self.store.rows(SMART_PROCESSES).filter_map(|row| row.int("entityTypeId")).map(ItemType)
    }

    pub(crate) fn smart_process(&self, item_type: ItemType) -> Option<&Row> {
        self.store.rows(SMART_PROCESSES).find(|row| row.int("entityTypeId") == Some(item_type.0))
    }

    /// Built-in types, and those that only a document mentions, have everything.
    pub(crate) fn is_enabled(&self, item_type: ItemType, setting: &str) -> bool {
        self.smart_process(item_type).is_none_or(|row| row.flag(setting))
    }

    pub(super) fn parents_of(&self, item_type: ItemType) -> Vec<ItemType> {
        let related = |of, side: &str| -> Vec<ItemType> {
            let relations = self.smart_process(of).and_then(|row| row.get("relations")?.get(side));
            relations
                .map_or(&[][..], elements)
                .iter()
                .filter_map(|link| link["entityTypeId"].as_i64())
                .map(ItemType)
                .collect()
        };
        let mut parents = related(item_type, "parent");
        parents.extend(
            self.smart_processes().filter(|other| related(*other, "child").contains(&item_type)),
        );
        if item_type == ItemType::INVOICE {
            parents.extend([ItemType::DEAL, ItemType::QUOTE]);
        }
        parents
    }

    /// Gives a type that was added through REST its `entityTypeId` and its first pipeline.
    pub(super) fn complete_smart_process(&mut self, mut row: Row) {
        let id = self.smart_processes().map(|other| other.0).fold(1028, i64::max).saturating_add(2);
        row.set("entityTypeId", id);
        self.store.put(SMART_PROCESSES, row);
        self.put_pipeline(ItemType(id), Pipeline::new("General"));
    }
}

/// Smart processes.
impl Sandbox {
    /// Adds a smart process, and returns the name of its entity, such as `crm.smartprocess1038`.
    ///
    /// # Errors
    ///
    /// If its `entityTypeId` is below 128, or is taken.
    pub fn add_smart_process(&self, process: SmartProcess) -> Result<String, Error> {
        let mut state = self.state();
        let item_type = ItemType(process.description["entityTypeId"].as_i64().unwrap_or_default());
        if !item_type.is_smart() || state.has_item_type(item_type) {
            let id = item_type.0;
            return Err(Error::Metadata(format!(
                "a smart process cannot have type id {id}; use a free one from 128"
            )));
        }
        state.store.put(SMART_PROCESSES, process.description);
        let usual = process.pipelines.is_empty().then(|| Pipeline::new("General"));
        for pipeline in process.pipelines.into_iter().chain(usual) {
            state.put_pipeline(item_type, pipeline);
        }
        Ok(item_type.table())
    }
}
