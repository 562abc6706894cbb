use super::*;

const ORDER: &str = "bitrix.shop.orderdto";

fn with_order(paths: Value, fields: Value) -> Document {
    let line =
        object(json!({ "sku": kind("string"), "price": kind("float"), "weight": kind("float") }));
    built(portal(paths, json!({ ORDER: object(fields), "bitrix.shop.rowdto": line })))
}

fn listed(fields: Value) -> Document {
    with_order(json!({ "/shop.order.list": path(list_params(&["id"]), rows(ORDER)) }), fields)
}

#[test]
fn the_portal_decides_what_exists() {
    let document =
        listed(json!({ "id": kind("integer"), "state": kind("string"), "fresh": kind("string") }));
    assert_eq!(document.methods(), ["shop.order.list"]);
    assert_eq!(names(document.schema(ORDER)), ["id", "state", "secret", "fresh"]);
    assert_eq!(document.method("shop.order.list")["x-b24-default-select"], json!(["id"]));
    assert!(document.schema("shop.Line").is_null());
    // The portal's `order` lacks `state`, and nothing is known about filtering by `fresh`.
    assert!(document.field(ORDER, "state").get("x-b24-sortable").is_none());
    assert_eq!(document.field(ORDER, "fresh")["x-b24-filterable"], true);
}

#[test]
fn specs_supply_what_the_portal_omits_or_misstates() {
    let document = listed(json!({
        "state": kind("string"),
        "placed": kind("string"),
        "rights": kind("array"),
        "lines": refer("bitrix.shop.rowdto"),
        "code": kind("integer"),
    }));
    assert_eq!(schema::target(document.field(ORDER, "state")), Some("shop.State"));
    assert_eq!(document.field(ORDER, "placed")["format"], "date-time");
    assert_eq!(document.field(ORDER, "rights")["additionalProperties"], kind("boolean"));
    assert_eq!(document.field(ORDER, "lines")["items"], refer("shop.Line"));
    assert_eq!(document.field(ORDER, "code")["type"], "string");
    assert_eq!(document.param("shop.order.list", "query"), &kind("string"));
    assert_eq!(document.method("shop.order.list")["x-b24-effect"], "read");
    // `shop.Line` names no schema of the portal's, and is matched by its place.
    assert_eq!(names(document.schema("shop.Line")), ["sku", "price", "weight"]);
    assert_eq!(document.field("shop.Line", "price")["format"], "decimal");
    assert!(document.schema("bitrix.shop.rowdto").is_null());
    assert_eq!(document.warnings, []);
}

#[test]
fn a_different_concrete_type_wins_and_enum_values_are_kept() {
    let document = listed(json!({
        "id": kind("string"),
        "state": { "type": "string", "enum": ["done", "paused"] },
        "placed": { "type": "string", "format": "date" },
        "rights": schema::array(kind("string")),
    }));
    assert_eq!(
        (&document.field(ORDER, "id")["type"], &document.field(ORDER, "id")["x-b24-filterable"]),
        (&json!("string"), &json!(true))
    );
    assert_eq!(document.schema("shop.State")["enum"], json!(["open", "done", "paused"]));
    assert_eq!(document.field(ORDER, "placed")["format"], "date");
    assert_eq!(document.field(ORDER, "rights")["items"], kind("string"));
}

#[test]
fn a_type_of_the_same_name_is_the_same_type() {
    let paths = json!({ "/shop.new.list": path(json!([]), rows("bitrix.shop.linedto")) });
    let line = object(json!({ "price": kind("float") }));
    let document = built(portal(paths, json!({ "bitrix.shop.linedto": line })));
    assert_eq!(document.method("shop.new.list")["x-b24-entity"], "shop.Line");
    assert_eq!(document.field("shop.Line", "price")["format"], "decimal");
}

#[test]
fn a_reply_of_another_shape_wins() {
    let update = path(json!({ "id": kind("integer") }), object(json!({ "item": refer(ORDER) })));
    let document =
        with_order(json!({ "/shop.order.update": update }), json!({ "id": kind("integer") }));
    assert_eq!(document.method("shop.order.update")["x-b24-at"], json!(["item"]));
    assert_eq!(operation::value(document.method("shop.order.update")), &refer(ORDER));
}

