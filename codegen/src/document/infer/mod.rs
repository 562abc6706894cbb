//! The dialect's general rules, for whatever `specs/` has not said.
//!
//! Each rule only fills a gap, so a second run changes nothing.

mod entity;
mod result;
mod roles;

pub(super) use self::entity::Entities;
pub(super) use self::roles::written_field;
use super::api::{self, Api};
use super::schema;
use crate::Warning;

pub(super) fn infer(api: &mut Api, warnings: &mut Vec<Warning>) {
    entity::forget_unknown(api, warnings);
    let mut fresh = Vec::new();
    for (path, operation) in &mut api.operations {
        if result::locate(operation, &api.schemas, warnings) {
            fresh.push(path.clone());
        }
        if operation["x-b24-effect"] != "read" {
            let name = api::method(operation);
            let describes = name.ends_with(".field.list") || name.ends_with(".field.get");
            // No other name can be trusted: `event.offline.get` deletes what it returns.
            let reads = describes && operation.get("x-b24-effect").is_none();
            operation["x-b24-effect"] = if reads { "read" } else { "write" }.into();
        }
    }
    entity::assign(api, &fresh);
    for operation in
        api.operations.values_mut().filter(|operation| operation["x-b24-builtin"] != true)
    {
        if operation["x-b24-curated"] != true {
            roles::assign(operation, &api.schemas, warnings);
        }
        roles::drop_unbound(operation, warnings);
        result::default_paging(operation);
    }
    roles::mark_sortable(api);
    roles::mark_writable(api);
    api.each_schema(&mut |schema| _ = schema::remove(schema, "example"));
}
