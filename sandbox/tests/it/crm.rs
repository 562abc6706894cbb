use b24_sandbox::{CustomField, FieldType, Pipeline, Sandbox, SmartProcess, Stage, json};
use serde_json::Value;

use crate::wire::*;

async fn item(portal: &Sandbox, type_id: i64, id: i64) -> Value {
    classic(
        portal,
        "crm.item.get",
        json!({
            "entityTypeId": type_id,
            "id": id,
        }),
    )
    .await
    .result()["item"]
        .take()
}

#[tokio::test]
async fn one_deal_has_three_faces() {
    let portal = portal(|builder| builder.demo_data());
    let fields = json!({
        "title": "Desks",
        "opportunity": 10.5,
        "closeTime": "2027-03-01",
        "contactsId": [2, 1],
        "categoryId": 1,
        "utm": {"source": "ads"},
    });
    assert_eq!(
        v3(&portal, "crm.deal.add", json!({"fields": fields})).await.result(),
        json!({"id": 5})
    );
    assert_eq!(
        v3(&portal, "crm.deal.get", json!({"id": 5})).await.result(),
        json!({"item": {"id": 5}})
    );
    assert_eq!(
        v3(&portal, "crm.deal.get", json!({"id": 5, "select": []})).await.result(),
        json!({"item": []})
    );
    let select = json!([
        "contact",
        "contacts.lastName",
        "company",
        "stage.id",
        "stage.semanticId",
        "category.name",
        "assignedBy.firstName"
    ]);
    assert_eq!(
        v3(&portal, "crm.deal.get", json!({"id": 5, "select": select})).await.result()["item"],
        json!({
            "contact": {"id": 2}, "contacts": [{"lastName": "Петров"}, {"lastName": "West"}], "company": null,
            "stage": {"id": "C1:NEW", "semanticId": "P"}, "category": {"name": "Renewals"}, "assignedBy": {"firstName": "Ada"},
        })
    );
    let midnight = "2027-03-01T03:00:00+03:00";
    assert_holds(
        &item(&portal, 2, 5).await,
        json!({
            "opportunity": 10.5,
            "closedate": midnight,
            "contactIds": [2, 1],
            "companyId": 0,
            "opened": "Y",
            "utmSource": "ads",
            "createdBy": 1,
        }),
    );
    assert_holds(
        &classic(&portal, "crm.deal.get", json!({"ID": "5"})).await.result(),
        json!({
            "OPPORTUNITY": "10.50",
            "CLOSEDATE": midnight,
            "BEGINDATE": "",
            "CONTACT_ID": "2",
            "STAGE_ID": "C1:NEW",
            "UTM_SOURCE": "ads",
        }),
    );
    classic(
        &portal,
        "crm.deal.update",
        json!({"id": 5, "fields": {"STAGE_ID": "C1:WON", "UTM_TERM": "desk"}}),
    )
    .await
    .result();
    let stored = portal.row("crm.deal", 5).unwrap();
    assert_holds(
        &stored,
        json!({"closed": true, "previousStageId": "C1:NEW", "utm": {"source": "ads", "term": "desk"}}),
    );
}

#[tokio::test]
async fn writes_on_v3_are_checked() {
    let portal = portal(|builder| builder.demo_data());
    for fields in [
        json!({"stageId": "C1:NEW"}),
        json!({"assignedById": 99}),
        json!({"contactId": 1}),
        json!({"opportunity": -1}),
        json!({"comments": null}),
        json!({"opened": "Y"}),
        json!({"UF_CRM_1720019876534": 1}),
    ] {
        let reply = v3(&portal, "crm.deal.add", json!({"fields": fields})).await;
        assert_eq!(reply.error(), (400, "VALIDATION_DTOVALIDATION"), "{fields}");
    }
    assert_eq!(
        v3(&portal, "crm.lead.list", json!({"select": ["closed"]})).await.error(),
        (400, "UNKNOWNDTOPROPERTY")
    );
}

