use serde_json::{Map, Value, json};

use super::{CUSTOM_FIELDS, ItemType, MethodFamily, OPTIONS, camel_case};
use crate::data::{Entity, Field, Kind, Lookup, Row, Write};
use crate::state::State;
use crate::{Error, Sandbox};

/// The kind of a custom field, with the 3.0 form of its value, which is what [`Sandbox::insert`] takes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FieldType {
    /// Text.
    String,
    /// A link, as text.
    Url,
    /// An integer.
    Integer,
    /// A number.
    Double,
    /// `true` or `false`.
    Boolean,
    /// `"2026-11-03"`.
    Date,
    /// `"2026-11-03T14:41:00+03:00"`.
    DateTime,
    /// `{"sum": 10.5, "currencyId": "USD"}`.
    Money,
    /// `{"address": "…", "latitude": 1.5, "longitude": 2.5}`.
    Address,
    /// A file. Upload it through either API.
    File,
    /// The id of a user.
    Employee,
    /// The id of one of the field's options.
    Enumeration,
    /// A code from the status list of this name, such as `SOURCE`.
    Status(String),
    /// A CRM item of these types: its id if there is one type, otherwise `{"entityTypeId": 2, "entityId": 5}`.
    Crm(Vec<i64>),
    /// Any other `userTypeId`. REST 3.0 has `rich_text`, `iblock_element` and `iblock_section`, and hides the rest.
    Other(String),
}

/// A custom field of a CRM item type.
#[derive(Clone, Debug)]
#[must_use]
pub struct CustomField {
    definition: Value,
    options: Vec<Value>,
}

impl CustomField {
    /// A single, optional field with its original name, such as `UF_CRM_1720019876534`.
    pub fn new(name: impl Into<String>, kind: FieldType) -> Self {
        let mut settings = Map::new();
        let user_type = match &kind {
            FieldType::Status(list) => {
                settings.insert("ENTITY_TYPE".to_owned(), json!(list));
                "crm_status".to_owned()
            }
            FieldType::Crm(types) => {
                settings.extend(types.iter().map(|id| (ItemType(*id).symbol(), json!("Y"))));
                "crm".to_owned()
            }
            FieldType::Other(user_type) => user_type.clone(),
            plain => format!("{plain:?}").to_lowercase(),
        };
        let settings: Map<_, _> =
            settings.into_iter().map(|(key, value)| (camel_case(&key), value)).collect();
        Self {
            definition: json!({"name": name.into(), "userTypeId": user_type, "settings": settings}),
            options: Vec::new(),
        }
    }

    /// Sets the id of the definition.
    pub fn id(mut self, id: i64) -> Self {
        self.definition["id"] = id.into();
        self
    }

    /// Sets the label that forms, lists and filters show.
    pub fn label(mut self, label: &str) -> Self {
        LABELS.iter().for_each(|key| self.definition[key] = label.into());
        self
    }

    /// Makes the value a list.
    pub fn multiple(mut self) -> Self {
        self.definition["isMultiple"] = true.into();
        self
    }

    /// Marks the field as mandatory. As on most portals, REST still lets it be left out.
    pub fn mandatory(mut self) -> Self {
        self.definition["isMandatory"] = true.into();
        self
    }

    /// Appends an option of an enumeration. Ids are unique across the portal's fields.
    pub fn option(mut self, id: i64, label: &str) -> Self {
        self.options.push(json!({"id": id, "value": label, "sort": 10 * (self.options.len() + 1)}));
        self
    }
}

const LABELS: [&str; 3] = ["editFormLabel", "listColumnLabel", "listFilterLabel"];

impl State {
    pub(crate) fn custom_fields(&self, item_type: ItemType) -> impl Iterator<Item = &Row> {
        self.store
            .rows(CUSTOM_FIELDS)
            .filter(move |row| row.int("entityTypeId") == Some(item_type.0))
    }

    pub(crate) fn custom_field(&self, item_type: ItemType, name: &str) -> Option<&Row> {
        self.custom_fields(item_type).find(|row| row.text("name") == name)
    }

