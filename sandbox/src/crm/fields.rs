//! The fields of an item type, as each API has them.

use std::sync::Arc;

use serde_json::json;

use super::blocks::*;
use super::{ItemType, upper_case};
use crate::data::{Entity, Field, Kind, Lookup, Write};
use crate::state::State;

/// A group of methods that give an entity the same field names and rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum MethodFamily {
    V3,
    /// `crm.item.*`.
    Item,
    /// The same with `useOriginalUfNames`.
    ItemOriginalNames,
    /// `crm.deal.*` and the methods like it on the classic API.
    PerEntity,
}

impl State {
    pub(crate) fn item_entity(&self, item_type: ItemType, family: MethodFamily) -> Arc<Entity> {
        let revision = self.store.revision;
        let mut cache = self.item_entities.borrow_mut();
        match cache.get(&(item_type, family)) {
            Some((built_at, entity)) if *built_at == revision => entity.clone(),
            _ => {
                let entity = Arc::new(self.build_item_entity(item_type, family));
                cache.insert((item_type, family), (revision, entity.clone()));
                entity
            }
        }
    }

    fn build_item_entity(&self, item_type: ItemType, family: MethodFamily) -> Entity {
        let table = (self.blocks(item_type).concat() + &self.parent_entries(item_type))
            .replace("$type", &item_type.0.to_string())
            .replace("$stages", &item_type.stage_lists())
            .replace("$categories", &item_type.categories());
        // A later entry overrides an earlier one with the same key.
        let mut entries: Vec<&str> = Vec::new();
        for entry in table.split(';').map(str::trim).filter(|entry| !entry.is_empty()) {
            entries.retain(|earlier| earlier.split(' ').next() != entry.split(' ').next());
            entries.push(entry);
        }
        let mut entity = Entity::default();
        let category = self.default_category(item_type);
        for mut field in entries.into_iter().filter_map(|entry| parse_entry(entry, family)) {
            match field.key.as_str() {
                "categoryId" => field.default = json!(category),
                "stageId" => field.default = json!(self.first_stage(item_type, category)),
                _ => {}
            }
            let relation = relation_for(&field).filter(|_| family == MethodFamily::V3);
            [Some(field), relation].into_iter().flatten().for_each(|field| entity.push(field));
        }
        self.add_custom_fields(&mut entity, item_type, family);
        if family == MethodFamily::V3 && self.catalog.is_portals_own() {
            let declared = self.catalog.entity_of(&item_type.table()).unwrap_or_default();
            for field in declared.fields() {
                if entity.field(&field.name).is_none() {
                    entity.push((**field).clone());
                }
            }
        }
        entity
    }

