//! Checks the values of a method that name something else: fields, parameters, a scope or another method.

use b24_meta::{Dialect, Method, PagingStyle, Read};
use serde_json::Value;

use super::{check_path, entity_of};
use crate::document::operation::{self, module_of};
use crate::document::specs::Expander;
use crate::document::specs::problems::Problems;
use crate::document::{ext, schema};

pub(super) fn check(expander: &Expander<'_>, v3: &Expander<'_>, problems: &mut Problems) {
    let Expander { api, library, definitions, .. } = expander;
    for (name, entry) in &library.methods {
        let Some(operation) = definitions.operations.get(&operation::path(*api, name)) else {
            continue;
        };
        // Expansion has reported whatever is unreadable. The notation gives these two keys another shape.
        let mut written = Value::clone(&entry.body);
        ["at", "params"].iter().for_each(|key| _ = schema::remove(&mut written, key));
        let Some(method) = Method::from_json(&written).0 else { continue };
        let place = |key: &str| format!("{}: {key}", entry.place(name));

        if let Some(scope) = &method.scope {
            let known = b24_specs::SCOPES.iter().copied().chain([module_of(name)]);
            // A file's scope is that of all its methods, so the message names the file alone.
            problems.require_known(&entry.file, "scope", scope, known);
        }
        if let Some(successor) = &method.successor {
            let known = v3.library.methods.keys().map(String::as_str);
            problems.require_known(place("successor"), "3.0 method", successor, known);
        }
        let Method { paging, filter, default_select, never_returns, .. } = &method;
        let apis = [
            ("paging: style", paging.style.and_then(PagingStyle::api)),
            ("filter: dialect", filter.dialect.map(Dialect::api)),
        ];
        for (key, only) in apis {
            if let Some(only) = only.filter(|only| only != api) {
                problems.add(place(key), format_args!("this value is for `*.{only}.yaml` files"));
            }
        }

        // Methods of several types may share their refusals, so a field of any type will do.
        for field in filter.refuses.iter().flat_map(|rule| rule.fields.iter().chain(&rule.with)) {
            let fields = definitions.schemas.values().flat_map(schema::properties);
            let known = fields.map(|(key, field)| {
                field["x-b24-filter-param"].as_str().or(field[ext::PARAM].as_str()).unwrap_or(key)
            });
            problems.require_known(place("filter: refuses"), "field", field, known);
        }

        let mut check = |key, paths: &mut dyn Iterator<Item = &str>, object: Option<&Value>| {
            for path in paths {
                match object {
                    Some(object) => check_path(&place(key), path, object, definitions, problems),
                    None => problems
                        .add(place(key), "it names a field, so the method needs an `entity`"),
                }
            }
        };
        let entity = entity_of(operation, definitions);
        check("paging: key", &mut paging.key.as_deref().into_iter(), entity);
        check("default-select", &mut default_select.iter().flatten().map(String::as_str), entity);
        check("filter: required", &mut filter.required.iter().map(String::as_str), entity);
        let dropped = never_returns.iter().flat_map(|(key, other)| [Some(key), other.as_deref()]);
        check("never-returns", &mut dropped.flatten(), entity);

        let params = [&*paging.number, &*paging.limit].into_iter().filter(|path| !path.is_empty());
        let bounds = paging.bounds.iter().flatten().map(String::as_str);
        check("paging", &mut params.chain(bounds), Some(operation::params(operation)));
        let named = method.numbers.iter().chain(&method.select_all_with);
        check("params", &mut named.map(String::as_str), Some(operation::params(operation)));
        let route = operation::result_keys(operation);
        let holder =
            schema::descend(operation::body(operation), &route[..route.len().saturating_sub(1)]);
        let beside = [&paging.next, &paging.more, &paging.truncated].into_iter().flatten();
        check("paging", &mut beside.map(String::as_str), Some(holder));
    }
}