    pub(crate) fn options_of(&self, definition: &Row) -> Vec<&Row> {
        let id = Some(definition.id());
        let mut options: Vec<_> =
            self.store.rows(OPTIONS).filter(|option| option.int("fieldId") == id).collect();
        options.sort_by_key(|option| option.int("sort"));
        options
    }

    pub(super) fn add_custom_fields(
        &self,
        entity: &mut Entity,
        item_type: ItemType,
        family: MethodFamily,
    ) {
        for definition in self.custom_fields(item_type) {
            let mut field = field_of(definition);
            match family {
                MethodFamily::V3 if field.kind == Kind::Any => continue,
                MethodFamily::V3 => {
                    field.filterable &= !matches!(
                        field.kind.plain(),
                        Kind::Money | Kind::Address | Kind::Binding(_)
                    );
                    field.sortable &= field.filterable;
                    let mut data_field =
                        Field { name: format!("{}_data", field.name), ..field.clone() };
                    data_field.set_flags("");
                    entity.push(std::mem::replace(&mut field, data_field));
                }
                // On a collision the later field keeps its original name.
                MethodFamily::Item if entity.field(&item_name(&field.key)).is_none() => {
                    field.name = item_name(&field.key)
                }
                _ => {}
            }
            entity.push(field);
        }
    }

    pub(super) fn complete_custom_field(&mut self, mut definition: Row) -> i64 {
        let item_type = ItemType(definition.int("entityTypeId").unwrap_or_default());
        let owner = self
            .smart_process(item_type)
            .map_or_else(|| item_type.symbol(), |process| process.id().to_string());
        definition.set("entityId", format!("CRM_{owner}"));
        let usual = json!({
            "sort": 100,
            "showFilter": "N",
            "showInList": true,
            "editInList": true,
            "settings": {},
        });
        crate::php::entries(usual)
            .into_iter()
            .for_each(|(key, value)| definition.set_if_absent(&key, value));
        self.store.put(CUSTOM_FIELDS, definition)
    }

    pub(super) fn drop_values_of(&mut self, definition: &Row) {
        self.store.retain(OPTIONS, |option| option.int("fieldId") != Some(definition.id()));
        self.store.retain(
            &ItemType(definition.int("entityTypeId").unwrap_or_default()).table(),
            |item| {
                item.retain(|key, _| key != definition.text("name"));
                true
            },
        );
    }

    fn named_custom_field(&self, entity: &str, name: &str) -> Result<i64, Error> {
        let definition = self.custom_field(self.named_item_type(entity)?, name);
        definition
            .map(Row::id)
            .ok_or_else(|| Error::Metadata(format!("`{entity}` has no custom field `{name}`")))
    }
}

fn field_of(definition: &Row) -> Field {
    let settings = definition.get("settings").unwrap_or(&Value::Null);
    let kind = match definition.text("userTypeId") {
        "string" | "rich_text" | "url" => Kind::Text,
        "integer" | "iblock_element" | "iblock_section" => Kind::Int,
        "double" => Kind::Float,
        "boolean" => Kind::Bool,
        "date" => Kind::Date,
        "datetime" => Kind::DateTime,
        "money" => Kind::Money,
        "address" => Kind::Address,
        "file" => Kind::File,
        "employee" => Kind::Link(Lookup::Table("user".to_owned())),
        "enumeration" => Kind::Link(Lookup::Table(OPTIONS.to_owned())),
        // A snapshot does not hold the dictionaries, so any code will do.
        "crm_status" if settings["entityType"].is_null() => Kind::Text,
        "crm_status" => Kind::Link(Lookup::Status(crate::php::to_text(&settings["entityType"]))),
        "crm" => Some(allowed_types(settings))
            .filter(|types| !types.is_empty())
            .map_or(Kind::Any, Kind::Binding),
        _ => Kind::Any,
    };
    let multiple = definition.flag("isMultiple");
    Field {
        label: definition.get(LABELS[0]).and_then(Value::as_str).map(str::to_owned),
        filterable: kind != Kind::File,
        sortable: kind != Kind::File && !multiple,
        write: Write::Always,
        custom: true,
        needed_on_forms: definition.flag("isMandatory"),
        default: if multiple { json!([]) } else { Value::Null },
        ..Field::new(definition.text("name"), kind, multiple)
    }
}

