//! Values in their classic forms. Input is cast as PHP casts it, and what cannot be read is ignored.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use jiff::Timestamp;
use jiff::civil::{Date, DateTime};
use jiff::tz::Offset;
use serde_json::{Map, Value, json};

use crate::crm::ItemType;
use crate::data::{Entity, Field, Kind, Row, Store, elements, is_blank};
use crate::{Call, clock, php};

/// How a group of methods serializes values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum ValueFormat {
    /// `crm.item.*` and the other CRM controllers: numbers are numbers.
    Item,
    /// `crm.deal.*` and its kin.
    PerEntity,
    /// `tasks.task.*`.
    Task,
    /// The rest: numbers are strings.
    Plain,
}

impl ValueFormat {
    pub(super) fn show_row(
        self,
        call: &Call,
        entity: &Entity,
        row: &Row,
        wanted: impl Fn(&Field) -> bool,
    ) -> Map<String, Value> {
        let fields = entity.fields().filter(|field| !field.input_only && wanted(field));
        fields.map(|field| (field.name.clone(), self.show(call, field, &field.read(row)))).collect()
    }

    pub(super) fn show(self, call: &Call, field: &Field, value: &Value) -> Value {
        if !field.multiple {
            return self.show_element(call, field, value);
        }
        match elements(value) {
            [] if self == Self::PerEntity && field.custom => json!(false),
            items => items.iter().map(|item| self.show_element(call, field, item)).collect(),
        }
    }

    fn show_element(self, call: &Call, field: &Field, value: &Value) -> Value {
        let per_entity = self == Self::PerEntity;
        match (field.kind.plain(), value) {
            (Kind::Date | Kind::DateTime, Value::Null) if per_entity => json!(""),
            (Kind::Text, Value::Null) if per_entity && field.custom => json!(""),
            (Kind::Int, Value::Null) if self.shows_zero_for_no(&field.key) => {
                self.show_element(call, field, &json!(0))
            }
            (_, Value::Null) | (Kind::Any, _) => value.clone(),
            (Kind::Bool, _) if per_entity && field.custom => {
                json!(if *value == true { "1" } else { "0" })
            }
            (Kind::Bool, _) => json!(if *value == true { "Y" } else { "N" }),
            (Kind::Int | Kind::Float, _) if self == Self::Item => value.clone(),
            (Kind::Float, _) if !field.custom => json!(format!("{:.2}", php::to_float(value))),
            (Kind::Date, _) => json!(utc_midnight(value)),
            (Kind::Coded(pairs), _) => Kind::code_of(pairs, value),
            (Kind::File, _) => {
                let (id, link) = (php::to_int(&value["id"]), call.download_url(&value["id"]));
                let page = format!("/bitrix/components/bitrix/crm.show/show_file.php?fileId={id}");
                match per_entity {
                    true => {
                        json!({"id": id, "showUrl": page, "downloadUrl": format!("{page}&auth=")})
                    }
                    false => json!({"id": id, "url": page, "urlMachine": link}),
                }
            }
            (Kind::Multifield, _) => json!({
                "ID": php::to_text(&value["id"]),
                "VALUE_TYPE": value["valueTypeId"],
                "VALUE": value["value"],
                "TYPE_ID": field.key.to_uppercase(),
            }),
            _ => raw(&field.kind, value).into(),
        }
    }

    fn shows_zero_for_no(self, key: &str) -> bool {
        match self {
            Self::Item => matches!(key, "companyId" | "contactId" | "myCompanyId" | "webformId"),
            Self::Task => matches!(key, "groupId" | "stageId"),
            Self::PerEntity | Self::Plain => false,
        }
    }

    /// The changes that `fields` asks for. Unknown and read-only names are dropped without a word.
    pub(super) fn changes(
        self,
        store: &mut Store,
        entity: &Entity,
        fields: &Value,
        before: &Row,
    ) -> Row {
        let mut changes = Row::default();
        for (name, value) in fields.as_object().into_iter().flatten() {
            let Some(field) =
                entity.field(name).filter(|field| field.is_writable(!before.has("id")))
            else {
                continue;
            };
            let stored = match field.kind {
                Kind::Multifield => {
                    Some(super::crm_entity::patch_multifield(before.list(&field.key), value))
                }
                Kind::File => self.files(store, field, value, before.list(&field.key)),
                _ if field.multiple => {
                    let items =
                        php::values(value).into_iter().filter_map(|item| self.read(field, item));
                    Some(items.filter(|item| !item.is_null()).collect())
                }
                _ => self.read(field, value),
            };
            if let Some(stored) = stored {
                field.write(&mut changes, before, stored);
            }
        }
        changes
    }

