//! A snapshot's CRM metadata.

use b24_codegen::document::build;
use b24_meta::Role;

use super::*;

fn snapshot(document: Value, crm: Value) -> Value {
    json!({ "b24Snapshot": 1, "document": document, "crm": crm })
}

/// A document that serves these types' `list` and `add` on 3.0, with these fields.
fn serving(types: &[&str], fields: Value) -> Value {
    let reply = |result: Value| json!({ "200": { "content": { "application/json": { "schema": schema::wrap("result", result) } } } });
    let mut document = json!({ "openapi": "3.0.0", "paths": {} });
    for name in types {
        let key = format!("bitrix.crm.{name}dto");
        let rows = schema::array(schema::reference(&key));
        document["paths"][format!("/crm.{name}.list")]["post"]["responses"] = reply(rows);
        for verb in ["add", "productrow.list"] {
            document["paths"][format!("/crm.{name}.{verb}")]["post"]["responses"] =
                reply(json!({ "type": "object" }));
        }
        document["components"]["schemas"][key] = json!({ "type": "object", "properties": fields });
    }
    document
}

fn built(snapshot: Value) -> Document {
    let sources = Sources {
        portal: Some(snapshot),
        classic: true,
        modules: Some(vec!["crm".into()]),
        ..Sources::default()
    };
    let document = build(sources).unwrap();
    normalize(document.openapi.clone()).unwrap();
    document
}

fn inputs<'a>(document: &'a Document, method: &str) -> &'a Value {
    let operation = &document.openapi["paths"][method]["post"];
    &operation::with_role(operation, Role::Fields).next().unwrap().1["properties"]
}

#[test]
fn a_damaged_section_is_refused_with_its_place() {
    let names = |fields: Value| json!({ "names": { "2": { "fields": fields } } });
    for (crm, expected) in [
        (
            json!({ "types": { "2": { "fields": { "UF_A": {} } } } }),
            "`crm.types.2.fields.UF_A`: missing field `kind`",
        ),
        (
            json!({ "types": { "2": { "fields": { "title": { "kind": "string" } } } } }),
            "`title` is not a code",
        ),
        (json!(5), "`crm`: invalid type"),
        (names(json!({ "UF_A": "a(); b" })), "not an ASCII name in snake_case"),
        (names(json!({ "UF_A": "new" })), "is reserved"),
        (names(json!({ "UF_A": "a_1", "UF_B": "a1" })), "clashes with the name of UF_A"),
    ] {
        let sources = Sources { portal: Some(snapshot(Value::Null, crm)), ..Sources::default() };
        let error = build(sources).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn each_api_gets_a_field_in_its_own_form() {
    let document = built(snapshot(
        serving(&["deal"], json!({ "id": { "type": "integer" }, "title": { "type": "string" } })),
        json!({ "types": { "2": { "fields": {
            "UF_PAID": { "kind": "boolean" },
            "UF_SUMS": { "kind": "money", "multiple": true },
            "UF_ONE": { "kind": "crm", "links": [3] },
            "UF_ANY": { "kind": "crm", "links": [3, 4], "addOnly": true },
            "UF_ROOM": { "kind": "resourcebooking", "readOnly": true },
        } } } }),
    ));
    let (v3, v2) = (inputs(&document, "/crm.deal.add"), inputs(&document, "/v2/crm.deal.add"));
    let forms = |fields: &Value| {
        ["UF_PAID", "UF_SUMS", "UF_ONE", "UF_ANY"]
            .map(|code| schema::element(&fields[code])["x-b24-form"].clone())
    };
    assert_eq!(json!(forms(v3)), json!([null, null, "id", "pair"]));
    assert_eq!(json!(forms(v2)), json!(["bit", "text", "id", null]));
    assert!(inputs(&document, "/v2/crm.deal.update").get("UF_ANY").is_none());

    assert!(schema::has_property(document.schema("v2.crm.Deal"), "UF_ROOM"));
    assert!(v2.get("UF_ROOM").is_none());
    assert!(!schema::has_property(document.schema("crm.Deal"), "UF_ROOM"));
    assert!(document.warnings.iter().any(|warning| warning.place() == "crm.Deal/UF_ROOM"));
}

#[test]
fn what_the_portal_declares_is_refined_and_its_answers_stand() {
    let integer = json!({ "type": "integer" });
    let mut snapshot = snapshot(
        serving(
            &["deal"],
            json!({ "id": integer, "title": { "type": "string" }, "UF_A": integer, "riskLevel": integer }),
        ),
        json!({
            "types": { "2": { "fields": { "UF_A": { "kind": "enumeration", "label": "Риск" } } } },
            "names": { "2": { "fields": { "UF_A": "risk_level" } } },
        }),
    );
    snapshot["fields"]["crm.deal"] =
        json!([{ "name": "UF_A", "filterable": true, "sortable": false }, { "name": "UF_A_data" }]);
    let document = built(snapshot);
    let fields = &document.schema("crm.Deal")["properties"];
    assert_eq!(fields["UF_A"]["x-b24-name"], "risk_level");
    assert_eq!(fields["UF_A"]["x-b24-sortable"], false);
    assert!(fields.get("UF_A_data").is_none());
    assert_eq!(fields["riskLevel"]["x-b24-name"], "risk_level_system");
    // A list without options is an enum already.
    let options = document.schema(schema::target(&fields["UF_A"]).unwrap());
    assert_eq!(options["x-b24-name"], "crm.deal.RiskLevel");
    assert_eq!(options["x-b24-variants"], json!({}));
}

#[test]
fn a_smart_process_has_its_own_module_and_only_what_it_has_turned_on() {
    let keys = ["id", "title", "stageId", "opportunity", "relatedLeadId"];
    let fields = keys.iter().map(|key| (*key, json!({}))).collect();
    let document = built(snapshot(
        serving(&["smartprocess1038"], fields),
        json!({ "types": { "1038": { "label": "Закупки", "features": ["Stages"], "parents": [2] } } }),
    ));
    let entity = document.schema("crm.SmartProcess1038");
    assert_eq!(entity["x-b24-name"], "crm.smart.Zakupki");
    let has = |key| schema::has_property(entity, key);
    assert!(has("stageId") && has("relatedDealId") && !has("opportunity") && !has("relatedLeadId"));
    let written: Vec<_> =
        inputs(&document, "/crm.smartprocess1038.add").as_object().unwrap().keys().collect();
    assert_eq!(written, ["stageId", "title", "relatedDealId"]);
    let paths = &document.openapi["paths"];
    assert_eq!(
        paths["/crm.smartprocess1038.add"]["post"]["x-b24-name"],
        "crm::smart::zakupki::Add"
    );
    assert!(paths.get("/crm.smartprocess1038.productrow.list").is_none());
}
