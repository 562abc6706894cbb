//! The `fields` of a 3.0 write as classic ones.

use b24_meta::{UnitRule, UploadRule};
use serde_json::{Value, json};

use super::{
    Object,
    field::{MappedField, TAG},
    no_equivalent,
    portal_fields::KnownFields,
    rules::KEY,
    table::Table,
    value::{ValueType, members, text_of},
};
use crate::{Api, Call, Error, Result, json};

/// What a write changes.
#[derive(Clone, Default)]
pub(super) struct Changes {
    pub fields: Object,
    /// Lists that 3.0 replaces and the classic API patches, so that their present members must be read first.
    pub replaced: Vec<MappedField>,
    /// Files that take a method of their own.
    uploads: Vec<(&'static UploadRule, Value)>,
}

impl Changes {
    pub(super) fn new(
        call: &Call,
        table: &Table,
        is_new: bool,
        known: &KnownFields<'_>,
    ) -> Result<Self> {
        let given = call.params.get(&call.spec.roles.fields).and_then(Value::as_object);
        let given = given.ok_or_else(|| Error::refused("`fields` must be an object"))?;
        let (mut changes, mut units) = (Self::default(), Vec::new());
        for (key, value) in given {
            let field = table.field(key, known).filter(|field| field.writable);
            let field = field.ok_or_else(|| no_equivalent(format!("writing `{key}`")))?;
            let is_empty = value.is_null() || value.as_array().is_some_and(Vec::is_empty);
            let is_blank =
                is_empty || value.as_array().is_some_and(|all| all.iter().all(json::is_empty));
            match (is_empty, is_new) {
                (true, true) => {}
                (_, false)
                    if is_blank && field.list && field.is_custom && table.rules.own.keeps_lists =>
                {
                    return Err(no_equivalent(format!(
                        "emptying the list `{key}`; write `[]` with the type's own classic method, such as `crm.deal.update`"
                    )));
                }
                (true, false) => changes.clear(&field)?,
                (false, _) => changes.set(&field, value)?,
            }
            units.extend(field.rule.unit.as_ref().filter(|_| !is_empty).map(|unit| (key, unit)));
            if field.rule.tagged.is_some() && !is_new {
                changes.replaced.push(field);
            }
        }
        // In any other unit the portal would round the number, or take it for another.
        for (key, UnitRule { name, base, .. }) in units {
            if changes.fields.entry(table.rules.param(name)).or_insert(base.as_str().into()) != base
            {
                return Err(no_equivalent(format!(
                    "writing `{key}` together with another `{name}` than the smallest"
                )));
            }
        }
        if is_new {
            changes.fields.extend(table.rules.own.only.clone());
        }
        Ok(changes)
    }

    fn clear(&mut self, field: &MappedField) -> Result<()> {
        let rule = field.rule;
        if rule.filled || rule.upload.is_some() || field.kind == ValueType::Bool {
            return Err(no_equivalent(format!("clearing `{}`", field.key)));
        }
        if !rule.parts.is_empty() {
            self.fields.extend(rule.parts.values().map(|name| (name.clone(), "".into())));
        } else if rule.tagged.is_none() {
            let nothing = if field.list { json!([]) } else { json!("") };
            self.fields.insert(field.param.clone(), rule.clear.clone().unwrap_or(nothing));
        }
        Ok(())
    }

    fn set(&mut self, field: &MappedField, value: &Value) -> Result<()> {
        if !field.rule.parts.is_empty() {
            return self.set_parts(field, value);
        }
        let classic = if field.list { field.write_list(value) } else { field.write_value(value) }?;
        if let Some(rule) = &field.rule.upload {
            self.uploads.push((rule, json!({ "fileData": classic })));
        } else if let Some(tag) = &field.rule.tagged {
            for member in members(&classic) {
                let mut member = member.clone();
                member[TAG] = tag.as_str().into();
                // A key that is not a member's id adds one.
                self.patch(field, |count| format!("n{count}"), member);
            }
        } else {
            self.fields.insert(field.param.clone(), classic);
        }
        Ok(())
    }

    fn set_parts(&mut self, field: &MappedField, value: &Value) -> Result<()> {
        let refusal = || no_equivalent(format!("this value of `{}`", field.key));
        for (part, value) in value.as_object().ok_or_else(refusal)? {
            let name = field.rule.parts.get(part).ok_or_else(refusal)?;
            let text = if value.is_null() { Some("".into()) } else { ValueType::Text.write(value) };
            self.fields.insert(name.clone(), text.ok_or_else(refusal)?);
        }
        Ok(())
    }

    fn patch(&mut self, field: &MappedField, key: impl FnOnce(usize) -> String, member: Value) {
        let slot = self.fields.entry(&field.param).or_insert_with(|| json!({}));
        if let Value::Object(patch) = slot {
            patch.insert(key(patch.len()), member);
        }
    }

    /// Deletes the members that `record` has in the replaced lists.
    pub(super) fn drop_members_of(&mut self, record: &Object) -> Result<()> {
        for field in std::mem::take(&mut self.replaced) {
            let unseen = || no_equivalent(format!("replacing `{}`, which is not shown", field.key));
            let present = members(record.get(&field.name).ok_or_else(unseen)?);
            for member in present.into_iter().filter(|member| field.owns(member)) {
                let emptied =
                    json!({ TAG: member[TAG], "valueType": member["valueType"], "value": "" });
                self.patch(&field, |_| text_of(&member[KEY]), emptied);
            }
        }
        Ok(())
    }

    pub(super) fn has_uploads(&self) -> bool {
        !self.uploads.is_empty()
    }

    /// The calls that put the files on the record `id`.
    pub(super) fn uploads(&self, id: &Value) -> impl Iterator<Item = Call> {
        self.uploads.iter().map(move |(UploadRule { method, name }, file)| {
            Call::new(Api::V2, method, json!({ "id": id, "fields": { name: file } }))
        })
    }
}
