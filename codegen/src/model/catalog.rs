//! The catalog of a model.

use std::collections::BTreeMap;

use b24_meta::Entity;

use super::{Model, Part};

/// The sorted lines of each module.
pub(super) fn lines(model: &Model) -> BTreeMap<String, String> {
    let mut lines = Vec::new();
    for request in &model.requests {
        let aliases = request.aliases.iter().map(|alias| &alias.method);
        for method in [&request.method].into_iter().chain(aliases) {
            let line = request.description.line(request.path.api(), method);
            lines.push((request.path.feature(), line));
        }
    }
    for record in model.records.iter().filter(|record| record.path.part == Part::Model) {
        let fields = record.fields.iter().map(|field| field.description.clone()).collect();
        let checked = record.description.checked.or(Some(true));
        let entity = Entity { checked, fields, ..record.description.clone() };
        lines.push((record.path.feature(), entity.line(&record.path.catalog_name())));
    }
    lines.sort_unstable();
    let mut modules = BTreeMap::<String, String>::new();
    for (module, line) in lines {
        modules.entry(module.to_owned()).or_default().push_str(&line);
    }
    modules
}
