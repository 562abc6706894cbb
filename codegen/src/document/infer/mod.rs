//! The dialect's general rules, for whatever `specs/` has not said.
//!
//! Each rule only fills a gap, so a second run changes nothing.

mod entity;
mod result;
mod roles;

use b24_meta::{Effect, Keyword, Read};
use serde_json::Value;

pub(super) use self::entity::Entities;
pub(super) use self::roles::written_field;
use super::definitions::Definitions;
use super::{ext, operation, schema};
use crate::{Warning, suggest};

pub(super) fn infer(definitions: &mut Definitions, warnings: &mut Vec<Warning>) {
    entity::forget_unknown(definitions, warnings);
    let mut fresh = Vec::new();
    for (path, operation) in &mut definitions.operations {
        if result::locate(operation, &definitions.schemas, warnings) {
            fresh.push(path.clone());
        }
        settle_effect(operation, warnings);
    }
    entity::assign(definitions, &fresh);
    for operation in
        definitions.operations.values_mut().filter(|operation| operation[ext::BUILTIN] != true)
    {
        if operation[ext::CURATED] != true {
            roles::assign(operation, &definitions.schemas, warnings);
        }
        roles::drop_unbound(operation, warnings);
        result::default_paging(operation);
    }
    roles::mark_sortable(definitions);
    roles::mark_writable(definitions);
    definitions.each_schema(&mut |schema| _ = schema::remove(schema, "example"));
}

/// A method counts as a write unless the document says that it reads, or it only describes fields.
fn settle_effect(operation: &mut Value, warnings: &mut Vec<Warning>) {
    let name = operation::method(operation);
    // No other name can be trusted: `event.offline.get` deletes what it returns.
    let describes = name.ends_with(".field.list") || name.ends_with(".field.get");
    let effect = match operation.get(ext::EFFECT).map(Effect::from_json) {
        None if describes => Effect::Read,
        None => Effect::Write,
        Some((effect, mistakes)) => {
            for mistake in mistakes {
                let message = suggest::describe(ext::EFFECT, &mistake);
                warnings.push(Warning::new(
                    name,
                    format_args!("the method counts as a write: {message}"),
                ));
            }
            effect.unwrap_or_default()
        }
    };
    operation[ext::EFFECT] = effect.name().into();
}
