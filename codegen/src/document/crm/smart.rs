//! Smart processes: a module each, with only what its settings turn on.

use serde_json::Value;

use super::metadata::CrmType;
use super::words::type_name;
use super::{doc_aliases, quoted};
use crate::document::definitions::Definitions;
use crate::document::{ext, operation, schema};

/// What one setting of a smart process brings.
struct Feature {
    name: &'static str,
    fields: &'static [&'static str],
    /// The starts of methods' names, after `crm.smartprocess<id>.`.
    methods: &'static [&'static str],
}

const FEATURES: [Feature; 8] = [
    Feature { name: "Categories", fields: &["categoryId", "category"], methods: &["category."] },
    Feature {
        name: "Stages",
        fields: &[
            "stageId",
            "stage",
            "stageSemanticId",
            "stageSemantic",
            "closed",
            "movedTime",
            "movedById",
            "movedBy",
        ],
        methods: &["category.stage.", "stagehistory."],
    },
    Feature {
        name: "LinkWithProducts",
        fields: &["opportunity", "isManualOpportunity", "taxValue", "currencyId", "currency"],
        methods: &["productrow."],
    },
    Feature {
        name: "Client",
        fields: &["contactsId", "contacts", "contactId", "contact", "companyId", "company"],
        methods: &["setprimarycontact"],
    },
    Feature { name: "Mycompany", fields: &["myCompanyId", "myCompany"], methods: &[] },
    Feature { name: "BeginCloseDates", fields: &["beginTime", "closeTime"], methods: &[] },
    Feature { name: "Observers", fields: &["observersId", "observers"], methods: &[] },
    Feature { name: "Source", fields: &["sourceId", "source", "sourceDescription"], methods: &[] },
];

fn disabled(smart: &CrmType) -> impl Iterator<Item = &'static Feature> {
    FEATURES.iter().filter(|feature| !smart.features.contains(feature.name))
}

/// The module, below `crm`, of the smart process with this pinned name.
///
/// Its own level keeps a user's title from ever meeting a method group that Bitrix24 adds.
pub(super) fn module_path(module: &str) -> String {
    format!("smart.{module}")
}

/// Drops the methods that the smart process has turned off, and moves the rest into its module.
pub(super) fn adapt_methods(
    definitions: &mut Definitions,
    type_id: u32,
    smart: &CrmType,
    module: &str,
) {
    let (numbered, named) = (format!("smartprocess{type_id}"), module_path(module));
    let prefix = format!("/crm.{numbered}.");
    definitions.operations.retain(|path, operation| {
        let Some(rest) = path.strip_prefix(&prefix) else { return true };
        let verb = operation::split_verb(operation).1;
        let name = operation[ext::NAME].as_str().and_then(|path| path.rsplit("::").next());
        let name = name.map_or_else(|| type_name(verb), str::to_owned);
        let group = rest.strip_suffix(verb).unwrap_or_default();
        operation[ext::NAME] = format!("crm.{named}.{group}{name}").replace('.', "::").into();
        !disabled(smart).flat_map(|feature| feature.methods).any(|start| rest.starts_with(start))
    });
}

/// Names the entity after the smart process, and drops the fields that it has turned off.
pub(super) fn adapt_entity(entity: &mut Value, type_id: u32, smart: &CrmType, module: &str) {
    entity[ext::NAME] = format!("crm.{}", module_path(&type_name(module))).into();
    entity["description"] = format!(
        "An item of the smart process {}, whose type id is {type_id}.",
        quoted(&smart.label)
    )
    .into();
    entity[ext::DOC_ALIASES] = doc_aliases([&smart.label, &format!("smartprocess{type_id}")]);
    schema::retain_properties(entity, |key, _| {
        !disabled(smart).any(|feature| feature.fields.contains(&key))
    });
}
