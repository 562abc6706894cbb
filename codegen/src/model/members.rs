//! The fields of records, and the inputs of requests and builders.

use std::collections::{HashMap, HashSet};
use std::ptr;

use serde_json::Value;

use super::build::{Context, Direction, Site};
use super::namespace::Namespace;
use super::{Field, Input, Type, schema};
use crate::shared::{Form, names};

/// A field's extensions that the runtime has no use for, or is told in other words.
const SPENT: &[&str] = &[
    "key",
    "type",
    "list",
    "form",
    "write",
    "writable",
    "filterable",
    "sortable",
    "needed",
    "computed",
    "declared",
    "undeclared",
    "variants",
    "variant-docs",
    "custom",
];

/// The key in replies of the property `key`.
fn field_key<'a>(key: &'a str, property: &'a Value) -> &'a str {
    property["x-b24-field"].as_str().unwrap_or(key)
}

fn is_secret(property: &Value) -> bool {
    schema::extension(property, "x-b24-secret").is_some_and(|secret| *secret == true)
}

impl<'d> Context<'d> {
    /// The Rust name of each property. Those that were given a name choose first.
    fn member_names(
        &mut self,
        properties: &[(&str, &Value)],
        site: &Site,
        taken: &[&str],
    ) -> Vec<String> {
        // A portal adds keys to 3.0 types at will, but only `specs/` describes the classic ones.
        let is_checked = site.curated && site.path.classic;
        let mut order: Vec<_> = (0..properties.len()).collect();
        order.sort_by_key(|&at| !properties[at].1["x-b24-name"].is_string());
        let (mut scope, mut all) = (Namespace::default(), vec![String::new(); properties.len()]);
        for at in order {
            let (key, property) = properties[at];
            let field = field_key(key, property);
            let wanted = match property["x-b24-name"].as_str() {
                Some(name) => names::chosen_member(name, taken),
                None if is_checked => names::chosen_member(field, taken),
                None => names::member(field, taken),
            };
            let place = || format!("{}/{key}", site.place);
            all[at] = scope.claim(wanted, field, place, &mut self.model.warnings);
        }
        all
    }

    fn form(&mut self, property: &Value, extension: &str, site: &dyn Fn() -> Site) -> Option<Form> {
        // On `fields` the form tells adding from updating.
        let name =
            schema::extension(property, extension)?.as_str().filter(|name| *name != "add")?;
        let form = Form::named(name);
        if form.is_none() {
            let known = Form::NAMES.join(", ");
            self.warn(
                &site().place,
                format_args!("the form `{name}` is none of {known}, so it is ignored"),
            );
        }
        form
    }

    pub(super) fn fields(
        &mut self,
        properties: &[(&'d str, &'d Value)],
        site: &Site,
    ) -> Vec<Field> {
        let is_read = |property: &Value| property["x-b24-input-only"] != true;
        let mut keys: HashSet<_> = properties
            .iter()
            .filter(|(_, property)| is_read(property))
            .map(|(key, _)| *key)
            .collect();
        let mut fields = Vec::with_capacity(properties.len());
        for (&(key, property), name) in
            properties.iter().zip(self.member_names(properties, site, &[]))
        {
            let site = &|| site.member(key, &name);
            let form = self.form(property, "x-b24-form", site);
            let aliases =
                schema::strings(&property["x-b24-aliases"]).filter(|alias| keys.insert(alias));
            let mut facts = schema::facts(property, SPENT);
            facts.extend(is_secret(property).then(|| ("secret".into(), true.into())));
            fields.push(Field {
                key: key.to_owned(),
                aliases: aliases.map(str::to_owned).collect(),
                text: schema::text(property),
                ty: self.type_of(property, site, Direction::Read),
                form,
                filter_form: self.form(property, "x-b24-filter-form", site).or(form),
                filterable: property["x-b24-filterable"] == true,
                sortable: property["x-b24-sortable"] == true,
                writable: property["x-b24-write"].is_string(),
                facts,
                name,
            });
        }
        fields
    }

    /// The inputs for `properties` of `object`: the required ones in their order, then the rest.
    pub(super) fn inputs(
        &mut self,
        object: &Value,
        mut properties: Vec<(&'d str, &'d Value)>,
        site: &Site,
        taken: &[&str],
    ) -> Vec<Input> {
        let required: HashMap<_, _> = schema::strings(&object["required"]).zip(0_usize..).collect();
        properties.retain(|(key, property)| {
            property["x-b24-computed"] != true || required.contains_key(key)
        });
        properties.sort_by_key(|(key, _)| required.get(key).copied().unwrap_or(usize::MAX));
        let clears = object["x-b24-role"] == "fields";
        let mut inputs = Vec::with_capacity(properties.len());
        for (&(key, property), name) in
            properties.iter().zip(self.member_names(&properties, site, taken))
        {
            let site = &|| site.member(key, &name);
            let required = required.contains_key(key);
            inputs.push(Input {
                key: property["x-b24-param"].as_str().unwrap_or(key).to_owned(),
                field: field_key(key, property).to_owned(),
                text: schema::text(property),
                ty: self.type_of(property, site, Direction::Sent),
                form: self.form(property, "x-b24-form", site),
                required,
                nullable: property["nullable"] == true || clears && !required,
                secret: is_secret(property),
                name,
            });
        }
        inputs
    }

    /// Lets the copies of an entity's inline enums in a `fields` parameter be the entity's own enums.
    pub(super) fn share_enums(&mut self, param: &'d Value, entity: &'d Value) {
        fn element(schema: &Value) -> &Value {
            schema::inner(schema).map_or(schema, element)
        }
        for (key, property) in param["properties"].as_object().into_iter().flatten() {
            let original = element(&entity["properties"][field_key(key, property)]);
            let (copy, original_id) = (element(property), ptr::from_ref(original));
            if copy["enum"].is_array()
                && let Some(item @ Type::Enum(_)) = self.items.get(&(original_id, Direction::Read))
                && copy["type"] == original["type"]
            {
                self.items.insert((ptr::from_ref(copy), Direction::Read), item.clone());
                self.sites.insert(ptr::from_ref(copy), self.sites[&original_id].clone());
            }
        }
    }

    /// Ties the builder of a `fields` parameter to its entity.
    pub(super) fn bind_fields(&mut self, builder: usize, entity: Option<usize>) {
        let builder = &mut self.model.builders[builder];
        let record = entity.map(|id| &mut self.model.records[id]);
        let is_item = record
            .as_ref()
            .is_some_and(|record| record.custom.iter().any(|prefix| prefix == "ufCrm"));
        builder.custom = Some(match (builder.path.classic, is_item) {
            (false, _) => Form::PLAIN,
            (true, true) => Form::ITEM_CUSTOM,
            (true, false) => Form::CLASSIC_CUSTOM,
        });
        let written: HashSet<_> = builder.inputs.iter().map(|input| &input.field).collect();
        for field in record.into_iter().flat_map(|record| &mut record.fields) {
            field.writable |= written.contains(&field.key);
        }
    }
}
