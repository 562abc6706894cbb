use super::*;

const ORDER: &str = "bitrix.shop.orderdto";
const FIELDS: &str = "$.components.schemas['bitrix.shop.orderdto'].properties";

fn sources(actions: Value) -> Sources {
    let overlay = json!({ "overlay": "1.0.0", "info": { "title": "Mine", "version": "1" }, "actions": actions });
    Sources { overlays: vec![("mine.yaml".into(), overlay)], ..Sources::default() }
}

fn overlaid(actions: Value) -> Document {
    built_from(&shop(), sources(actions))
}

#[test]
fn plain_openapi_adds_a_method_and_a_field() {
    let document = overlaid(json!([
        { "target": "$.paths", "update": { "/shop.order.late": path(list_params(&[]), rows(ORDER)) } },
        { "target": FIELDS, "update": { "size": kind("integer") } },
        { "target": "$.info", "update": { "title": "Our shop" } },
    ]));
    assert_eq!(document.method("shop.order.late")["x-b24-paging"]["style"], "offset");
    assert_eq!(
        document.field(ORDER, "size"),
        &json!({ "type": "integer", "x-b24-filterable": true })
    );
    assert_eq!(document.openapi["info"]["title"], "Our shop");
    assert_eq!(document.warnings, []);
}

#[test]
fn a_change_to_a_field_reaches_the_fields_parameter() {
    let document = overlaid(json!([
        { "target": format!("{FIELDS}.note"), "update": { "x-b24-name": "remark" } },
        { "target": format!("{FIELDS}.placed"), "remove": true },
        { "target": FIELDS, "update": { "size": { "type": "integer", "x-b24-write": "always" } } },
    ]));
    let written = document.param("shop.order.update", "fields");
    assert_eq!(names(written), ["state", "note", "size"]);
    assert_eq!(written["properties"]["note"]["x-b24-name"], "remark");
}

#[test]
fn a_name_without_a_module_stays_in_its_own() {
    let target = "$.components.schemas['bitrix.shop.orderdto']";
    let document = overlaid(json!([{ "target": target, "update": { "x-b24-name": "Purchase" } }]));
    assert_eq!(document.schema(ORDER)["x-b24-name"], "shop.Purchase");
}

#[test]
fn describing_an_opaque_reply_is_enough() {
    let target = "$.paths['/acme.find'].post.responses['200'].content['application/json'].schema.properties.result";
    let mut sources =
        sources(json!([{ "target": target, "update": object(json!({ "item": kind("string") })) }]));
    sources.portal = Some(portal(
        json!({ "/acme.find": path(json!({ "query": kind("string") }), kind("object")) }),
        json!({}),
    ));
    let document = built_from(&shop(), sources);
    assert_eq!(document.method("acme.find")["x-b24-at"], json!(["item"]));
    assert_eq!(document.warnings, []);
}

#[test]
fn lists_take_entries_and_lose_several_at_once() {
    let values = "$.components.schemas['shop.State'].enum";
    let document = overlaid(json!([
        { "target": values, "update": "paused" },
        { "target": format!("{values}[?@ != 'paused']"), "remove": true },
    ]));
    assert_eq!(document.schema("shop.State")["enum"], json!(["paused"]));
}

#[test]
fn what_a_removal_breaks_is_reported() {
    let document =
        overlaid(json!([{ "target": "$.components.schemas['shop.Line']", "remove": true }]));
    assert_eq!(document.warned_places(), ["bitrix.shop.orderdto/lines"]);
}

#[test]
fn an_action_that_matches_nothing_is_reported() {
    let document = overlaid(json!([{ "target": "$.paths['/shop.ordr.get']", "remove": true }]));
    assert_eq!(
        document.warnings[0].to_string(),
        r#"mine.yaml: action 1: the target "$.paths['/shop.ordr.get']" matches nothing"#
    );
}

#[test]
fn a_malformed_action_is_an_error() {
    let grow = json!({ "target": "$..[?@.type]", "update": { "a": kind("x"), "b": kind("x") } });
    let cases = [
        (json!([{ "target": "$.paths./a", "remove": true }]), "is not a JSONPath"),
        (json!([{ "target": "$.info" }]), "needs `update`"),
        (json!([{ "target": "$.info", "update": 1 }]), "must be one too"),
        (json!([{ "target": "$", "remove": true }]), "whole document"),
        (
            json!([{ "target": format!("$[?{}", "(".repeat(9000)), "remove": true }]),
            "levels of brackets",
        ),
        (
            json!([grow, { "target": "$..[?@.type]", "update": { "c": "x".repeat(1 << 20) } }]),
            "8 MiB",
        ),
    ];
    for (actions, cause) in cases {
        let message = build_with(&shop(), sources(actions)).unwrap_err().to_string();
        assert!(message.starts_with("mine.yaml: action ") && message.contains(cause), "{message}");
    }
}

#[test]
fn a_type_takes_the_place_of_a_reference() {
    let target = format!("{FIELDS}.state");
    let document = overlaid(json!([{ "target": target, "update": rows("shop.State") }]));
    let written = &document.param("shop.order.update", "fields")["properties"]["state"];
    for field in [document.field(ORDER, "state"), written] {
        assert_eq!((schema::target(field), &field["items"]), (None, &refer("shop.State")));
    }
}

#[test]
fn the_warning_for_a_json_value_gives_the_target_that_types_it() {
    let fields = json!({ "a.b": kind("array"), "deep": schema::array(schema::map(kind("what"))) });
    let paths = json!({ "/acme.find": path(json!({ "query": kind("unknown") }), kind("object")) });
    let portal = portal(paths, json!({ "A": object(fields) }));
    let warnings = built(portal.clone()).warnings;
    let action = |warning: &b24_codegen::Warning| json!({ "target": warning.message().rsplit('`').nth(1), "update": kind("string") });
    let cured = built_with(portal, warnings.iter().map(action).collect());
    assert_eq!((warnings.len(), &cured.warnings[..]), (4, &[][..]));
    let typed = [
        cured.field("A", "a.b"),
        schema::element(cured.field("A", "deep")),
        cured.param("acme.find", "query"),
        operation::value(cured.method("acme.find")),
    ];
    assert_eq!(typed, [&kind("string"); 4]);
}
