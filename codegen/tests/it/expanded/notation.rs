use b24_codegen::document::{build, check_specs, validate};

use super::*;

fn expand(files: &[(&str, &str)]) -> Document {
    let files: Vec<_> = files.iter().map(|&(path, text)| SpecFile { path, text }).collect();
    built_from(&files, Sources::default())
}

#[test]
fn the_bundled_specs_have_no_mistake() {
    if let Err(mistakes) = check_specs(&SpecFile::bundled()) {
        panic!("{mistakes}");
    }
}

#[test]
fn only_the_files_of_the_wanted_modules_are_parsed() {
    let files = [shop()[0], SpecFile { path: "other/other.v3.yaml", text: "{ not YAML" }];
    let only = |module: &str| Sources { modules: Some(vec![module.into()]), ..Sources::default() };
    assert!(build_with(&files, only("shop")).is_ok());
    assert!(build_with(&files, only("other")).is_err());
}

#[test]
fn the_bundled_specs_expand_without_a_warning_and_read_back() {
    let document = built_from(&SpecFile::bundled(), Sources::default());
    assert_eq!(document.warnings, []);
    validate(&document.openapi).unwrap();
    assert_eq!(document.method("v2/tasks.task.get")["x-b24-api"], "v2");
}

#[test]
fn one_module_expands_as_it_does_among_all() {
    let all = build(Sources::default()).unwrap();
    let tasks =
        build(Sources { modules: Some(vec!["tasks".into()]), ..Sources::default() }).unwrap();
    assert!(tasks.methods().iter().all(|name| name.contains("tasks.")));
    for name in tasks.methods() {
        assert_eq!(tasks.method(name), all.method(name));
    }
    for (key, schema) in tasks.openapi["components"]["schemas"].as_object().unwrap() {
        assert_eq!(schema["x-b24-name"], all.schema(key)["x-b24-name"]);
    }
}

#[test]
fn a_method_expands_to_plain_openapi() {
    let document = built_from(&shop(), Sources::default());
    let list = document.method("shop.order.list");
    assert_eq!(
        operation::body(list),
        &object(json!({ "result": object(json!({ "items": rows("bitrix.shop.orderdto") })) }))
    );
    assert_eq!((&list["x-b24-at"], &list["x-b24-page"]), (&json!(["items"]), &json!(true)));
    assert_eq!(
        (&list["x-b24-entity"], &list["x-b24-scope"]),
        (&json!("bitrix.shop.orderdto"), &json!("shop"))
    );
    assert_eq!(document.method("shop.order.update")["x-b24-effect"], "write");
    assert_eq!(names(document.param("shop.order.update", "fields")), ["state", "placed", "note"]);
    assert_eq!(document.field("bitrix.shop.orderdto", "note")["x-b24-filterable"], false);
}

#[test]
fn templates_blocks_and_upper_case_parameters_combine() {
    let text = "
blocks:
  base: { id: int, createdBy: int +write-on-add, gone: string }
templates:
  - each: [{ kind: box, Kind: Box, id: 7, extra: null }]
    types:
      shop.$Kind: { crm-type: $id, params: upper, include: [base], omit: [gone], fields: { title: string +write +required-on-add, extra: $extra } }
    methods:
      shop.${kind}.add: { entity: shop.$Kind, params: { fields: fields/add +required }, result: int }
";
    let document = expand(&[("shop/box.v2.yaml", text)]);
    assert_eq!(names(document.schema("v2.shop.Box")), ["id", "createdBy", "title"]);
    assert_eq!(document.schema("v2.shop.Box")["x-b24-crm-type"], 7);
    let fields = document.param("v2/shop.box.add", "fields");
    assert_eq!(
        (names(fields), &fields["required"]),
        (vec!["CREATED_BY", "TITLE"], &json!(["TITLE"]))
    );
    assert_eq!(fields["properties"]["CREATED_BY"]["x-b24-field"], "createdBy");
}

