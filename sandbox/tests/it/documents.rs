use b24_codegen::document::{Sources, build};
use b24_sandbox::{Error, Sandbox, json};
use serde_json::Value;

use crate::wire::*;

/// A module that `specs/` has never heard of, in a portal's dialect.
fn acme() -> Value {
    let crate_ref = json!({"$ref": "#/components/schemas/bitrix.acme.cratedto"});
    let object = |properties| json!({"type": "object", "properties": properties});
    let body = |schema| json!({"content": {"application/json": {"schema": schema}}});
    let post = |params, result| json!({"post": {"requestBody": body(object(params)), "responses": {"200": body(object(json!({"result": result})))}}});
    let (int, array, flag) = (
        json!({"type": "integer"}),
        json!({"type": "array"}),
        object(json!({"result": {"type": "boolean"}})),
    );
    let fields = object(json!({"weight": {"type": "float"}, "outerId": int}));
    json!({
        "openapi": "3.0.0",
        "info": {"title": "Acme", "version": "1"},
        "paths": {
            "/acme.crate.add": post(json!({"fields": fields}), object(json!({"id": int}))),
            "/acme.crate.list": post(json!({"select": array, "filter": array}), json!({"type": "array", "items": crate_ref})),
            "/acme.crate.update": post(json!({"id": int, "filter": array, "fields": fields}), flag.clone()),
            "/acme.crate.delete": post(json!({"id": int, "filter": array}), flag),
            "/acme.crate.aggregate": post(json!({"select": {"type": "object"}, "filter": array}), json!({"type": "object"})),
        },
        "components": {"schemas": {
            "bitrix.acme.cratedto": object(json!({"id": int, "weight": {"type": "float"}, "outerId": int, "outer": crate_ref})),
        }},
    })
}

#[tokio::test]
async fn an_unknown_module_is_simulated_from_its_document() {
    let text = format!("{:#}\n", acme());
    let portal = portal(|builder| builder.document(text.clone()));
    assert_eq!(v3(&portal, "documentation", json!({})).await.bytes, text);
    assert_eq!(v3(&portal, "tasks.task.list", json!({})).await.error(), (404, "METHODNOTFOUND"));

    for (id, fields) in [
        (1, json!({"weight": 2.5})),
        (2, json!({"weight": 4, "outerId": 1})),
        (3, json!({"weight": 9})),
    ] {
        assert_eq!(
            v3(&portal, "acme.crate.add", json!({"fields": fields})).await.result(),
            json!({"id": id})
        );
    }
    v3(
        &portal,
        "acme.crate.update",
        json!({"filter": [["weight", "<", 3]], "fields": {"weight": 1}}),
    )
    .await
    .result();
    v3(&portal, "acme.crate.delete", json!({"filter": [["weight", ">", 5]]})).await.result();
    let rows = v3(&portal, "acme.crate.list", json!({"select": ["outer.weight"]})).await.result();
    assert_eq!(rows, json!({"items": [{"outer": null}, {"outer": {"weight": 1}}]}));
    let totals = v3(
        &portal,
        "acme.crate.aggregate",
        json!({"select": {"count": ["id"], "avg": ["weight"]}}),
    )
    .await;
    assert_eq!(
        totals.result(),
        json!({"result": {"count": {"id": "2"}, "avg": {"weight": "2.5000"}}})
    );
}

#[tokio::test]
async fn a_snapshot_serves_its_document_or_has_no_v3() {
    let snapshot = |document| json!({"b24Snapshot": 1, "document": document}).to_string();
    let with = portal(|builder| builder.document(snapshot(acme())));
    assert_eq!(v3(&with, "documentation", json!({})).await.body, acme());
    let without = portal(|builder| builder.document(snapshot(Value::Null)));
    assert_eq!(
        v3(&without, "documentation", json!({})).await.error(),
        (404, "ERROR_METHOD_NOT_FOUND")
    );
    assert!(matches!(Sandbox::builder().document("<html>").build(), Err(Error::Document(_))));
}

