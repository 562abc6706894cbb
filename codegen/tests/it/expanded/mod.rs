//! Tests of the stages up to the expanded document, on small documents written in the portal's dialect.

mod correcting;
mod crm;
mod cursors;
mod dialect;
mod junk;
mod lists;
mod mistakes;
mod normalized;
mod notation;
mod overlays;
mod parameterless;
mod reading;
mod references;
mod snapshots;

use b24_codegen::document::{
    Document, Sources, SpecFile, build_with, normalize, operation, schema,
};
use serde_json::{Value, json};

use crate::documents::object;

const SHOP_SPECS: &str = "
scope: shop
methods:
  shop.order.list:
    effect: read
    params: { select: select, filter: filter, order: order, pagination: pagination, query: string }
    result: page<shop.Order>
    at: items
    paging: { style: offset, size: 50, key: id }
    default-select: [id, note]
  shop.order.get: { effect: read, params: { id: int +required }, result: shop.Order, at: item, aliases: [order] }
  shop.order.update: { entity: shop.Order, params: { id: int +required, fields: fields +required }, result: bool, at: result }
types:
  shop.Order:
    portal: bitrix.shop.orderdto
    fields:
      id: int +filter +sort
      state: shop.State +write +sort
      placed: datetime +write
      note: string +write
      link: string +computed
      rights: map<bool>
      lines: list<shop.Line>
      code: { type: string, declared: integer }
      secret: string +undeclared
  shop.State: { enum: [open, done] }
  shop.Line: { fields: { sku: string, price: decimal } }
";

fn shop() -> [SpecFile<'static>; 1] {
    [SpecFile { path: "shop/shop.v3.yaml", text: SHOP_SPECS }]
}

fn kind(name: &str) -> Value {
    json!({ "type": name })
}

fn refer(key: &str) -> Value {
    schema::reference(key)
}

fn rows(key: &str) -> Value {
    schema::array(refer(key))
}

/// A path item with these parameters, and this schema for the whole reply.
fn path_with_body(params: Value, body: Value) -> Value {
    json!({ "post": {
        "requestBody": { "content": { "application/json": { "schema": object(params) } } },
        "responses": { "200": { "content": { "application/json": { "schema": body } } } },
    }})
}

fn path(params: Value, result: Value) -> Value {
    path_with_body(params, object(json!({ "result": result })))
}

fn list_params(sortable: &[&str]) -> Value {
    json!({
        "select": { "type": "array", "items": kind("string") },
        "filter": kind("array"),
        "order": object(sortable.iter().map(|name| (*name, kind("string"))).collect()),
        "pagination": object(json!({ "page": kind("integer"), "limit": kind("integer"), "offset": kind("integer") })),
    })
}

fn portal(paths: Value, schemas: Value) -> Value {
    json!({ "openapi": "3.0.0", "servers": [], "paths": paths, "components": { "schemas": schemas } })
}

/// Builds, and checks on the way that the result reads back as itself, and that `openapiv3` reads its normalized form.
#[track_caller]
fn built_from(files: &[SpecFile<'_>], sources: Sources) -> Document {
    let document = build_with(files, sources).unwrap();
    normalize(document.openapi.clone()).unwrap();
    let again =
        build_with(files, Sources { portal: Some(document.openapi.clone()), ..Sources::default() })
            .unwrap();
    assert_eq!(
        format!("{:#}", again.openapi),
        format!("{:#}", document.openapi),
        "it does not read back as itself"
    );
    document
}

#[track_caller]
fn built(portal: Value) -> Document {
    built_from(&shop(), Sources { portal: Some(portal), ..Sources::default() })
}

/// Builds with an overlay of these actions.
#[track_caller]
fn built_with(portal: Value, actions: Vec<Value>) -> Document {
    let overlays = vec![("mine.yaml".into(), json!({ "overlay": "1.0.0", "actions": actions }))];
    built_from(&shop(), Sources { portal: Some(portal), overlays, ..Sources::default() })
}

/// The overlay actions that the warnings quote, read as a user's YAML file would be.
fn suggested_actions(document: &Document) -> Vec<Value> {
    let quoted = document.warnings.iter().flat_map(|warning| warning.message().split('`'));
    let actions: String = quoted
        .filter(|text| text.starts_with("{\"target\""))
        .map(|it| format!("- {it}\n"))
        .collect();
    let file = format!("overlay: 1.0.0\nactions:\n{actions}");
    let overlay = b24_codegen::document::read(file.as_bytes(), "mine.yaml").unwrap();
    overlay["actions"].as_array().unwrap().clone()
}

trait Lookups {
    fn method(&self, name: &str) -> &Value;
    fn param(&self, method: &str, name: &str) -> &Value;
    fn schema(&self, key: &str) -> &Value;
    fn field(&self, key: &str, name: &str) -> &Value;
    fn methods(&self) -> Vec<&str>;
    fn warned_places(&self) -> Vec<&str>;
}

impl Lookups for Document {
    fn method(&self, name: &str) -> &Value {
        &self.openapi["paths"][format!("/{name}")]["post"]
    }

    fn param(&self, method: &str, name: &str) -> &Value {
        operation::param(self.method(method), name)
    }

    fn schema(&self, key: &str) -> &Value {
        &self.openapi["components"]["schemas"][key]
    }

    fn field(&self, key: &str, name: &str) -> &Value {
        &self.schema(key)["properties"][name]
    }

    fn methods(&self) -> Vec<&str> {
        self.openapi["paths"].as_object().unwrap().keys().map(|path| &path[1..]).collect()
    }

    fn warned_places(&self) -> Vec<&str> {
        self.warnings.iter().map(b24_codegen::Warning::place).collect()
    }
}

fn names(object: &Value) -> Vec<&str> {
    schema::properties(object).map(|(name, _)| name.as_str()).collect()
}
