//! Declarations in streams and batches.

use b24::{Entity, ErrorKind, Filter, Page, Ref, Selection};
use b24_api::{model, tasks::task};
use b24_sandbox::{Api, Sandbox, json};
use serde::{Deserialize, Serialize};

use super::{answer, connect};

#[derive(Debug, Deserialize, Entity)]
#[serde(rename_all = "camelCase")]
#[b24(params = "upper")]
struct Job {
    #[serde(with = "b24::classic::plain")]
    id: i64,
    title: Option<String>,
}

#[derive(b24::Select)]
#[b24(entity = model::tasks::Task)]
struct Title {
    title: String,
}

fn add_tasks(portal: &Sandbox, count: i64) -> Vec<String> {
    let titles: Vec<_> = (1..=count).map(|number| format!("Task {number}")).collect();
    for title in &titles {
        portal.insert("tasks.task", json!({ "title": title, "responsibleId": 1 }));
    }
    titles
}

#[tokio::test]
async fn a_selection_streams_every_row_though_it_lacks_the_key() {
    #[derive(Serialize, b24::Method)]
    #[b24(name = "tasks.task.list", effect = "read", output = Page<model::tasks::Task>, at = "items")]
    #[b24(paging(style = "offset", size = 50, key = "id"))]
    struct List {
        select: Selection<model::tasks::Task>,
    }

    let (portal, client) = connect();
    let titles = add_tasks(&portal, 130);
    let declared = List { select: Selection::new() }.select_as::<Title>();
    for rows in [client.stream(task::List::new().select_as::<Title>()), client.stream(declared)] {
        let rows: Vec<_> = rows.try_collect().await.unwrap();
        assert_eq!(rows.into_iter().map(|row| row.title).collect::<Vec<_>>(), titles);
    }
}

#[tokio::test]
async fn a_classic_list_of_a_derived_entity_is_walked_by_its_key() {
    #[derive(Serialize, b24::Method)]
    #[b24(name = "tasks.task.list", api = "v2", effect = "read", output = Page<Job>, at = "tasks")]
    #[b24(paging(style = "start", key = "id"))]
    struct List {
        select: Selection<Job>,
        filter: Filter<Job>,
    }

    let (portal, client) = connect();
    let titles = add_tasks(&portal, 130);
    let list =
        List { select: Selection::new().with(Job::fields()), filter: Job::fields().id().gt(10) };

    let jobs: Vec<_> = client.stream(list).try_collect().await.unwrap();

    assert!(jobs.iter().map(|job| job.id).eq(11..=130));
    assert_eq!((jobs[0].title.as_ref(), portal.counts().counting_queries), (Some(&titles[10]), 0));
}

#[tokio::test]
async fn a_cursor_is_followed() {
    #[derive(Serialize, b24::Method)]
    #[b24(name = "acme.feed.list", effect = "read", output = Page<i64>, at = "items")]
    #[b24(paging(style = "cursor", next = "after", size = 2))]
    struct Feed;

    let (portal, client) = connect();
    portal.register(Api::V3, "acme.feed.list", |_, call| {
        assert_eq!(call.params()["pagination"]["limit"], 2);
        Ok(match call.params()["pagination"]["afterCursor"].as_str() {
            None => json!({ "items": [1, 2], "after": "b" }),
            Some(_) => json!({ "items": [3], "after": null }),
        })
    });
    assert_eq!(client.stream(Feed).try_collect::<Vec<_>>().await.unwrap(), [1, 2, 3]);
}

#[tokio::test]
async fn pages_are_counted() {
    #[derive(Serialize, b24::Method)]
    #[b24(name = "acme.feed.list", api = "v2", effect = "read", output = Page<i64>)]
    #[b24(paging(style = "pages", number = "nav.page", limit = "nav.size", size = 2))]
    struct Feed;

    let (portal, client) = connect();
    portal.register(Api::Classic, "acme.feed.list", |_, call| {
        let page: usize =
            call.params()["nav"]["page"].to_string().trim_matches('"').parse().unwrap();
        Ok(json!([1, 2, 3, 4, 5].chunks(2).nth(page - 1).unwrap_or_default()))
    });
    assert_eq!(client.stream(Feed).try_collect::<Vec<_>>().await.unwrap(), [1, 2, 3, 4, 5]);
}

#[tokio::test]
async fn a_batch_holds_declared_methods_their_references_and_their_rules() {
    #[derive(Serialize, b24::Method)]
    #[b24(name = "acme.invoice.add", api = "v2", output = i64)]
    struct Add {
        #[b24(range = 1..)]
        total: i64,
    }

    #[derive(Serialize, b24::Method)]
    #[b24(name = "acme.invoice.send", api = "v2", output = i64, at = "id")]
    struct SendInvoice {
        id: Ref<i64>,
    }

    let (portal, client) = connect();
    add_tasks(&portal, 1);
    answer(&portal, Api::Classic, "acme.invoice.add", json!(41));
    portal.register(Api::Classic, "acme.invoice.send", |_, call| Ok(call.params().clone()));

    let mut batch = client.batch();
    let added = batch.add(Add { total: 5 });
    let sent = batch.add(SendInvoice { id: added.value() });
    let invalid = batch.add(Add { total: 0 });
    let task = batch.add(task::Get::new(1).select_as::<Title>());
    let mut results = batch.send().await;

    assert_eq!((results.take(added).unwrap(), results.take(sent).unwrap()), (41, 41));
    assert_eq!(results.take(invalid).unwrap_err().kind(), ErrorKind::Validation);
    assert_eq!(results.take(task).unwrap().title, "Task 1");
    assert_eq!((portal.runs("acme.invoice.add"), &*portal.requests()[0].method), (1, "batch"));
}
