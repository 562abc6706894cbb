//! What CRM checks and derives when an item is written.

use serde_json::{Value, json};

use super::{CUSTOM_FIELDS, ItemType, MethodFamily, camel_case};
use crate::data::{Kind, Lookup, Row, elements, is_blank};
use crate::php;
use crate::state::State;

pub(crate) const MULTIFIELDS: [&str; 4] = ["phone", "email", "web", "im"];

impl State {
    /// The first field whose value the portal would not take, and why.
    pub(crate) fn check_item(
        &self,
        item_type: ItemType,
        changes: &Row,
        before: &Row,
    ) -> Result<(), (String, String)> {
        let refuse = |field: &str, problem: &str| Err((field.to_owned(), problem.to_owned()));
        for field in self
            .item_entity(item_type, MethodFamily::V3)
            .fields()
            .filter(|field| field.name == field.key)
        {
            let Kind::Link(lookup) = &field.kind else { continue };
            for link in changes.list(&field.key).iter().filter(|link| !is_blank(link)) {
                let target = self.store.look_up(lookup, link);
                let owner =
                    target.and_then(|option| self.store.get(CUSTOM_FIELDS, option.int("fieldId")?));
                if target.is_none() || owner.is_some_and(|owner| owner.text("name") != field.key) {
                    return refuse(&field.name, &format!("names {link}, which does not exist"));
                }
            }
        }
        let category = changes.int("categoryId").or(before.int("categoryId"));
        let list =
            item_type.stage_list(category.unwrap_or_else(|| self.default_category(item_type)));
        let stage = changes.text("stageId");
        if !stage.is_empty()
            && !self.statuses(&list).iter().any(|status| status.text("code") == stage)
        {
            return refuse("stageId", "is not a stage of the item's pipeline");
        }
        if changes.get("opportunity").is_some_and(|amount| php::to_float(amount) < 0.0) {
            return refuse("opportunity", "is negative");
        }
        if let Some(key) =
            MULTIFIELDS.iter().chain(&["companiesId"]).find(|key| changes.list(key).len() > 50)
        {
            return refuse(key, "has more than 50 values");
        }
        let nameless = changes.text("name").is_empty() && changes.text("lastName").is_empty();
        if item_type == ItemType::CONTACT && !before.has("id") && nameless {
            return refuse("name", "or `lastName` is required");
        }
        Ok(())
    }

    pub(crate) fn derive_item(&mut self, item_type: ItemType, changes: &mut Row, before: &Row) {
        if item_type.is_smart()
            && before.has("id")
            && changes.has("title")
            && changes.text("title").is_empty()
        {
            changes.set("title", format!("Item #{}", before.id()));
        }
        // An empty link is stored as null. An empty title, stage or pipeline is skipped.
        changes.retain(|key, value| {
            let is_link = key.ends_with("Id")
                && !matches!(key, "categoryId" | "xmlId" | "originId" | "originatorId");
            if is_link && !value.is_array() && is_blank(value) {
                *value = Value::Null;
            }
            !(matches!(key, "title" | "stageId" | "categoryId") && (value.is_null() || value == ""))
        });
        keep_primary(changes, before, "contactsId", "contactId");
        if item_type == ItemType::CONTACT {
            keep_primary(changes, before, "companiesId", "companyId");
            let part = |key| if changes.has(key) { changes.text(key) } else { before.text(key) };
            let parts = ["lastName", "name", "secondName"].map(part);
            let title = parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>();
            changes.set("title", title.join(" "));
        }
        for key in MULTIFIELDS {
            if let Some(rows) = changes.get(key).cloned() {
                let rows: Vec<_> = elements(&rows).iter().map(|row| self.multifield(row)).collect();
                changes.set(&camel_case(&format!("has_{key}")), !rows.is_empty());
                changes.set(key, rows);
            }
        }
        self.derive_stage(item_type, changes, before);
    }

    fn multifield(&mut self, row: &Value) -> Value {
        let id = row["id"].as_i64().unwrap_or_else(|| self.store.next_serial());
        json!({
            "id": id,
            "valueTypeId": row["valueTypeId"].as_str().unwrap_or("WORK"),
            "value": row.get("value").unwrap_or(row),
        })
    }

    fn derive_stage(&self, item_type: ItemType, changes: &mut Row, before: &Row) {
        if !changes.has("categoryId") && !changes.has("stageId") {
            return;
        }
        let category = before.int("categoryId").unwrap_or_else(|| self.default_category(item_type));
        let moved_to = changes.int("categoryId").filter(|moved_to| *moved_to != category);
        if let Some(first) = moved_to.and_then(|category| self.first_stage(item_type, category)) {
            changes.set_if_absent("stageId", first);
        }
        let stages = Lookup::Status(item_type.stage_lists());
        let Some(stage) = changes.get("stageId").and_then(|code| self.store.look_up(&stages, code))
        else {
            return;
        };
        let semantic = match stage.text("semantics") {
            "success" => "S",
            "failure" => "F",
            _ => "P",
        };
        changes.set("stageSemanticId", semantic);
        changes.set("closed", semantic != "P");
        let pipeline = stage.int("categoryId").unwrap_or_default();
        changes.set("isNew", self.first_stage(item_type, pipeline) == Some(stage.text("code")));
        if pipeline != category {
            changes.set_if_absent("categoryId", pipeline);
        }
        let previous =
            before.get("stageId").and_then(Value::as_str).or(self.first_stage(item_type, category));
        if let Some(previous) =
            previous.filter(|previous| before.has("id") && *previous != stage.text("code"))
        {
            changes.set("previousStageId", previous);
        }
    }
}

/// Keeps a list of links and its primary member in step. A new primary takes the place of the old one.
fn keep_primary(changes: &mut Row, before: &Row, list: &str, primary: &str) {
    if changes.has(list) {
        let first = changes.list(list).first().cloned();
        return changes.set(primary, first.unwrap_or_default());
    }
    let Some(new) = changes.get(primary).filter(|new| !before.list(list).contains(new)) else {
        return;
    };
    let others = before.list(list).iter().filter(|link| Some(*link) != before.get(primary));
    let links: Vec<_> = elements(new).iter().chain(others).cloned().collect();
    changes.set(primary, links.first().cloned().unwrap_or_default());
    changes.set(list, links);
}

/// Derives values for what belongs to an item or to a type.
pub(crate) fn derive_part(table: &str, changes: &mut Row) {
    if let Some((item_type, "productrow" | "timeline.comment")) = ItemType::split(table) {
        changes.set("ownerTypeId", item_type.0);
    } else if table == CUSTOM_FIELDS {
        // A label is written as text or by language, and read as text.
        for (_, label) in
            changes.iter_mut().filter(|(key, _)| key.ends_with("Label") || key.ends_with("Message"))
        {
            *label = label
                .get("en")
                .or(php::values(label).first().copied())
                .cloned()
                .unwrap_or_default();
        }
    }
}