#[tokio::test]
async fn filters_and_row_sets_differ_by_api() {
    let portal = portal(|builder| builder.demo_data());
    portal.insert("crm.deal", json!({"title": "Template", "isRecurring": true}));
    portal.insert("crm.mycompany", json!({"title": "Us"}));
    let new = async |method, filter| {
        ids(&v3(&portal, method, json!({"filter": filter})).await.result()["items"])
    };
    assert_eq!(new("crm.deal.list", json!("ignored")).await, [1, 2, 3, 4]);
    assert_eq!(
        new(
            "crm.deal.list",
            json!([["contact.phone.value", "+15550101"], ["company.title", "Ромашка"]])
        )
        .await,
        [2]
    );
    assert_eq!(new("crm.deal.list", json!([["sourceId", null], ["closed", true]])).await, [3]);
    assert_eq!(
        (new("crm.company.list", json!([])).await, new("crm.mycompany.list", json!([])).await),
        (vec![1, 2], vec![3])
    );
    let count =
        v3(&portal, "crm.deal.aggregate", json!({"select": {"count": ["id"]}})).await.result();
    assert_eq!(count, json!({"result": {"count": {"id": 4}}}));

    let items = async |filter| {
        classic(&portal, "crm.item.list", json!({"entityTypeId": 2, "filter": filter})).await
    };
    for (filter, expected) in [
        (json!({"0": {"logic": "OR", "0": {"=id": 1}, "1": {">opportunity": 10000}}}), vec![1, 2]),
        (json!({"title": "%ROOM"}), vec![3]),
        (json!({"=title": "%room"}), vec![]),
        (json!({"!=companyId": 1}), vec![2]),
        (json!({"=companyId": 0}), vec![5]),
        (json!({"=closed": true}), vec![3]),
        (json!({"=closed": "1"}), vec![]),
    ] {
        assert_eq!(ids(&items(filter.clone()).await.result()["items"]), expected, "{filter}");
    }
    assert_eq!(items(json!({"typo": 1})).await.error(), (400, "INVALID_ARG_VALUE"));
    let widened = classic(
        &portal,
        "crm.deal.list",
        json!({"FILTER": {"TYPO": 1, "LOGIC": "OR", "0": {"ID": 1}}}),
    )
    .await;
    assert_eq!(ids(&widened.result()), [1, 2, 3, 4, 5]);
}

#[tokio::test]
async fn multifields_are_replaced_on_v3_and_patched_on_classic() {
    let portal = portal(|builder| builder.demo_data());
    let phones = || {
        portal.row("crm.contact", 1).unwrap()["phone"]
            .as_array()
            .unwrap()
            .iter()
            .map(|row| row["value"].clone())
            .collect::<Value>()
    };
    classic(&portal, "crm.contact.update", json!({"id": 1, "fields": {"PHONE": [{"VALUE": "2"}]}}))
        .await
        .result();
    assert_eq!(phones(), json!(["+15550100", "2"]));
    let first = item(&portal, 3, 1).await["fm"][0]["id"].to_string();
    let fm =
        json!({first: {"typeId": "PHONE", "value": ""}, "n0": {"typeId": "PHONE", "value": "3"}});
    classic(&portal, "crm.item.update", json!({"entityTypeId": 3, "id": 1, "fields": {"fm": fm}}))
        .await
        .result();
    assert_eq!(phones(), json!(["2", "3"]));
    v3(&portal, "crm.contact.update", json!({"id": 1, "fields": {"phone": [{"value": "4"}]}}))
        .await
        .result();
    let another = json!({"id": 1, "fieldName": "phone", "value": {"value": "5"}});
    v3(&portal, "crm.contact.addfieldvalue", another.clone()).await.result();
    assert_eq!(phones(), json!(["4", "5"]));
    assert_eq!(
        v3(&portal, "crm.contact.addfieldvalue", another).await.body["error"]["validation"][0]["field"],
        "CRM_FIELD_VALUE_DUPLICATE"
    );
}