    fn read(self, field: &Field, value: &Value) -> Option<Value> {
        let text = php::to_text(value);
        let is_empty = text.is_empty() || (php::is_array(value) && is_blank(value));
        Some(match &field.kind {
            Kind::Bool if field.custom && (value.is_null() || value == "") => Value::Null,
            Kind::Bool if field.custom && self == Self::PerEntity => php::is_truthy(value).into(),
            Kind::Bool => (value == "Y" || *value == true).into(),
            Kind::Coded(pairs) => json!(pairs.iter().find(|(_, code)| *code == text)?.0),
            Kind::Text if is_empty && self != Self::Item && !field.custom => json!(""),
            _ if is_empty => Value::Null,
            Kind::Any => value.clone(),
            Kind::Binding(types) => read_binding(types, &text)?,
            kind => match kind.plain() {
                Kind::Int
                    if self == Self::Task
                        && field.key.ends_with("Id")
                        && php::to_int(value) == 0 =>
                {
                    Value::Null
                }
                Kind::Int => php::to_int(value).into(),
                Kind::Float => php::to_float(value).into(),
                Kind::Date => read_date(&text)?.into(),
                Kind::DateTime => read_time(&text)?.into(),
                Kind::Money => read_money(&text).unwrap_or_default(),
                Kind::Address => read_address(&text),
                _ => text.into(),
            },
        })
    }

    /// `crm.item.*` deletes the files that are left out, and takes uploads for custom fields alone.
    fn files(
        self,
        store: &mut Store,
        field: &Field,
        value: &Value,
        before: &[Value],
    ) -> Option<Value> {
        if self == Self::Item && !field.custom {
            return None;
        }
        let is_one =
            value[0].is_string() || value.get("fileData").is_some() || value.get("id").is_some();
        let entries = if is_one { vec![value] } else { php::values(value) };
        let names =
            |entry: &Value, file: &Value| php::to_int(&entry["id"]) == php::to_int(&file["id"]);
        let is_kept = |file: &&Value| match self {
            Self::Item => entries.iter().any(|entry| names(entry, file)),
            _ => !entries.iter().any(|entry| names(entry, file) && entry["remove"] == "Y"),
        };
        let mut files: Vec<_> = before.iter().filter(is_kept).cloned().collect();
        for entry in &entries {
            if let Some((name, content)) =
                read_upload(if self == Self::Item { entry } else { &entry["fileData"] })
            {
                files.push(json!({"id": store.add_file(content).to_string(), "name": name}));
            }
        }
        Some(if field.multiple { files.into() } else { files.pop().unwrap_or_default() })
    }
}

/// A value as the database holds it.
pub(crate) fn raw(kind: &Kind, value: &Value) -> String {
    let part = |key: &str| php::to_text(&value[key]);
    match kind {
        Kind::Money => format!("{}|{}", part("sum"), part("currencyId")),
        Kind::Address if value["latitude"].is_null() => format!("{}|;|1", part("address")),
        Kind::Address => {
            format!("{}|{};{}|1", part("address"), part("latitude"), part("longitude"))
        }
        Kind::Binding(_) if value.is_object() => {
            format!(
                "{}_{}",
                ItemType(php::to_int(&value["entityTypeId"])).prefix(),
                part("entityId")
            )
        }
        Kind::File => part("id"),
        _ => php::to_text(value),
    }
}

/// A date reads as the moment of its UTC midnight, in the portal's zone.
fn utc_midnight(date: &Value) -> Option<String> {
    let date: Date = date.as_str()?.parse().ok()?;
    Offset::UTC.to_timestamp(date.into()).ok().map(clock::format)
}

fn read_civil(text: &str) -> Option<DateTime> {
    let dotted = || DateTime::strptime("%d.%m.%Y %H:%M:%S", text).ok();
    let parsed = text.strip_suffix('Z').unwrap_or(text).parse().ok();
    parsed.or_else(dotted).or_else(|| Date::strptime("%d.%m.%Y", text).ok().map(Into::into))
}

pub(super) fn read_date(text: &str) -> Option<String> {
    read_civil(text).map(|civil| civil.date().to_string())
}

/// Without an offset, the time is in the portal's zone.
pub(super) fn read_time(text: &str) -> Option<String> {
    let local = || clock::ZONE.to_timestamp(read_civil(text)?).ok();
    text.parse::<Timestamp>().ok().or_else(local).map(clock::format)
}

/// `[name, base64]`.
pub(super) fn read_upload(pair: &Value) -> Option<(&str, Vec<u8>)> {
    Some((pair[0].as_str()?, BASE64_STANDARD.decode(pair[1].as_str()?).ok()?))
}

fn read_money(text: &str) -> Option<Value> {
    let (sum, currency) = text.split_once('|').unwrap_or((text, "USD"));
    Some(
        json!({"sum": sum.parse::<f64>().ok().filter(|sum| sum.is_finite())?, "currencyId": currency}),
    )
}

fn read_address(text: &str) -> Value {
    let mut parts = text.split('|');
    let mut address = json!({"address": parts.next()});
    let point = parts.next().and_then(|point| point.split_once(';'));
    if let Some((Ok(latitude), Ok(longitude))) =
        point.map(|(lat, lon)| (lat.parse::<f64>(), lon.parse::<f64>()))
    {
        (address["latitude"], address["longitude"]) = (latitude.into(), longitude.into());
    }
    address
}

pub(super) fn read_binding(types: &[i64], text: &str) -> Option<Value> {
    let (item_type, id) = match (text.split_once('_'), types) {
        (Some((prefix, id)), _) => (ItemType::from_prefix(prefix)?.0, id),
        (None, [only]) => (*only, text),
        (None, _) => return None,
    };
    let id: i64 = id.parse().ok().filter(|_| types.contains(&item_type))?;
    Some(if types.len() == 1 {
        json!(id)
    } else {
        json!({"entityTypeId": item_type, "entityId": id})
    })
}
