use proptest::prelude::*;
use serde_json::{Value, json};

use super::words::{Case, words};
use super::{Crm, plain_label};
use crate::document::{Document, Snapshot, Sources, api, build, schema};

fn snapshot(document: Value, crm: Value) -> Value {
    json!({ "b24Snapshot": 1, "document": document, "crm": crm })
}

fn pinned(crm: Value) -> Crm {
    let snapshot = Snapshot::from_value(snapshot(Value::Null, crm)).unwrap();
    super::wanted(&snapshot, None).unwrap().unwrap()
}

fn labelled(labels: &[(&str, &str)]) -> Value {
    labels
        .iter()
        .map(|(code, label)| (*code, json!({ "kind": "string", "label": label })))
        .collect()
}

fn field_names(crm: &Crm) -> Vec<&str> {
    crm.names[&2].fields.values().map(String::as_str).collect()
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
    build(sources).unwrap()
}

fn named<'a>(document: &'a Document, key: &str) -> &'a Value {
    &document.openapi["components"]["schemas"][key]
}

fn inputs<'a>(document: &'a Document, method: &str) -> &'a Value {
    let operation = &document.openapi["paths"][method]["post"];
    &api::with_role(operation, "fields").next().unwrap().1["properties"]
}

#[test]
fn labels_become_readable_names() {
    for (label, name) in [
        ("Дата оплаты", "data_oplaty"),
        ("Объём, м³ (ещё)", "obem_m3_eshche"),
        ("Скидка, %", "skidka_percent"),
        ("№ счёта", "no_scheta"),
        ("2-й этап", "n2_y_etap"),
        ("Нои\u{306}", "noi"),
        ("Größe 🔥", "grosse"),
        ("Customer's ID", "customers_id"),
    ] {
        assert_eq!(Case::Snake.join(&words(label)), name);
    }
    assert_eq!(Case::Pascal.join(&words("1-5 дней")), "N1_5Dney");
    assert_eq!(plain_label(" a\r\n\u{1b}[2J\u{202e}b "), "a [2Jb");
}

#[test]
fn repeated_and_reserved_labels_are_set_apart_by_their_codes() {
    let crm = pinned(json!({ "types": { "2": { "fields": labelled(&[
        ("UF_CRM_1700000000111", "Паспорт"),
        ("UF_CRM_1700000000222", "паспорт!"),
        ("UF_CRM_1700000010222", "Паспорт"),
        ("UF_CRM_2", "Title"),
        ("UF_CRM_3", "Birthday time"),
        ("UF_CRM_4", "fn"),
        ("UF_CRM_5", "Custom"),
        ("UF_CRM_6", "???"),
    ]) } } }));
    let expected = [
        "pasport_0111",
        "pasport_0222",
        "pasport_1700000010222",
        "title_2",
        "birthday_time_3",
        "fn_4",
        "custom_5",
        "uf_crm_6",
    ];
    assert_eq!(field_names(&crm), expected);
}

#[test]
fn a_pin_outlasts_a_relabelling_and_its_own_field() {
    let crm = pinned(json!({
        "types": { "2": { "fields": labelled(&[("UF_CRM_2", "Другое"), ("UF_CRM_3", "Агент")]) } },
        "names": { "2": { "fields": { "UF_CRM_1": "agent", "UF_CRM_2": "metro" } } },
    }));
    assert_eq!(field_names(&crm), ["agent", "metro", "agent_3"]);
}

#[test]
fn stages_outside_the_default_pipeline_carry_its_name() {
    let crm = pinned(json!({ "types": { "2": {
        "pipelines": [{ "id": 0, "label": "Общая", "default": true }, { "id": 1, "label": "Опт" }],
        "stages": [
            { "id": "NEW", "label": "Новая", "pipeline": 0 },
            { "id": "UC_1", "label": "Unknown", "pipeline": 0 },
            { "id": "C1:NEW", "label": "Новая", "pipeline": 1 },
        ],
    } } }));
    let expected = json!({ "C1:NEW": "OptNovaya", "NEW": "Novaya", "UC_1": "UnknownUc1" });
    assert_eq!(json!(crm.names[&2].stages), expected);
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
            json!({ "types": { "2": { "fields": labelled(&[("title", "")]) } } }),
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

    assert!(schema::has_property(named(&document, "v2.crm.Deal"), "UF_ROOM"));
    assert!(v2.get("UF_ROOM").is_none());
    assert!(!schema::has_property(named(&document, "crm.Deal"), "UF_ROOM"));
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
    let fields = &named(&document, "crm.Deal")["properties"];
    assert_eq!(fields["UF_A"]["x-b24-name"], "risk_level");
    assert_eq!(fields["UF_A"]["x-b24-sortable"], false);
    assert!(fields.get("UF_A_data").is_none());
    assert_eq!(fields["riskLevel"]["x-b24-name"], "risk_level_system");
    // A list without options is an enum already.
    let options = named(&document, schema::target(&fields["UF_A"]).unwrap());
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
    let entity = named(&document, "crm.SmartProcess1038");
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

proptest! {
    #[test]
    fn any_labels_give_valid_and_distinct_names(
        labels in prop::collection::vec(prop_oneof![".{0,70}", "[aA1я_ ]{0,3}", "(self|Self|unknown|gen)"], 1..8),
    ) {
        let options: Vec<_> = labels.iter().zip(-1..).map(|(label, id)| json!({ "id": id, "label": label })).collect();
        let smart = labels.iter().zip(128..).map(|(label, id)| (id.to_string(), json!({ "label": label })));
        let mut types: Value = smart.collect();
        types["2"]["fields"]["UF_A"] = json!({ "kind": "enumeration", "options": options });
        let crm = pinned(json!({ "types": types, "names": { "2": { "fields": { "UF_A": "a" } } } }));
        prop_assert!(crm.check_names().is_ok(), "{:?}", crm.check_names());
        prop_assert_eq!(crm.names[&2].options["UF_A"].len(), labels.len());
        prop_assert_eq!(crm.names.values().filter(|pins| pins.module.is_some()).count(), labels.len());
    }
}