fn allowed_types(settings: &Value) -> Vec<i64> {
    let enabled = settings.as_object().into_iter().flatten().filter(|(_, flag)| *flag == "Y");
    let id = |(key, _): (&String, _)| match key.strip_prefix("dynamic") {
        Some(id) => id.parse().ok(),
        None => ItemType::built_in()
            .find(|known| camel_case(&known.symbol()) == *key)
            .map(|known| known.0),
    };
    enabled.filter_map(id).collect()
}

/// The key of a custom field in `crm.item.*`.
fn item_name(original: &str) -> String {
    let Some(rest) = original.strip_prefix("UF_CRM_") else { return camel_case(original) };
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let numbered =
        rest.split_once('_').filter(|(number, _)| is_digits(number) && number.len() <= 4);
    match numbered {
        Some((number, tail)) if is_digits(tail) => format!("ufCrm{number}_{tail}"),
        _ if !numbered.map_or(rest, |(_, tail)| tail).contains(|c: char| c.is_ascii_digit()) => {
            camel_case(original)
        }
        _ => format!("ufCrm_{rest}"),
    }
}

/// CRM custom fields. Options are records of the entity `crm.field.custom.enum`, with a `fieldId` and a `value`.
impl Sandbox {
    /// Adds a custom field to an entity such as `crm.deal`, and returns the id of its definition.
    ///
    /// # Errors
    ///
    /// If the entity is not a CRM item type of this portal, or the name or an option's id is taken.
    pub fn add_custom_field(&self, entity: &str, field: CustomField) -> Result<i64, Error> {
        let mut state = self.state();
        let item_type = state.named_item_type(entity)?;
        let mut definition = Row::from(field.definition);
        let name = definition.text("name");
        if !name.starts_with("UF_") || state.custom_field(item_type, name).is_some() {
            return Err(Error::Metadata(format!(
                "`{entity}` cannot gain `{name}`; use a free name that starts with `UF_`"
            )));
        }
        let options: Vec<_> = field.options.into_iter().map(Row::from).collect();
        if let Some(taken) =
            options.iter().map(Row::id).find(|id| state.store.get(OPTIONS, *id).is_some())
        {
            return Err(Error::Metadata(format!(
                "option {taken} of `{name}` belongs to another field; use a free id"
            )));
        }
        definition.set("entityTypeId", item_type.0);
        let id = state.complete_custom_field(definition);
        for mut option in options {
            option.set("fieldId", id);
            state.store.put(OPTIONS, option);
        }
        Ok(id)
    }

    /// Changes a custom field's label.
    ///
    /// # Errors
    ///
    /// If the entity has no such field.
    pub fn relabel_custom_field(&self, entity: &str, name: &str, label: &str) -> Result<(), Error> {
        let mut state = self.state();
        let id = state.named_custom_field(entity, name)?;
        state.update(CUSTOM_FIELDS, id, Value::from_iter(LABELS.map(|key| (key, label))).into());
        Ok(())
    }

    /// Deletes a custom field, with its options and its values.
    ///
    /// # Errors
    ///
    /// If the entity has no such field.
    pub fn remove_custom_field(&self, entity: &str, name: &str) -> Result<(), Error> {
        let mut state = self.state();
        let id = state.named_custom_field(entity, name)?;
        state.delete(CUSTOM_FIELDS, id);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn item_names_follow_the_three_rules() {
        for (original, key) in [
            ("UF_CRM_DUE_DAY", "ufCrmDueDay"),
            ("UF_CRM_7_DUE_DAY", "ufCrm7DueDay"),
            ("UF_CRM_7_1700000000", "ufCrm7_1700000000"),
            ("UF_CRM_1700000000", "ufCrm_1700000000"),
            ("UF_CRM_7_DAY2", "ufCrm_7_DAY2"),
        ] {
            assert_eq!(super::item_name(original), key);
        }
    }
}
