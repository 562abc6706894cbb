//! CRM: item types, their fields on each API, and the metadata that shapes them.

mod blocks;
mod custom;
mod fields;
mod pipelines;
mod rules;
mod shapes;
mod smart;
mod v3;

pub use custom::{CustomField, FieldType};
pub(crate) use fields::MethodFamily;
pub use pipelines::{Pipeline, Stage};
pub(crate) use rules::{MULTIFIELDS, derive_part};
pub(crate) use shapes::shape;
pub(crate) use smart::SETTINGS;
pub use smart::SmartProcess;
pub(crate) use v3::serve_v3;

use crate::Error;
use crate::state::State;

pub(crate) const STATUSES: &str = "crm.status";
pub(crate) const SMART_PROCESSES: &str = "crm.smartprocess";
pub(crate) const CUSTOM_FIELDS: &str = "crm.field.custom";
pub(crate) const OPTIONS: &str = "crm.field.custom.enum";

/// Whether the table's rows decide which fields an item has, or their defaults.
pub(crate) fn is_metadata(table: &str) -> bool {
    matches!(table, STATUSES | SMART_PROCESSES | CUSTOM_FIELDS) || table.ends_with(".category")
}

/// An `entityTypeId`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ItemType(pub i64);

/// Each built-in type with its table, its symbol and its binding prefix.
const BUILT_IN: [(ItemType, &str, &str, &str); 6] = [
    (ItemType::LEAD, "crm.lead", "LEAD", "L"),
    (ItemType::DEAL, "crm.deal", "DEAL", "D"),
    (ItemType::CONTACT, "crm.contact", "CONTACT", "C"),
    (ItemType::COMPANY, "crm.company", "COMPANY", "CO"),
    (ItemType::QUOTE, "crm.quote", "QUOTE", "Q"),
    (ItemType::INVOICE, "crm.smartinvoice", "SMART_INVOICE", "SI"),
];

impl ItemType {
    pub(crate) const LEAD: Self = Self(1);
    pub(crate) const DEAL: Self = Self(2);
    pub(crate) const CONTACT: Self = Self(3);
    pub(crate) const COMPANY: Self = Self(4);
    pub(crate) const QUOTE: Self = Self(7);
    pub(crate) const INVOICE: Self = Self(31);

    pub(crate) fn built_in() -> impl Iterator<Item = Self> {
        BUILT_IN.into_iter().map(|(item_type, ..)| item_type)
    }

    pub(crate) fn from_table(table: &str) -> Option<Self> {
        match table.strip_prefix(SMART_PROCESSES) {
            Some(id) => id.parse().ok().map(Self).filter(|item_type| item_type.is_smart()),
            None => BUILT_IN
                .iter()
                .find(|(_, name, ..)| *name == table)
                .map(|(item_type, ..)| *item_type),
        }
    }

    /// The type that a method or a table belongs to, and the rest of its name.
    pub(crate) fn split(name: &str) -> Option<(Self, &str)> {
        let end = name.match_indices('.').nth(1).map_or(name.len(), |(end, _)| end);
        let item_type = if &name[..end] == "crm.mycompany" {
            Self::COMPANY
        } else {
            Self::from_table(&name[..end])?
        };
        Some((item_type, name[end..].trim_start_matches('.')))
    }

    pub(crate) fn from_prefix(prefix: &str) -> Option<Self> {
        let built_in = Self::built_in().find(|item_type| item_type.prefix() == prefix);
        built_in.or_else(|| i64::from_str_radix(prefix.strip_prefix('T')?, 16).ok().map(Self))
    }

    pub(crate) fn is_smart(self) -> bool {
        self.0 >= 128
    }

    fn names(self) -> Option<&'static (Self, &'static str, &'static str, &'static str)> {
        BUILT_IN.iter().find(|(item_type, ..)| *item_type == self)
    }

    pub(crate) fn table(self) -> String {
        self.names()
            .map_or_else(|| format!("{SMART_PROCESSES}{}", self.0), |names| names.1.to_owned())
    }

    pub(crate) fn symbol(self) -> String {
        self.names().map_or_else(|| format!("DYNAMIC_{}", self.0), |names| names.2.to_owned())
    }

    pub(crate) fn prefix(self) -> String {
        self.names().map_or_else(|| format!("T{:x}", self.0), |names| names.3.to_owned())
    }

    pub(crate) fn categories(self) -> String {
        format!("{}.category", self.table())
    }
}

impl State {
    pub(crate) fn has_item_type(&self, item_type: ItemType) -> bool {
        item_type.names().is_some() || self.smart_process(item_type).is_some()
    }

    /// The type behind an entity name that a test gave.
    fn named_item_type(&self, entity: &str) -> Result<ItemType, Error> {
        ItemType::from_table(entity).filter(|item_type| self.has_item_type(*item_type)).ok_or_else(|| {
            let hint = "use a name such as `crm.deal`, or `crm.smartprocess1038` after `add_smart_process`";
            Error::Metadata(format!("`{entity}` is not a CRM item type; {hint}"))
        })
    }
}

/// `CREATED_BY` as `createdBy`.
pub(crate) fn camel_case(name: &str) -> String {
    let mut words = name.split('_').map(str::to_lowercase);
    let first = words.next().unwrap_or_default();
    words.fold(first, |mut name, word| {
        let mut letters = word.chars();
        name.extend(letters.next().into_iter().flat_map(char::to_uppercase).chain(letters));
        name
    })
}

/// `createdBy` as `CREATED_BY`, and `parentId2` as `PARENT_ID_2`.
pub(crate) fn upper_case(name: &str) -> String {
    let mut upper = String::new();
    for letter in name.chars() {
        if letter.is_uppercase()
            || (letter.is_ascii_digit() && upper.ends_with(char::is_alphabetic))
        {
            upper.push('_');
        }
        upper.push(letter.to_ascii_uppercase());
    }
    upper
}
