//! The reply of `documentation`: the portal's own document, or one in a portal's dialect for the specs.

use b24_meta::TYPE_ID;
use bytes::Bytes;
use serde_json::{Map, Value, json};

use super::{PARAMS, REPLY, Source, members, operations, referred_key, texts};
use crate::crm::{ItemType, MethodFamily};
use crate::data::{Field, Kind};
use crate::state::State;

impl State {
    pub(crate) fn served_document(&self) -> Bytes {
        match &self.catalog.source {
            Source::Portal(content) => content.clone(),
            Source::Specs(openapi) => {
                let mut writer = Writer {
                    state: self,
                    all: &openapi["components"]["schemas"],
                    schemas: Map::new(),
                };
                let paths = writer.paths(openapi);
                let document = json!({
                    "openapi": "3.0.0",
                    "info": {"title": "b24 sandbox", "version": "1.0.0"},
                    "servers": [],
                    "paths": paths,
                    "components": {"schemas": writer.schemas},
                });
                crate::php::encode(document).into()
            }
        }
    }

    /// The scope of every 3.0 method, by module, controller and action.
    pub(crate) fn scope_list(&self, params: &Value) -> Value {
        let mut modules = json!({});
        for name in self.catalog.methods.keys().filter(|name| self.has_v3_method(name)) {
            let Some((module, (controller, action))) = name
                .split_once('.')
                .and_then(|(module, rest)| Some((module, rest.rsplit_once('.')?)))
            else {
                continue;
            };
            let filters = [
                ("filterModule", module),
                ("filterController", controller),
                ("filterMethod", action),
            ];
            if filters
                .iter()
                .all(|(param, part)| params[param].as_str().is_none_or(|wanted| wanted == *part))
            {
                modules[module][controller][action] =
                    json!({"scope": name, "title": name, "description": null, "fields": []});
            }
        }
        modules
    }
}

struct Writer<'a> {
    state: &'a State,
    all: &'a Value,
    schemas: Map<String, Value>,
}