#[tokio::test]
async fn each_custom_field_kind_round_trips_through_each_form() {
    let portal = portal(|builder| builder.demo_data());
    let place = json!({"address": "Main St", "latitude": 1.5, "longitude": 2.5});
    let kinds = [
        (FieldType::String, json!("a"), json!("a"), json!("a")),
        (FieldType::Integer, json!(5), json!(5), json!("5")),
        (FieldType::Double, json!(1.5), json!(1.5), json!("1.5")),
        (FieldType::Boolean, json!(true), json!("Y"), json!("1")),
        (
            FieldType::Date,
            json!("2027-03-01"),
            json!("2027-03-01T03:00:00+03:00"),
            json!("2027-03-01T03:00:00+03:00"),
        ),
        (
            FieldType::Money,
            json!({"sum": 1.5, "currencyId": "EUR"}),
            json!("1.5|EUR"),
            json!("1.5|EUR"),
        ),
        (FieldType::Address, place, json!("Main St|1.5;2.5|1"), json!("Main St|1.5;2.5|1")),
        (FieldType::Employee, json!(2), json!(2), json!("2")),
        (FieldType::Status("SOURCE".into()), json!("WEB"), json!("WEB"), json!("WEB")),
        (FieldType::Crm(vec![3]), json!(1), json!(1), json!("1")),
        (
            FieldType::Crm(vec![2, 1038]),
            json!({"entityTypeId": 1038, "entityId": 1}),
            json!("T40e_1"),
            json!("T40e_1"),
        ),
    ];
    for (number, (kind, new, as_item, as_entity)) in (17000..).zip(kinds) {
        let (name, key) = (format!("UF_CRM_{number}"), format!("ufCrm_{number}"));
        portal.add_custom_field("crm.deal", CustomField::new(&name, kind).multiple()).unwrap();
        v3(&portal, "crm.deal.update", json!({"id": 1, "fields": {&name: [new]}})).await.result();
        assert_eq!(item(&portal, 2, 1).await[&key], json!([as_item]));
        assert_eq!(
            classic(&portal, "crm.deal.get", json!({"id": 1})).await.result()[&name],
            json!([as_entity])
        );
        classic(
            &portal,
            "crm.item.update",
            json!({"entityTypeId": 2, "id": 2, "fields": {key: [as_item]}}),
        )
        .await
        .result();
        classic(&portal, "crm.deal.update", json!({"id": 3, "fields": {&name: [as_entity]}}))
            .await
            .result();
        let rows = v3(&portal, "crm.deal.list", json!({"select": [name]})).await.result();
        assert_eq!(
            rows["items"],
            json!([{&name: [new]}, {&name: [new]}, {&name: [new]}, {&name: []}])
        );
    }
}

#[tokio::test]
async fn files_that_an_item_update_leaves_out_are_deleted() {
    let portal = portal(|builder| builder.demo_data());
    portal
        .add_custom_field("crm.deal", CustomField::new("UF_CRM_SCANS", FieldType::File).multiple())
        .unwrap();
    let upload = json!({"upload": {"name": "a.txt", "data": "YQ=="}});
    v3(&portal, "crm.deal.update", json!({"id": 1, "fields": {"UF_CRM_SCANS": [upload, upload]}}))
        .await
        .result();
    let fields = json!({"ufCrmScans": [{"id": 2}, ["b.txt", "Yg=="]]});
    classic(&portal, "crm.item.update", json!({"entityTypeId": 2, "id": 1, "fields": fields}))
        .await
        .result();
    let files =
        v3(&portal, "crm.deal.get", json!({"id": 1, "select": ["UF_CRM_SCANS"]})).await.result();
    assert_eq!(ids(&files["item"]["UF_CRM_SCANS"]), [2, 3]);
    let link = files["item"]["UF_CRM_SCANS"][1]["downloadUrl"].as_str().unwrap();
    assert_eq!(
        send(&portal, link, &[("user-agent", "test")], String::new()).await.unwrap().bytes,
        "b"
    );
}

