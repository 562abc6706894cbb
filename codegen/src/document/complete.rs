//! The last pass: makes explicit what follows from the rest of the document.

use std::collections::BTreeSet;

use super::api::{self, Api};
use super::schema;

pub(super) fn complete(api: &mut Api) {
    allow_unknown_filters(api);
}

/// A scalar that nothing is known about may be filtered: at worst the portal refuses the call.
fn allow_unknown_filters(api: &mut Api) {
    for key in filtered_entities(api) {
        let Some(entity) = api.schemas.get(&key) else { continue };
        let unknown: Vec<_> = schema::properties(entity)
            .filter(|(_, field)| {
                field.get("x-b24-filterable").is_none() && field["x-b24-unselectable"] != true
            })
            .filter(|(_, field)| schema::is_scalar(field, &api.schemas))
            .map(|(name, _)| name.clone())
            .collect();
        for name in unknown {
            api.schemas[&key]["properties"][name]["x-b24-filterable"] = true.into();
        }
    }
}

fn filtered_entities(api: &Api) -> BTreeSet<String> {
    let mut keys = BTreeSet::new();
    for operation in api.operations.values() {
        let filters = schema::properties(api::params(operation))
            .filter(|(_, param)| param["x-b24-role"] == "filter");
        keys.extend(
            filters.filter_map(|(_, param)| api::entity_of(operation, param)).map(str::to_owned),
        );
        if operation["x-b24-by-filter"] == true {
            keys.extend(operation["x-b24-entity"].as_str().map(str::to_owned));
        }
    }
    keys
}
