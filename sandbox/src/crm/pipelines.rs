use serde_json::json;

use super::{ItemType, STATUSES};
use crate::data::Row;
use crate::state::State;
use crate::{Error, Sandbox};

/// A pipeline ("category") of deals, invoices or a smart process, or the one list of stages of leads or quotes.
#[derive(Clone, Debug)]
#[must_use]
pub struct Pipeline {
    name: String,
    id: Option<i64>,
    is_default: bool,
    stages: Vec<Stage>,
}

/// A stage of a [`Pipeline`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Stage {
    code: String,
    name: String,
    semantics: &'static str,
}

impl Pipeline {
    /// A pipeline with the next free id. Without stages of its own it gets the usual ones.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), id: None, is_default: false, stages: Vec::new() }
    }

    /// Sets the id, replacing a pipeline that has it. The stages of leads, quotes and default deals have id 0.
    pub fn id(mut self, id: i64) -> Self {
        self.id = Some(id);
        self
    }

    /// Makes this the pipeline of items that name none.
    pub fn default_for_items(mut self) -> Self {
        self.is_default = true;
        self
    }

    /// Appends a stage. New items start in the first.
    pub fn stage(mut self, stage: Stage) -> Self {
        self.stages.push(stage);
        self
    }
}

impl Stage {
    /// A stage of work in progress. A code without a colon gets its pipeline's prefix: `NEW` becomes `C1:NEW`.
    pub fn new(code: impl Into<String>, name: impl Into<String>) -> Self {
        Self { code: code.into(), name: name.into(), semantics: "process" }
    }

    /// Makes the stage a successful end.
    pub fn won(mut self) -> Self {
        self.semantics = "success";
        self
    }

    /// Makes the stage a failure.
    pub fn lost(mut self) -> Self {
        self.semantics = "failure";
        self
    }
}

impl ItemType {
    /// What the names of all the type's stage lists start with.
    pub(crate) fn stage_lists(self) -> String {
        match self {
            Self::LEAD => "STATUS".to_owned(),
            Self::QUOTE => "QUOTE_STATUS".to_owned(),
            _ => format!("{}_STAGE", self.symbol()),
        }
    }

    pub(crate) fn stage_list(self, category: i64) -> String {
        if category == 0 {
            self.stage_lists()
        } else {
            format!("{}_{category}", self.stage_lists())
        }
    }

    fn stage_code(self, category: i64, code: &str) -> String {
        match self {
            _ if category == 0 || code.contains(':') => code.to_owned(),
            Self::DEAL => format!("C{category}:{code}"),
            _ => format!("DT{}_{category}:{code}", self.0),
        }
    }

    fn usual_stages(self) -> Vec<Stage> {
        let (working, won, lost): (&[&str], _, _) = match self {
            Self::CONTACT | Self::COMPANY => return Vec::new(),
            Self::LEAD => (&["NEW", "IN_PROCESS", "PROCESSED"], "CONVERTED", "JUNK"),
            Self::DEAL => (
                &["NEW", "PREPARATION", "PREPAYMENT_INVOICE", "EXECUTING", "FINAL_INVOICE"],
                "WON",
                "LOSE",
            ),
            Self::QUOTE => (&["DRAFT", "SENT"], "APPROVED", "DECLAINED"),
            Self::INVOICE => (&["N", "S"], "P", "D"),
            _ => (&["NEW", "PREPARATION", "CLIENT"], "SUCCESS", "FAIL"),
        };
        let stage = |code: &str| {
            Stage::new(code, code[..1].to_owned() + &code[1..].to_lowercase().replace('_', " "))
        };
        working
            .iter()
            .map(|code| stage(code))
            .chain([stage(won).won(), stage(lost).lost()])
            .collect()
    }
}

impl State {
    pub(crate) fn default_category(&self, item_type: ItemType) -> i64 {
        let categories = self.store.table(&item_type.categories());
        let chosen = categories.values().find(|category| category.flag("isDefault"));
        chosen.or(categories.values().next()).map_or(0, Row::id)
    }

    /// The entries of a status list, in their order.
    pub(crate) fn statuses(&self, list: &str) -> Vec<&Row> {
        let mut statuses: Vec<_> =
            self.store.rows(STATUSES).filter(|status| status.text("list") == list).collect();
        statuses.sort_by_key(|status| status.int("sort"));
        statuses
    }

    pub(crate) fn first_stage(&self, item_type: ItemType, category: i64) -> Option<&str> {
        self.statuses(&item_type.stage_list(category)).first().map(|stage| stage.text("code"))
    }

    pub(crate) fn put_pipeline(&mut self, item_type: ItemType, pipeline: Pipeline) -> i64 {
        let table = item_type.categories();
        let mut id = 0;
        if !matches!(item_type, ItemType::LEAD | ItemType::QUOTE) {
            let existing = self.store.table(&table);
            let replaces_default = pipeline
                .id
                .and_then(|id| existing.get(&id))
                .is_some_and(|old| old.flag("isDefault"));
            let is_default = pipeline.is_default || existing.is_empty() || replaces_default;
            let sort = 100 * (existing.len() + 1);
            self.store.retain(&table, |other| {
                other.set("isDefault", other.flag("isDefault") && !is_default);
                true
            });
            id = self.store.put(
                &table,
                json!({
                    "id": pipeline.id,
                    "name": pipeline.name,
                    "sort": sort,
                    "isDefault": is_default,
                }),
            );
        }
        self.put_stages(item_type, id, pipeline.stages);
        id
    }

    pub(super) fn put_stages(&mut self, item_type: ItemType, category: i64, stages: Vec<Stage>) {
        let list = item_type.stage_list(category);
        self.store.retain(STATUSES, |status| status.text("list") != list);
        let stages = if stages.is_empty() { item_type.usual_stages() } else { stages };
        for (position, stage) in stages.into_iter().enumerate() {
            let row = json!({
                "list": list,
                "code": item_type.stage_code(category, &stage.code),
                "name": stage.name,
                "sort": 10 * (position + 1),
                "color": "#2FA4D9",
                "semantics": stage.semantics,
                "isSystem": position == 0 || stage.semantics != "process",
                "entityTypeId": item_type.0,
                "categoryId": category,
            });
            self.store.put(STATUSES, row);
        }
    }

    /// Gives a stage that was added through REST its list and its code.
    pub(super) fn complete_stage(&mut self, mut stage: Row) {
        let item_type = ItemType(stage.int("entityTypeId").unwrap_or_default());
        let category = stage.int("categoryId").unwrap_or_default();
        stage.set("list", item_type.stage_list(category));
        stage.set("code", item_type.stage_code(category, &format!("UC_{}", stage.id())));
        stage.set_if_absent("sort", 15);
        self.store.put(STATUSES, stage);
    }
}

/// CRM pipelines.
impl Sandbox {
    /// Adds a pipeline with its stages to an entity such as `crm.deal`, and returns its id.
    ///
    /// # Errors
    ///
    /// If the entity is not a CRM item type of this portal.
    pub fn add_pipeline(&self, entity: &str, pipeline: Pipeline) -> Result<i64, Error> {
        let mut state = self.state();
        let item_type = state.named_item_type(entity)?;
        Ok(state.put_pipeline(item_type, pipeline))
    }
}