    fn blocks(&self, item_type: ItemType) -> Vec<&'static str> {
        let sale = [STAGE, MONEY, CONTACTS, COMPANY, NOTE, FLAT_UTM];
        let client =
            [OBSERVERS, NOTE, UTM, FLAT_UTM, ORIGIN, MULTI, POSTAL, FROM_LEAD, HIDDEN_CATEGORY];
        let (shared, own): (&[&str], &[&str]) = match item_type {
            ItemType::DEAL => (
                &sale,
                &[
                    MY_COMPANY, DATES, OBSERVERS, SOURCE, UTM, ORIGIN, FROM_LEAD, CATEGORY,
                    RECURRING, DEAL,
                ],
            ),
            ItemType::LEAD => {
                (&sale, &[OBSERVERS, SOURCE, UTM, ORIGIN, MULTI, PERSON, POSTAL, LEAD])
            }
            ItemType::QUOTE => (&sale, &[MY_COMPANY, DATES, UTM, QUOTE]),
            ItemType::INVOICE => (
                &sale,
                &[
                    MY_COMPANY,
                    DATES,
                    OBSERVERS,
                    SOURCE,
                    HIDDEN_CATEGORY,
                    RECURRING,
                    PAST_STAGE,
                    UNSELECTABLE_OUTCOME,
                    INVOICE,
                ],
            ),
            ItemType::CONTACT => (&client, &[SOURCE, PERSON, CONTACT]),
            ItemType::COMPANY => (&client, &[COMPANY_ITSELF]),
            _ => return self.smart_blocks(item_type),
        };
        [&[BASE], shared, own].concat()
    }

    fn smart_blocks(&self, item_type: ItemType) -> Vec<&'static str> {
        let optional: [(&str, &[&str]); 9] = [
            ("isStagesEnabled", &[STAGE, PAST_STAGE, UNSELECTABLE_OUTCOME]),
            ("isLinkWithProductsEnabled", &[MONEY]),
            ("isClientEnabled", &[CONTACTS, COMPANY]),
            ("isMycompanyEnabled", &[MY_COMPANY]),
            ("isBeginCloseDatesEnabled", &[DATES]),
            ("isObserversEnabled", &[OBSERVERS]),
            ("isSourceEnabled", &[SOURCE]),
            ("isCategoriesEnabled", &[CATEGORY]),
            ("isRecurringEnabled", &[RECURRING]),
        ];
        let enabled =
            optional.into_iter().filter(|(setting, _)| self.is_enabled(item_type, setting));
        [BASE, SMART, FLAT_UTM, HIDDEN_CATEGORY]
            .into_iter()
            .chain(enabled.flat_map(|(_, blocks)| blocks.to_vec()))
            .collect()
    }

    fn parent_entries(&self, item_type: ItemType) -> String {
        let entry = |parent: ItemType| {
            let name = match parent.is_smart() {
                true => format!("relatedSmartProcess{}Id", parent.0),
                false => super::camel_case(&format!("RELATED_{}_ID", parent.symbol())),
            };
            format!(
                "{name} id/{} +wf item:parentId{id} old:PARENT_ID_{id};",
                parent.table(),
                id = parent.0
            )
        };
        self.parents_of(item_type).into_iter().map(entry).collect()
    }
}

/// The entry's field as the dialect has it, if it does.
fn parse_entry(entry: &str, family: MethodFamily) -> Option<Field> {
    let mut field = Field::parse(entry);
    let has = |word| entry.split_whitespace().any(|own| own == word);
    let named = |mark| {
        entry.split_whitespace().skip(2).find_map(|word| word.strip_prefix(mark)).map(str::to_owned)
    };
    field.name = match family {
        MethodFamily::V3 => return (!has("classic")).then_some(field),
        MethodFamily::PerEntity => named("old:").unwrap_or_else(|| upper_case(&field.name)),
        MethodFamily::Item | MethodFamily::ItemOriginalNames => {
            named("item:").unwrap_or(field.name)
        }
    };
    if has("classic-write") {
        field.write = Write::Always;
    }
    field.filterable = field.kind != Kind::File && field.key != "entityTypeId";
    field.sortable = field.filterable && !field.multiple;
    // The per-entity methods take a list of links, yet never return or filter it.
    if family == MethodFamily::PerEntity && field.multiple && field.kind != Kind::Multifield {
        (field.input_only, field.filterable) = (true, false);
    }
    (field.name != "-").then_some(field)
}

/// The read-only relation beside a link: `assignedBy` for `assignedById`.
fn relation_for(link: &Field) -> Option<Field> {
    let Kind::Link(lookup) = &link.kind else { return None };
    let target = match lookup {
        Lookup::Table(table) if ItemType::from_table(table).is_some() => table,
        Lookup::Table(table) | Lookup::Code(table) => match table.rsplit('.').next()? {
            shape @ ("user" | "form" | "category" | "currency") => shape,
            _ => "named",
        },
        Lookup::Status(_) if link.key.to_lowercase().ends_with("stageid") => "stage",
        Lookup::Status(list) if list == "DEAL_TYPE" => "deal-type",
        Lookup::Status(_) | Lookup::Inline => "dictionary",
    };
    let kind = Kind::Object(format!("#{target}"), lookup.clone());
    Some(Field {
        key: link.key.clone(),
        default: link.default.clone(),
        joinable: target.starts_with("crm.") && link.filterable,
        unselectable: link.unselectable,
        ..Field::new(link.name.strip_suffix("Id")?, kind, link.multiple)
    })
}