#[test]
fn fallback_data_lands_on_its_method_type_and_field() {
    let fallback = "
methods: { shop.order.get: { method: old.get } }
types: { shop.Order: { upper: true, fields: { note: { name: NOTE } } } }";
    let document =
        expand(&[("shop/order.v3.yaml", SHOP_SPECS), ("shop/order.fallback.yaml", fallback)]);
    assert_eq!(document.method("shop.order.get")["x-b24-fallback"], json!({ "method": "old.get" }));
    assert_eq!(document.schema("bitrix.shop.orderdto")["x-b24-fallback"], json!({ "upper": true }));
    assert_eq!(
        document.field("bitrix.shop.orderdto", "note")["x-b24-fallback"],
        json!({ "name": "NOTE" })
    );
}

#[test]
fn each_flag_sets_its_key() {
    for (flags, key, value) in [
        ("+write", "write", json!("always")),
        ("+write-on-add", "write", json!("add")),
        ("+required-on-add", "write", json!("add")),
        ("+write +required-on-add", "needed", json!(true)),
        ("+computed", "computed", json!(true)),
        ("+filter", "filterable", json!(true)),
        ("+sort", "sortable", json!(true)),
        ("+join", "joinable", json!(true)),
        ("+unselectable", "unselectable", json!(true)),
        ("+input-only", "input-only", json!(true)),
        ("+undeclared", "undeclared", json!(true)),
    ] {
        let text = format!(
            "types: {{ a.B: {{ fields: {{ short: int {flags} -- Text., long: {{ type: int, flags: {flags} }} }} }} }}"
        );
        let document = expand(&[("a/b.v3.yaml", &text)]);
        for field in ["short", "long"] {
            assert_eq!(document.field("a.B", field)[format!("x-b24-{key}")], value, "{flags}");
        }
    }
}

#[test]
fn a_page_comes_from_the_method_its_template_or_its_file() {
    let text = "
docs: { a: site/a/, a.box: site/box/the-box-*-v3, a.box.secret: none }
methods:
  a.copyTo: { result: bool }
  a.boxes.get: { result: bool }
  a.box.lid.get: { result: bool }
  a.box.secret.get: { result: bool }
  a.box.getlist: { result: bool, docs: get-list }
  a.box.move: { result: bool, docs: other/ }
  a.box.open: { result: bool, docs: other/lids }
  a.box.shut: { result: bool, docs: none }
templates:
  - each: [{ kind: box }, { kind: 'crate{entityTypeId}' }]
    docs: { a.$kind: site/any-* }
    methods: { a.$kind.add: { result: bool } }
";
    let plain = "{ docs: site/b/, methods: { b.get: { result: bool } } }";
    let without = "methods: { b.add: { result: bool } }";
    let document =
        expand(&[("a/a.v3.yaml", text), ("b/b.v2.yaml", plain), ("b/c.v2.yaml", without)]);
    for (method, page) in [
        ("a.copyTo", Some("site/a/a-copy-to.html")),
        ("a.boxes.get", Some("site/a/a-boxes-get.html")),
        ("a.box.lid.get", Some("site/box/the-box-lid-get-v3.html")),
        ("a.box.secret.get", None),
        ("a.box.getlist", Some("site/box/get-list.html")),
        ("a.box.move", Some("other/a-box-move.html")),
        ("a.box.open", Some("other/lids.html")),
        ("a.box.shut", None),
        ("a.box.add", Some("site/any-add.html")),
        ("a.crate{entityTypeId}.add", Some("site/any-add.html")),
        ("v2/b.get", Some("site/b/b-get.html")),
        ("v2/b.add", None),
    ] {
        let operation = document.method(method);
        assert!(operation.is_object(), "{method}");
        assert_eq!(operation["x-b24-docs"].as_str(), page, "{method}");
    }
}

#[test]
fn a_portals_own_copy_of_a_method_has_its_page() {
    let reads = || path(json!({ "id": kind("integer") }), kind("object"));
    let paths = json!({ "/crm.deal.get": reads(), "/crm.smartprocess1038.get": reads() });
    let sources = Sources { portal: Some(portal(paths, json!({}))), ..Sources::default() };
    let document = build(sources).unwrap();
    for method in ["crm.deal.get", "crm.smartprocess1038.get"] {
        let page = "api-reference/crm/rest-v3/items/crm-entity-get-rest-v3.html";
        assert_eq!(document.method(method)["x-b24-docs"], page);
    }
}
