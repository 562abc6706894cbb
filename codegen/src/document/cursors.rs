//! Which fields may be the cursor of a `tail` method. A portal insists on a sortable one.

use std::collections::BTreeSet;

use b24_meta::Role;
use serde_json::{Value, json};

use super::definitions::Definitions;
use super::overlay::advice;
use super::{ext, operation, schema};
use crate::Warning;

/// Only `order` and `field.list` tell what is sortable. Without both, any scalar may be a cursor: at worst the portal
/// refuses the call.
pub(super) fn allow_unknown(definitions: &mut Definitions) {
    for key in &entities(definitions, Role::Cursor) - &entities(definitions, Role::Order) {
        let Some(entity) = definitions.schemas.get(&key) else { continue };
        if schema::properties(entity).any(|(_, field)| field.get(ext::SORTABLE).is_some()) {
            continue;
        }
        let scalars: Vec<_> = schema::properties(entity)
            .filter(|(_, field)| schema::is_scalar(field, &definitions.schemas))
            .filter(|(_, field)| field[ext::UNSELECTABLE] != true)
            .map(|(name, _)| name.clone())
            .collect();
        for name in scalars {
            definitions.schemas[&key]["properties"][name][ext::SORTABLE] = true.into();
        }
    }
}

/// Warns of each entity for which no cursor would compile.
pub(super) fn report_unusable(definitions: &Definitions, warnings: &mut Vec<Warning>) {
    for key in entities(definitions, Role::Cursor) {
        let entity = definitions.schemas.get(&key).unwrap_or(&Value::Null);
        if schema::properties(entity).any(|(_, field)| field[ext::SORTABLE] == true) {
            continue;
        }
        let names = || schema::properties(entity).map(|(name, _)| name);
        let Some(example) = names().find(|name| *name == "id").or(names().next()) else { continue };
        let target = advice::property(&advice::schema(&key), example);
        let cure = advice::action(&target, json!({ ext::SORTABLE: true }));
        let message = format!(
            "the portal calls none of its fields sortable, so none can be a cursor; \
             if one can, add an overlay action such as {cure}"
        );
        warnings.push(Warning::new(key, message));
    }
}

/// The entities that a parameter with this role refers to.
fn entities(definitions: &Definitions, role: Role) -> BTreeSet<String> {
    let keys = definitions.operations.values().flat_map(|operation| {
        operation::with_role(operation, role)
            .filter_map(move |(_, param)| operation::entity_of(operation, param))
    });
    keys.map(str::to_owned).collect()
}