#[tokio::test]
async fn metadata_shows_on_both_apis_and_follows_changes() {
    let portal = portal(|builder| builder);
    let pipeline = Pipeline::new("Main")
        .id(7)
        .stage(Stage::new("NEW", "Новый"))
        .stage(Stage::new("DONE", "Готов").won());
    let process = SmartProcess::new(1040, "Claims")
        .id(19)
        .setting("isClientEnabled", false)
        .child(2)
        .pipeline(pipeline);
    let claims = portal.add_smart_process(process).unwrap();
    let level = CustomField::new("UF_CRM_19_LEVEL", FieldType::Enumeration)
        .label("Уровень")
        .option(45, "High");
    portal.add_custom_field(&claims, level.clone()).unwrap();
    assert!(
        portal.add_custom_field(&claims, level.clone()).is_err()
            && portal.add_custom_field("crm.nope", level).is_err()
    );
    portal.relabel_custom_field(&claims, "UF_CRM_19_LEVEL", "Level").unwrap();

    let fields = async |id| {
        classic(&portal, "crm.item.fields", json!({"entityTypeId": id})).await.result()["fields"]
            .take()
    };
    let described = json!({
        "type": "enumeration",
        "title": "Level",
        "upperName": "UF_CRM_19_LEVEL",
        "items": [{"ID": "45", "VALUE": "High"}],
    });
    assert_holds(&fields(1040).await["ufCrm19Level"], described);
    assert!(
        fields(1040).await.get("companyId").is_none()
            && fields(2).await.get("parentId1040").is_some()
    );
    let statuses = classic(
        &portal,
        "crm.status.list",
        json!({"filter": {"ENTITY_ID": "DYNAMIC_1040_STAGE_7"}}),
    )
    .await
    .result();
    assert_holds(&statuses[1], json!({"STATUS_ID": "DT1040_7:DONE", "SEMANTICS": "S"}));
    assert_holds(
        &classic(&portal, "crm.type.list", json!({})).await.result()["types"][0],
        json!({"id": 19, "isClientEnabled": "N"}),
    );

    let list = async |group, params| v3(&portal, &format!("{claims}.{group}.list"), params).await;
    assert_holds(
        &list("field.custom", json!({})).await.result()["items"][0],
        json!({"entityId": "CRM_19", "editFormLabel": "Level"}),
    );
    assert_eq!(
        ids(&list("field.custom.enum", json!({"filter": ["fieldId", "=", "UF_CRM_19_LEVEL"]}))
            .await
            .result()["items"]),
        [45]
    );
    let stages = list("category.stage", json!({"filter": ["categoryId", "=", 7]})).await.result();
    assert_holds(&stages["items"][1], json!({"stageId": "DT1040_7:DONE", "semantics": "success"}));
    assert_eq!(
        list("category.stage", json!({"filter": [["categoryId", "=", 7]]})).await.error(),
        (400, "INVALIDFILTER")
    );
    assert_eq!(
        v3(&portal, "crm.smartprocess1042.list", json!({})).await.error(),
        (404, "METHODNOTFOUND")
    );

    portal.remove_custom_field(&claims, "UF_CRM_19_LEVEL").unwrap();
    assert!(fields(1040).await.get("ufCrm19Level").is_none());
}

#[tokio::test]
async fn metadata_can_be_created_through_v3() {
    let portal = portal(|builder| builder);
    let add = async |group, fields| {
        v3(&portal, &format!("crm.{group}.add"), json!({"fields": fields})).await.result()
    };
    assert_eq!(add("smartprocess", json!({"title": "Claims"})).await, json!({"id": 1030}));
    assert_eq!(add("smartprocess1030", json!({"title": "First"})).await, json!({"id": 1}));
    assert_eq!(add("deal.category", json!({"name": "Second"})).await, json!({"id": 1}));
    let stage = add(
        "deal.category.stage",
        json!({
            "categoryId": 1,
            "name": "Review",
        }),
    )
    .await["item"]["stageId"]
        .take();
    let field = json!({
        "name": "UF_CRM_NOTE",
        "userTypeId": "string",
        "editFormLabel": {"de": "Notiz", "en": "Note"},
    });
    assert_eq!(add("deal.field.custom", field).await["item"]["editFormLabel"], "Note");
    assert_eq!(
        add("deal", json!({"categoryId": 1, "stageId": stage, "UF_CRM_NOTE": "x"})).await,
        json!({"id": 1})
    );
}

#[tokio::test]
async fn a_plain_user_sees_less_metadata() {
    let portal = portal(|builder| builder.demo_data().administrator(false));
    assert_eq!(
        v3(&portal, "crm.deal.field.custom.list", json!({})).await.result(),
        json!({"items": []})
    );
    assert_eq!(classic(&portal, "crm.type.list", json!({})).await.error(), (400, "ACCESS_DENIED"));
    assert_eq!(
        v3(&portal, "crm.smartprocess.list", json!({})).await.result()["items"][0]["entityTypeId"],
        1038
    );
}

#[tokio::test]
async fn replacing_product_rows_keeps_the_ids_of_unchanged_ones() {
    let portal = portal(|builder| builder.demo_data());
    let replace = async |items| {
        ids(&v3(&portal, "crm.deal.productrow.replace", json!({"ownerId": 1, "items": items}))
            .await
            .result()["items"])
    };
    assert_eq!(replace(json!([{"price": 1}, {"price": 2}])).await, [1, 2]);
    assert_eq!(replace(json!([{"price": 2}, {"price": 3}])).await, [2, 3]);
    let rows = v3(
        &portal,
        "crm.deal.productrow.list",
        json!({"filter": [["ownerId", "=", 1]], "select": ["price"]}),
    )
    .await;
    assert_eq!(rows.result(), json!({"items": [{"price": 2}, {"price": 3}]}));
}