#[test]
fn the_portal_lists_the_writable_fields_and_the_entity_types_them() {
    let string = || kind("string");
    let written = json!({ "state": string(), "link": string(), "fresh": string() });
    let params = json!({ "id": kind("integer"), "filter": kind("array"), "fields": object(written), "force": kind("boolean") });
    let fields =
        json!({ "state": string(), "link": string(), "note": string(), "fresh": string() });
    let document =
        with_order(json!({ "/shop.order.update": path(params, kind("object")) }), fields);
    assert_eq!(
        names(operation::params(document.method("shop.order.update"))),
        ["id", "fields", "force"]
    );
    let written = document.param("shop.order.update", "fields");
    assert_eq!(names(written), ["state", "fresh"]);
    assert_eq!(schema::target(&written["properties"]["state"]), Some("shop.State"));
}

#[test]
fn a_keyset_walk_needs_a_key_that_this_portal_sorts_by() {
    let paging = |sortable| {
        let paths = json!({ "/shop.order.list": path(list_params(&[sortable]), rows(ORDER)) });
        with_order(paths, json!({ "id": kind("integer"), "note": kind("string") }))
            .method("shop.order.list")["x-b24-paging"]
            .clone()
    };
    assert_eq!(paging("id")["key"], "id");
    assert_eq!(paging("note"), json!({ "style": "offset", "size": 50 }));
}

#[test]
fn an_alias_is_folded_unless_it_is_the_only_name() {
    let get = || path(json!([]), kind("object"));
    assert_eq!(
        with_order(json!({ "/order": get(), "/shop.order.get": get() }), json!([])).methods(),
        ["shop.order.get"]
    );
    let alone = with_order(json!({ "/order": get() }), json!([]));
    assert_eq!(
        (alone.methods(), &alone.method("order")["x-b24-effect"]),
        (vec!["order"], &json!("read"))
    );
}

#[test]
fn each_smart_process_gets_its_own_methods_and_type() {
    let mut paths = json!({});
    let mut schemas = json!({});
    for id in [177, 1038] {
        let key = format!("bitrix.crm.dynamic{id}dto");
        paths[format!("/crm.smartprocess{id}.list")] = path(list_params(&["id"]), rows(&key));
        schemas[key] = object(
            json!({ "id": kind("integer"), "opportunity": kind("float"), format!("UF_CRM_{id}"): kind("string") }),
        );
    }
    let sources = Sources { portal: Some(portal(paths, schemas)), ..Sources::default() };
    let document = built_from(&SpecFile::bundled(), sources);
    assert_eq!(document.methods(), ["crm.smartprocess1038.list", "crm.smartprocess177.list"]);
    let list = document.method("crm.smartprocess1038.list");
    assert_eq!(
        (&list["x-b24-effect"], &list["x-b24-name"]),
        (&json!("read"), &json!("crm::smartprocess1038::List"))
    );
    let entity = document.schema(list["x-b24-entity"].as_str().unwrap());
    assert_eq!(
        (&entity["x-b24-name"], &entity["x-b24-crm-type"]),
        (&json!("crm.SmartProcess1038"), &json!(1038))
    );
    assert_eq!(names(entity), ["id", "opportunity", "UF_CRM_1038"]);
    assert!(!document.openapi.to_string().contains("{entityTypeId}"));
}

#[test]
fn the_classic_api_comes_only_when_asked_for() {
    let files = [
        shop()[0],
        SpecFile { path: "shop/shop.v2.yaml", text: "methods: { shop.old: { result: bool } }" },
    ];
    let methods = |classic| {
        let sources =
            Sources { portal: Some(portal(json!({}), json!({}))), classic, ..Sources::default() };
        built_from(&files, sources).methods().len()
    };
    assert_eq!((methods(false), methods(true)), (0, 1));
}

#[test]
fn an_array_of_unknown_may_be_a_map() {
    for items in [kind("unknown"), json!({})] {
        let vague = || schema::array(items.clone());
        let document = listed(json!({ "rights": vague(), "fresh": vague() }));
        assert_eq!(document.field(ORDER, "rights")["additionalProperties"], kind("boolean"));
        assert_eq!(document.field(ORDER, "fresh"), &json!({}));
    }
}
