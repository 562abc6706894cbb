//! A derived method and its generated twin send identical bytes.

use b24::{Entity, Filter, Order, Page, Request, Selection, jiff::Timestamp};
use b24_api::{model::tasks::Task, tasks::task, v2};
use serde::Serialize;

use super::connect;

async fn assert_twins(derived: impl Request, generated: impl Request) {
    let (portal, client) = connect();
    portal.insert("tasks.task", b24_sandbox::json!({ "title": "One", "responsibleId": 1 }));
    assert_eq!(client.send(derived).await.err().map(|error| error.to_string()), None);
    assert_eq!(client.send(generated).await.err().map(|error| error.to_string()), None);
    let [derived, generated] = &portal.requests()[..] else { panic!("{:?}", portal.requests()) };
    assert_eq!(
        (&derived.verb, &derived.uri, &derived.body),
        (&generated.verb, &generated.uri, &generated.body)
    );
    assert!(derived.headers.keys().eq(generated.headers.keys()));
}

#[tokio::test]
async fn a_list_with_typed_queries() {
    #[derive(Serialize, b24::Method)]
    #[b24(name = "tasks.task.list", effect = "read", output = Page<Task>, at = "items", paging = "offset")]
    struct List {
        select: Selection<Task>,
        filter: Filter<Task>,
        order: Option<Order<Task>>,
    }

    let t = Task::fields();
    let select = Selection::new().with((t.id(), t.responsible().name()));
    let (filter, order) = (t.id().between(1, 9) | !t.id().is_in([20, 30]), t.deadline().desc());
    let generated = task::List::new()
        .order(|_| order.clone())
        .filter(|_| filter.clone())
        .select(|_| select.clone());
    assert_twins(List { select, filter, order: Some(order) }, generated).await;
}

#[tokio::test]
async fn a_write_with_a_timestamp() {
    #[derive(Serialize, b24::Method)]
    #[b24(name = "tasks.task.update", output = bool, at = "result")]
    struct Update {
        id: i64,
        fields: Fields,
    }

    #[derive(Serialize)]
    #[serde(rename_all = "camelCase")]
    struct Fields {
        title: Option<String>,
        deadline: Timestamp,
        needs_control: bool,
    }

    let deadline: Timestamp = "2027-03-04T05:06:07.89+03:00".parse().unwrap();
    let derived = Update { id: 1, fields: Fields { title: None, deadline, needs_control: true } };
    let generated =
        task::Update::new(1, task::UpdateFields::new().deadline(deadline).needs_control(true));
    assert_twins(derived, generated).await;
}

#[tokio::test]
async fn a_classic_list() {
    use b24_api::v2::model::crm::Deal;

    #[derive(Serialize, b24::Method)]
    #[serde(rename_all = "UPPERCASE")]
    #[b24(name = "crm.deal.list", api = "v2", effect = "read", output = Page<Deal>, paging = "start")]
    struct List {
        select: Selection<Deal>,
        filter: Filter<Deal>,
    }

    let d = Deal::fields();
    let (select, filter) = (Selection::new().with(d.title()), d.id().gt(5) & d.opened().eq(true));
    let generated =
        v2::crm::deal::List::new().filter(|_| filter.clone()).select(|_| select.clone());
    assert_twins(List { select, filter }, generated).await;
}

#[tokio::test]
async fn a_positional_method() {
    use v2::task::comment_item::{Add, AddFields};

    #[derive(Serialize, b24::Method)]
    #[b24(name = "task.commentitem.add", api = "v2", positional, output = i64)]
    struct Comment {
        task: i64,
        #[serde(with = "b24::classic::plain")]
        fields: AddFields,
    }

    assert_twins(
        Comment { task: 1, fields: AddFields::new("Done") },
        Add::new(1, AddFields::new("Done")),
    )
    .await;
}