#[tokio::test]
async fn the_default_document_is_in_a_portals_dialect_and_can_start_another_sandbox() {
    let first = portal(|builder| builder.demo_data().hide("tasks.task.delete"));
    let reply = v3(&first, "documentation", json!({})).await;
    let paths = &reply.body["paths"];
    assert!(
        paths.get("/crm.smartprocess1038.list").is_some()
            && paths.get("/tasks.task.delete").is_none()
    );
    assert!(!reply.body.to_string().contains("x-b24"));
    let declared = &paths["/tasks.task.list"]["post"]["responses"]["200"]["content"]["application/json"]
        ["schema"];
    assert_eq!(declared["properties"]["result"]["type"], "array");
    build(Sources { portal: Some(reply.body), ..Sources::default() }).unwrap();

    let second = portal(|builder| builder.document(reply.bytes));
    second.insert("crm.smartprocess1038", json!({"title": "Lot", "UF_CRM_1_WEIGHT": 2.5}));
    let rows =
        v3(&second, "crm.smartprocess1038.list", json!({"select": ["title", "UF_CRM_1_WEIGHT"]}))
            .await
            .result();
    assert_eq!(rows, json!({"items": [{"title": "Lot", "UF_CRM_1_WEIGHT": 2.5}]}));
}

/// The sandbox's CRM tables are written apart from `specs/`, so each checks the other.
#[tokio::test]
async fn crm_fields_agree_with_the_specs() {
    let openapi = build(Sources::default()).unwrap().openapi;
    let portal = portal(|builder| builder);
    let mut differences = Vec::new();
    for name in ["Deal", "Lead", "Contact", "Company", "Quote", "SmartInvoice"] {
        let reply = v3(&portal, &format!("crm.{}.field.list", name.to_lowercase()), json!({}))
            .await
            .result();
        let mut specified = openapi["components"]["schemas"][format!("crm.{name}")]["properties"]
            .as_object()
            .unwrap()
            .clone();
        for field in reply["items"].as_array().unwrap() {
            let ours = [&field["filterable"], &field["sortable"], &field["editable"]]
                .map(|flag| *flag == true);
            let theirs = specified.remove(field["name"].as_str().unwrap()).map(|spec| {
                [
                    spec["x-b24-filterable"] == true,
                    spec["x-b24-sortable"] == true,
                    spec["x-b24-write"].is_string(),
                ]
            });
            differences.extend(
                (theirs != Some(ours))
                    .then(|| format!("{name}.{}: {ours:?} {theirs:?}", field["name"])),
            );
        }
        differences.extend(specified.keys().map(|field| format!("{name}.{field} is missing")));
    }
    assert_eq!(differences, [""; 0]);
}

#[tokio::test]
async fn no_parameters_however_odd_make_a_method_panic() {
    let openapi = build(Sources::default()).unwrap().openapi;
    let odd = [
        json!(null),
        json!(1),
        json!(-1),
        json!("é"),
        json!([[]]),
        json!({"id": [1], "title": {"a": 1}}),
        json!(i64::MAX),
    ];
    let portal = portal(|builder| builder.demo_data());
    for (path, item) in openapi["paths"]
        .as_object()
        .unwrap()
        .iter()
        .filter(|(path, _)| !path.contains("documentation"))
    {
        let declared =
            &item["post"]["requestBody"]["content"]["application/json"]["schema"]["properties"];
        for value in &odd {
            let names = declared.as_object().into_iter().flatten().map(|(name, _)| name.as_str());
            let params = names
                .map(|name| (name, if name == "entityTypeId" { json!(2) } else { value.clone() }))
                .collect();
            let reply = match path.strip_prefix("/v2/") {
                Some(method) => classic(&portal, method, params).await,
                None => v3(&portal, &path[1..].replace("{entityTypeId}", "1038"), params).await,
            };
            assert!(
                reply.body.get("result").or(reply.body.get("error")).is_some(),
                "{path} with {value}"
            );
        }
    }
}