impl Writer<'_> {
    fn paths(&mut self, openapi: &Value) -> Map<String, Value> {
        let mut paths = Map::new();
        let smart_types: Vec<_> = self.state.smart_processes().map(Some).collect();
        for (template, operation) in
            operations(openapi).filter(|(_, operation)| operation["x-b24-api"] != "v2")
        {
            for &smart in if template.contains(TYPE_ID) { &smart_types[..] } else { &[None] } {
                let name = template
                    .replace(TYPE_ID, &smart.map(|smart| smart.0.to_string()).unwrap_or_default());
                for name in texts(&operation["x-b24-aliases"]).into_iter().chain([name]) {
                    if self.state.has_v3_method(&name) {
                        paths.insert(
                            format!("/{name}"),
                            json!({"post": self.operation(operation, smart)}),
                        );
                    }
                }
            }
        }
        let body = json!({"content": {"application/json": {"schema": {"type": "object"}}}});
        paths.insert(
            "/batch".to_owned(),
            json!({"post": {"tags": [], "requestBody": body, "responses": []}}),
        );
        paths
    }

    fn operation(&mut self, operation: &Value, smart: Option<ItemType>) -> Value {
        let entity = &self.all[operation["x-b24-entity"].as_str().unwrap_or_default()];
        let declared = operation.pointer(PARAMS).unwrap_or(&Value::Null);
        let mut params = self.schema(declared, smart);
        for (name, param) in members(&declared["properties"]) {
            let slot = &mut params["properties"][name];
            match param["x-b24-role"].as_str() {
                Some("filter") => *slot = json!({"type": "array"}),
                Some("order") => {
                    let sortable = members(&entity["properties"])
                        .filter(|(_, field)| field["x-b24-sortable"] == true);
                    let keys: Value =
                        sortable.map(|(name, _)| (name, json!({"type": "string"}))).collect();
                    *slot = json!({"type": "object", "properties": keys});
                    self.fit_to_portal(slot, entity, smart, |field| field.sortable);
                }
                Some("fields") => {
                    self.fit_to_portal(slot, entity, smart, |field| field.is_writable(true))
                }
                _ => {}
            }
        }
        let mut reply = self.schema(operation.pointer(REPLY).unwrap_or(&Value::Null), smart);
        // Portals declare a plain list where they send `{"items": […]}`.
        let result = &reply["properties"]["result"]["properties"];
        if operation["x-b24-page"] == true && members(result).map(|(key, _)| key).eq(["items"]) {
            reply["properties"]["result"] = result["items"].clone();
        }
        json!({
            "tags": operation["tags"],
            "requestBody": {"content": {"application/json": {"schema": params}}},
            "responses": {"200": {"content": {"application/json": {"schema": reply}}}},
        })
    }

    fn schema(&mut self, schema: &Value, smart: Option<ItemType>) -> Value {
        if let Some(key) = referred_key(schema) {
            return self.reference(key, smart);
        }
        match (schema["x-b24-type"].as_str(), schema["type"].as_str()) {
            (Some("binding" | "access"), _) => json!({"type": "string"}),
            (Some(_), _) => json!({"type": "object"}),
            (_, Some("number")) => json!({"type": "float"}),
            (_, Some("array")) => {
                json!({"type": "array", "items": self.schema(&schema["items"], smart)})
            }
            (_, Some("object")) if schema.get("properties").is_some() => self.object(schema, smart),
            (_, Some(kind)) => match schema["format"].as_str() {
                Some(format @ ("int64" | "date" | "date-time")) => {
                    json!({"type": kind, "format": format})
                }
                _ => json!({"type": kind}),
            },
            _ => json!({}),
        }
    }

    fn object(&mut self, schema: &Value, smart: Option<ItemType>) -> Value {
        let real = members(&schema["properties"])
            .filter(|(_, property)| property["x-b24-input-only"] != true);
        let properties: Map<_, _> =
            real.map(|(name, property)| (name.clone(), self.schema(property, smart))).collect();
        let mut object = json!({"type": "object", "properties": properties});
        if let Some(required) = schema.get("required") {
            object["required"] = required.clone();
        }
        object
    }

    fn reference(&mut self, key: &str, smart: Option<ItemType>) -> Value {
        let target = &self.all[key];
        if target.get("properties").is_none() {
            return self.schema(target, smart);
        }
        let name = match smart.filter(|_| target["x-b24-per-type"] == true) {
            _ if key.starts_with("bitrix.") => key.to_owned(),
            Some(smart) => format!("bitrix.{}{}dto", key.to_lowercase(), smart.0),
            None => format!("bitrix.{}dto", key.to_lowercase()),
        };
        if !self.schemas.contains_key(&name) {
            // Schemas are recursive, so the name is taken before its members are visited.
            self.schemas.insert(name.clone(), Value::Null);
            let mut schema = self.object(target, smart);
            self.fit_to_portal(&mut schema, target, smart, |_| true);
            self.schemas.insert(name.clone(), schema);
        }
        json!({"$ref": format!("#/components/schemas/{name}")})
    }

    /// On a CRM item, drops the fields that are switched off and adds the custom fields that `wanted` accepts.
    fn fit_to_portal(
        &self,
        schema: &mut Value,
        entity: &Value,
        smart: Option<ItemType>,
        wanted: fn(&Field) -> bool,
    ) {
        let Some(crm_type) = entity.get("x-b24-crm-type") else { return };
        let Some(item_type) = crm_type.as_i64().map(ItemType).or(smart) else { return };
        let Some(properties) = schema.get_mut("properties").and_then(Value::as_object_mut) else {
            return;
        };
        let actual = self.state.item_entity(item_type, MethodFamily::V3);
        properties.retain(|name, _| actual.field(name).is_some());
        for field in
            actual.fields().filter(|field| field.custom && field.name == field.key && wanted(field))
        {
            let element = match field.kind.plain() {
                Kind::Int => json!({"type": "integer", "format": "int64"}),
                Kind::Float => json!({"type": "float"}),
                Kind::Bool => json!({"type": "boolean"}),
                Kind::Text => json!({"type": "string"}),
                _ => json!({}),
            };
            properties.insert(
                field.name.clone(),
                if field.multiple { json!({"type": "array"}) } else { element },
            );
        }
    }
}
