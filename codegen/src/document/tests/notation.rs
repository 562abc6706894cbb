use super::*;
use crate::document::build;

fn expand(files: &[(&str, &str, &str)]) -> Result<Document, crate::Error> {
    let files: Vec<_> =
        files.iter().map(|&(folder, name, text)| SpecFile { folder, name, text }).collect();
    build_with(&files, Sources::default())
}

#[test]
fn the_bundled_specs_expand_without_a_warning_and_read_back() {
    let document = built_from(&SpecFile::bundled(), Sources::default());
    assert_eq!(document.warnings, []);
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
        api::body(list),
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
  base: { id: int, createdBy: int +a, gone: string }
templates:
  - each: [{ kind: box, Kind: Box, id: 7, extra: null }]
    types:
      shop.$Kind: { crm-type: $id, params: upper, include: [base], omit: [gone], fields: { title: string +wn, extra: $extra } }
    methods:
      shop.${kind}.add: { entity: shop.$Kind, params: { fields: fields/add +r }, result: int }
";
    let document = expand(&[("v2", "shop", text)]).unwrap();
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
types: { shop.Order: { key: ID, fields: { note: { name: NOTE } } } }";
    let document = expand(&[("v3", "shop", SHOP_SPECS), ("fallback", "shop", fallback)]).unwrap();
    assert_eq!(document.method("shop.order.get")["x-b24-fallback"], json!({ "method": "old.get" }));
    assert_eq!(document.schema("bitrix.shop.orderdto")["x-b24-fallback"], json!({ "key": "ID" }));
    assert_eq!(
        document.field("bitrix.shop.orderdto", "note")["x-b24-fallback"],
        json!({ "name": "NOTE" })
    );
}

#[test]
fn every_mistake_is_reported_with_its_place() {
    let text = "
methods:
  shop.a: { efect: read, result: shop.Ordr }
  shop.b: { params: { filter: filter, at: date/unix }, result: strng }
  other.c: { result: bool }
types:
  shop.Order: { include: [shop.Order], fields: { id: int +q } }
";
    let error = expand(&[("v3", "shop", text), ("fallback", "shop", "methods: { shop.z: {} }")])
        .unwrap_err();
    let expected = [
        "specs/fallback/shop.yaml: unknown 3.0 method `shop.z`; did you mean `shop.a`?",
        "specs/v3/shop.yaml: other.c: belongs in `other.yaml` or `other.<part>.yaml`",
        "specs/v3/shop.yaml: shop.Order: id: unknown flag `q`; the flags are r w a n c f s p x i u",
        "specs/v3/shop.yaml: shop.Order: includes itself",
        "specs/v3/shop.yaml: shop.a: result: unknown type `shop.Ordr`; did you mean `shop.Order`?",
        "specs/v3/shop.yaml: shop.a: unknown key `efect`; did you mean `effect`?",
        "specs/v3/shop.yaml: shop.b: params: `filter` has a role, so the method needs an `entity`",
        "specs/v3/shop.yaml: shop.b: params: at: `date` has no form `unix`; its forms are []",
        "specs/v3/shop.yaml: shop.b: result: unknown type `strng`; did you mean `string`?",
    ];
    assert_eq!(format!("{error:?}"), expected.join("\n"));
}
