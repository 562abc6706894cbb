use b24::{ErrorKind, Select, jiff::Timestamp};
use b24_api::{model, tasks::task};
use b24_sandbox::{Api, json};

use super::{answer, connect, last_body};

#[derive(b24::Select)] // the struct is the selection and its decoder: List::new().select_as::<Row>()
#[b24(entity = model::tasks::Task)]
struct Row {
    id: i64,
    title: String,
    responsible: Option<Person>,
}

#[derive(Debug, PartialEq, Select)]
#[b24(entity = model::tasks::User)]
struct Person {
    id: i64,
}

#[tokio::test]
async fn a_struct_is_the_selection_of_get_and_list() {
    let (portal, client) = connect();
    let id = portal.insert("tasks.task", json!({ "title": "Call back", "responsibleId": 1 }));

    let got = client.send(task::Get::new(id).select_as::<Row>()).await.unwrap();
    let listed = client.send(task::List::new().select_as::<Row>()).await.unwrap().remove(0);

    assert_eq!(last_body(&portal), r#"{"select":["id","title","responsible.id"]}"#);
    for row in [got, listed] {
        assert_eq!(
            (row.id, &*row.title, row.responsible),
            (id, "Call back", Some(Person { id: 1 }))
        );
    }
}

#[derive(Debug, PartialEq, Select)]
#[b24(entity = model::tasks::Task)]
struct Wide {
    #[b24(rename = deadline)]
    due: Option<Timestamp>,
    #[b24(rename = "needsControl")]
    checked: bool,
    auditors: Vec<Person>,
    accomplices: Option<Vec<Person>>,
    creator: Box<Person>,
    group: Option<model::tasks::Group>,
    #[b24(custom = "UF_AUTO_1")]
    score: Option<i64>,
    #[b24(skip)]
    seen: bool,
}

#[tokio::test]
async fn every_kind_of_field_is_selected_and_read_liberally() {
    let (portal, client) = connect();
    let item = json!({
        "ufAuto1": "9", "deadline": "", "needsControl": "Y", "auditors": { "3": { "id": "2" } }, "creator": { "id": 1 },
        "group": [], "unasked": { "id": "x" },
    });
    answer(&portal, Api::V3, "tasks.task.get", json!({ "item": item }));

    let row = client.send(task::Get::new(1).select_as::<Wide>()).await.unwrap();

    let paths = [
        "deadline",
        "needsControl",
        "auditors.id",
        "accomplices.id",
        "creator.id",
        "group",
        "UF_AUTO_1",
    ];
    assert_eq!(portal.requests()[0].json()["select"], json!(paths));
    let (auditors, creator) = (vec![Person { id: 2 }], Box::new(Person { id: 1 }));
    let expected = Wide {
        due: None,
        checked: true,
        auditors,
        accomplices: None,
        creator,
        group: None,
        score: Some(9),
        seen: false,
    };
    assert_eq!(row, expected);
}

#[tokio::test]
async fn a_plain_field_that_is_missing_or_null_is_named() {
    let (portal, client) = connect();
    for (row, path) in [
        (json!({ "id": 2 }), "$.result.items[1].title"),
        (json!({ "id": 2, "title": null }), "$.result.items[1].title"),
        (
            json!({ "id": 2, "title": "b", "responsible": { "name": "Ann" } }),
            "$.result.items[1].responsible.id",
        ),
        (json!(7), "$.result.items[1]"),
    ] {
        answer(
            &portal,
            Api::V3,
            "tasks.task.list",
            json!({ "items": [{ "id": 1, "title": "a" }, row] }),
        );
        let error = client.send(task::List::new().select_as::<Row>()).await.err().unwrap();
        assert_eq!((error.kind(), error.path()), (ErrorKind::Decode, Some(path)));
    }
}

#[derive(Debug, Select)]
#[b24(entity = model::tasks::Task)]
struct Chain {
    id: i64,
    parent: Option<Box<Self>>,
}

#[tokio::test]
async fn a_recursive_selection_is_followed_once_and_a_bottomless_reply_is_an_error() {
    let (portal, client) = connect();
    answer(
        &portal,
        Api::V3,
        "tasks.task.get",
        json!({ "item": { "id": 1, "parent": { "id": 2 } } }),
    );
    let chain = client.send(task::Get::new(1).select_as::<Chain>()).await.unwrap();
    assert_eq!(last_body(&portal), r#"{"id":1,"select":["id","parent.id"]}"#);
    assert_eq!((chain.id, chain.parent.unwrap().id), (1, 2));

    let deep = format!("{}null{}", r#"{"id":1,"parent":"#.repeat(5000), "}".repeat(5000));
    portal.fail_next(b24_sandbox::Fault::Reply(200, format!(r#"{{"result":{{"item":{deep}}}}}"#)));
    let error = client.send(task::Get::new(1).select_as::<Chain>()).await.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Decode);
}

#[tokio::test]
async fn a_classic_entity_is_selected_by_its_own_spellings() {
    use b24_api::v2;

    #[derive(Select)]
    #[b24(entity = v2::model::tasks::Task)]
    struct Old {
        id: i64,
        responsible_id: i64,
    }

    let (portal, client) = connect();
    let id = portal.insert("tasks.task", json!({ "title": "Call back", "responsibleId": 1 }));
    let rows = client.send(v2::tasks::task::List::new().select_as::<Old>()).await.unwrap();
    assert_eq!(last_body(&portal), r#"{"select":["ID","RESPONSIBLE_ID"]}"#);
    assert_eq!((rows[0].id, rows[0].responsible_id), (id, 1));
}

#[tokio::test]
async fn a_classic_relation_is_selected_whole() {
    use b24_api::v2;

    let (portal, client) = connect();
    client.send(v2::tasks::task::List::new().select(|t| t.responsible().name())).await.unwrap();
    assert!(!last_body(&portal).contains('.'), "{}", last_body(&portal));
}
