//! Collections that a portal declares as one `$ref`.

use super::*;

const BOX: &str = "bitrix.acme.boxdto";
const LID: &str = "bitrix.acme.liddto";
const PART: &str = "bitrix.acme.partdto";

/// A box has a lid and `content`, and a lid has `trim`. Only the box has methods.
fn acme() -> Value {
    let (id, written) = (|| kind("integer"), || object(json!({ "content": refer(PART) })));
    let item = || object(json!({ "item": refer(BOX) }));
    let paths = json!({
        "/acme.box.get": path(json!({ "id": id() }), item()),
        "/acme.box.pack": path(json!({ "fields": written() }), item()),
    });
    let schemas = json!({
        BOX: object(json!({ "id": id(), "lidId": id(), "lid": refer(LID), "content": refer(PART) })),
        LID: object(json!({ "color": kind("string"), "trim": refer(PART) })),
        PART: object(json!({ "id": id() })),
    });
    portal(paths, schemas)
}

fn snapshot(document: Value, answers: Value) -> Value {
    json!({ "b24Snapshot": 1, "document": document, "fields": answers })
}

fn fields_of<'a>(document: &'a mut Value, key: &str) -> &'a mut Value {
    &mut document["components"]["schemas"][key]["properties"]
}

fn is_list(field: &Value) -> bool {
    field["items"] == refer(PART) && field.get("$ref").is_none()
}

fn written(document: &Document) -> &Value {
    &document.param("acme.box.pack", "fields")["properties"]["content"]
}

#[test]
fn an_answer_shows_a_list_in_any_of_its_ways() {
    for (mut row, expected) in [
        (json!({ "multiple": true }), true),
        (json!({ "type": "object", "multiple": false, "elementType": "object" }), true),
        (json!({ "type": "array" }), true),
        (json!({ "type": "object", "multiple": false, "elementType": null }), false),
    ] {
        row["name"] = "content".into();
        let document = built(snapshot(acme(), json!({ "acme.box": [row] })));
        let both = [document.field(BOX, "content"), written(&document)];
        assert_eq!(both.map(is_list), [expected; 2], "{row}");
        assert_eq!(document.warned_places(), [format!("{LID}/trim")]);
    }
}

#[test]
fn answers_reach_nested_types() {
    let list = |name| json!({ "name": name, "elementType": "object" });
    let of_lid = json!([{ "name": "color" }, list("trim")]);
    for answers in [
        json!({ "acme.box.lid": of_lid }),
        json!({ "elsewhere.cover": of_lid }),
        json!({ "acme.box": [{ "name": "id" }, list("lid.trim")] }),
    ] {
        let document = built(snapshot(acme(), answers.clone()));
        assert!(is_list(document.field(LID, "trim")), "{answers}");
    }

    let mut document = acme();
    fields_of(&mut document, BOX)["label"] = object(json!({ "text": kind("string") }));
    let document = built(snapshot(document, json!({ "acme.box": [list("label")] })));
    assert_eq!(names(&document.field(BOX, "label")["items"]), ["text"]);
}

#[test]
fn the_document_itself_may_show_a_list() {
    let mut document = acme();
    fields_of(&mut document, LID)["trim"]["type"] = "array".into();
    fields_of(&mut document, LID)["inner"] = object(json!({
        "entries": refer(PART), "entryIds": kind("array"),
        "spares": refer(PART), "sparesId": kind("array"),
    }));
    let fields = object(json!({ "content": rows(PART) }));
    document["paths"]["/acme.box.add"] = path(json!({ "fields": fields }), kind("boolean"));
    document["paths"]["/acme.part.list"] = path(json!({ "query": kind("string") }), refer("Found"));
    document["components"]["schemas"]["Found"] = object(json!({ "items": refer(PART) }));
    let document = built(document);
    let inner = &document.field(LID, "inner")["properties"];
    let lists = [
        document.field(LID, "trim"),
        &inner["entries"],
        &inner["spares"],
        document.field(BOX, "content"),
        written(&document),
        document.field("Found", "items"),
    ];
    assert_eq!(lists.map(is_list), [true; 6]);
    assert_eq!(document.field(BOX, "lid"), &refer(LID));
    assert!(document.warnings.iter().all(|it| !it.message().contains("x-b24-list")));
}

#[test]
fn without_evidence_the_type_stays_and_the_suggested_overlay_cures_it() {
    let odd = "it's \\ `odd`\n";
    let mut portal = acme();
    fields_of(&mut portal, LID)["layers"] = schema::array(object(json!({ odd: refer(PART) })));
    let query = || json!({ "query": kind("string") });
    let report = object(json!({ "valid": kind("boolean"), "faults": refer(PART) }));
    portal["paths"]["/acme.box.check"] = path(query(), report);
    portal["paths"]["/acme.part.list"] = path(query(), refer(PART));
    portal["paths"]["/acme.part.first"] = path(query(), refer(PART));
    let lists = |document: &Document| {
        [
            document.field(BOX, "content"),
            written(document),
            document.field(LID, "trim"),
            &document.field(LID, "layers")["items"]["properties"][odd],
            &operation::value(document.method("acme.box.check"))["properties"]["faults"],
            operation::value(document.method("acme.part.list")),
        ]
        .map(is_list)
    };
    let document = built(portal.clone());
    assert_eq!((lists(&document), document.warnings.len()), ([false; 6], 5));

    let mut actions = suggested_actions(&document);
    let cured = built_with(portal.clone(), actions.clone());
    assert_eq!((lists(&cured), &cured.warnings[..]), ([true; 6], &[][..]));
    assert_eq!(cured.method("acme.part.list")["x-b24-at"], json!(["items"]));

    actions.iter_mut().for_each(|action| action["update"]["x-b24-list"] = false.into());
    let confirmed = built_with(portal, actions);
    assert_eq!((lists(&confirmed), &confirmed.warnings[..]), ([false; 6], &[][..]));
}

#[test]
fn an_overlay_in_plain_openapi_settles_it_too() {
    let target = format!("$.components.schemas['{BOX}'].properties.content");
    let document = built_with(acme(), vec![json!({ "target": target, "update": rows(PART) })]);
    assert!(is_list(document.field(BOX, "content")));
    assert_eq!(document.warned_places(), [format!("{LID}/trim")]);
}

#[test]
fn only_what_the_specs_do_not_describe_is_in_doubt() {
    let specs = SpecFile {
        path: "acme/box.v3.yaml",
        text: "
scope: acme
methods: { acme.box.get: { params: { id: int +required }, result: acme.Box, at: item } }
types:
  acme.Box: { portal: bitrix.acme.boxdto, fields: { id: int, content: acme.Part } }
  acme.Part: { portal: bitrix.acme.partdto, fields: { id: int } }
",
    };
    let mut portal = acme();
    fields_of(&mut portal, BOX)["extra"] = refer(PART);
    let answers = json!({ "acme.box": [{ "name": "content", "elementType": "object" }] });
    let sources = Sources { portal: Some(snapshot(portal, answers)), ..Sources::default() };
    let document = built_from(&[specs], sources);
    assert!(!is_list(document.field(BOX, "content")));
    assert_eq!(document.warned_places(), [format!("{BOX}/extra"), format!("{LID}/trim")]);
}
