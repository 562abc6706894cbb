//! Methods that declare no parameters. A portal's document omits those that a method reads from the request itself.

use std::collections::HashSet;

use serde_json::{Value, json};

use super::definitions::Definitions;
use super::overlay::advice;
use super::{ext, operation, schema};
use crate::Warning;

/// On the schema of the parameters, 0 says that there really are none.
pub(super) const MAX_PROPERTIES: &str = "maxProperties";

/// The endings of methods that need no input.
const SELF_CONTAINED: [&str; 10] = [
    "count",
    "current",
    "documentation",
    "field.list",
    "health",
    "me",
    "openapi",
    "ping",
    "scopes",
    "version",
];

/// The paths of a portal's methods that may need parameters, less those whose declaration has a warning already.
pub(super) fn find(portal: &Definitions, warnings: &[Warning]) -> Vec<String> {
    let warned: HashSet<_> = warnings.iter().map(Warning::place).collect();
    let found = portal.operations.iter().filter(|(_, operation)| {
        may_need_some(operation) && !warned.contains(operation::method(operation))
    });
    found.map(|(path, _)| path.clone()).collect()
}

/// Warns of those that neither `specs/` nor an overlay has described since.
pub(super) fn report(definitions: &Definitions, paths: &[String], warnings: &mut Vec<Warning>) {
    for path in paths {
        let Some(operation) = definitions.operations.get(path).filter(|it| may_need_some(it))
        else {
            continue;
        };
        let example = json!({ "properties": { "id": { "type": "integer" } } });
        let message = format!(
            "the document declares no parameters, as it also does for some methods that need them; \
             pass any with `raw_param(name, value)`, or declare them with an overlay action such as {}; \
             if there are none, make its update `{}`",
            advice::action(&advice::params(path), example),
            json!({ MAX_PROPERTIES: 0 }),
        );
        warnings.push(Warning::new(operation::method(operation), message));
    }
}

fn may_need_some(operation: &Value) -> bool {
    let (method, params) = (operation::method(operation), operation::params(operation));
    let ends_in = |ending: &&str| {
        method.strip_suffix(ending).is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
    };
    schema::properties(params).next().is_none()
        && params[MAX_PROPERTIES] != 0
        && operation[ext::CURATED] != true
        && operation[ext::BUILTIN] != true
        && !SELF_CONTAINED.iter().any(ends_in)
}
