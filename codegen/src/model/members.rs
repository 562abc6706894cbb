//! The fields of records, and the inputs of requests and builders.

use std::collections::{HashMap, HashSet};

use b24_meta::{Form, Role};

use super::context::{Context, Direction, Site};
use super::namespace::Namespace;
use super::{Field, Input, Record, Type};
use crate::names;
use crate::typed::{Kind, Property, Schema};

impl<'d> Context<'d> {
    /// The Rust name of each property. Those that were given a name choose first.
    fn member_names(
        &mut self,
        properties: &[&Property],
        site: &Site,
        taken: &[&str],
    ) -> Vec<String> {
        // A portal adds keys to 3.0 types at will, but only `specs/` describes the classic ones.
        let is_checked = site.curated && site.path.classic;
        let mut order: Vec<_> = (0..properties.len()).collect();
        order.sort_by_key(|&at| properties[at].name.is_none());
        let (mut scope, mut all) = (Namespace::default(), vec![String::new(); properties.len()]);
        for at in order {
            let Property { key, reply_key, name, .. } = properties[at];
            let wanted = match name {
                Some(name) => names::chosen_member(name, taken),
                None if is_checked => names::chosen_member(reply_key, taken),
                None => names::member(reply_key, taken),
            };
            let place = || format!("{}/{key}", site.place);
            all[at] = scope.claim(wanted, reply_key, place, &mut self.model.warnings);
        }
        all
    }

    pub(super) fn fields(&mut self, properties: &[&'d Property], site: &Site) -> Vec<Field> {
        let read = properties.iter().filter(|property| !property.description.input_only);
        let mut keys: HashSet<_> = read.map(|property| &property.key).collect();
        let mut fields = Vec::with_capacity(properties.len());
        for (property, name) in properties.iter().zip(self.member_names(properties, site, &[])) {
            let site = &|| site.member(&property.key, &name);
            let ty = self.type_of(&property.schema, site, Direction::Read);
            let aliases = property.description.aliases.iter().filter(|alias| keys.insert(alias));
            fields.push(Field {
                key: property.key.clone(),
                aliases: aliases.cloned().collect(),
                text: property.schema.text.clone(),
                form: property.form,
                filter_form: property.filter_form.or(property.form),
                classic_filterable: property.classic_filterable,
                classic_sortable: property.classic_sortable,
                description: self.describe(property, &ty),
                ty,
                name,
            });
        }
        fields
    }

    /// The catalog entry of a property whose type is `ty`.
    fn describe(&self, property: &Property, ty: &Type) -> b24_meta::Field {
        let (element, list) = match ty {
            Type::List(element) => (&**element, true),
            other => (other, false),
        };
        b24_meta::Field {
            key: property.key.clone(),
            kind: self.catalog_type(element),
            list,
            form: property.form.unwrap_or_default(),
            entity: ty.relation().map(|(id, _)| self.model.records[id].path.catalog_name()),
            ..*property.description.clone()
        }
    }

    /// The inputs for `properties` of `object`: the required ones in their order, then the rest.
    pub(super) fn inputs(
        &mut self,
        object: &Schema,
        mut properties: Vec<&'d Property>,
        site: &Site,
        taken: &[&str],
    ) -> Vec<Input> {
        let required: HashMap<_, _> = object.required.iter().zip(0_usize..).collect();
        properties.retain(|property| !property.computed || required.contains_key(&property.key));
        properties
            .sort_by_key(|property| required.get(&property.key).copied().unwrap_or(usize::MAX));
        let clears = object.role == Some(Role::Fields);
        let mut inputs = Vec::with_capacity(properties.len());
        for (property, name) in properties.iter().zip(self.member_names(&properties, site, taken)) {
            let Property { key, schema, description, .. } = property;
            let required = required.contains_key(key);
            inputs.push(Input {
                key: description.param.as_ref().unwrap_or(key).clone(),
                field: property.reply_key.clone(),
                text: schema.text.clone(),
                ty: self.type_of(schema, &|| site.member(key, &name), Direction::Sent),
                form: property.form,
                required,
                nullable: schema.nullable || clears && !required,
                secret: description.secret,
                name,
            });
        }
        inputs
    }

    /// Lets the copies of an entity's inline enums in a `fields` parameter be the entity's own enums.
    pub(super) fn share_enums(&mut self, param: &Schema, entity: &Schema) {
        let originals: HashMap<_, _> =
            entity.properties.iter().map(|field| (&field.key, field.schema.innermost())).collect();
        for member in &param.properties {
            let copy = member.schema.innermost();
            if let Some(original) = originals.get(&member.reply_key)
                && let (Kind::Enum(copied), Kind::Enum(own)) = (&copy.kind, &original.kind)
                && !copied.values.is_empty()
                && copied.integer == own.integer
                && let Some(item) = self.items.get(&(original.id, Direction::Read))
            {
                self.items.insert((copy.id, Direction::Read), item.clone());
                self.sites.insert(copy.id, self.sites[&original.id].clone());
            }
        }
    }

    /// Ties the builder of a `fields` parameter to its entity.
    pub(super) fn bind_fields(&mut self, builder: usize, entity: Option<usize>) {
        let builder = &mut self.model.builders[builder];
        let record = entity.map(|id| &mut self.model.records[id]);
        let is_item = record
            .as_ref()
            .is_some_and(|record| record.description.custom.iter().any(|prefix| prefix == "ufCrm"));
        builder.custom = Some(match (builder.path.classic, is_item) {
            (false, _) => Form::Plain,
            (true, true) => Form::ItemCustom,
            (true, false) => Form::ClassicCustom,
        });
        record.iter().for_each(|record| borrow_descriptions(&mut builder.inputs, record));
        let written: HashSet<_> = builder.inputs.iter().map(|input| &input.field).collect();
        for field in record.into_iter().flat_map(|record| &mut record.fields) {
            field.description.writable |= written.contains(&field.key);
        }
    }
}

/// Gives each input that has no description that of the entity's field which it writes.
pub(super) fn borrow_descriptions(inputs: &mut [Input], entity: &Record) {
    let fields: HashMap<_, _> = entity.fields.iter().map(|field| (&field.key, field)).collect();
    for input in inputs {
        let Some(field) = fields.get(&input.field) else { continue };
        if input.text.paragraphs.is_empty() {
            input.text.paragraphs.clone_from(&field.text.paragraphs);
        }
        if input.text.aliases.is_empty() {
            input.text.aliases.clone_from(&field.text.aliases);
        }
    }
}
