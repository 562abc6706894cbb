use b24::{Api, Client, ErrorKind, Filter, Null, jiff::Timestamp};
use b24_api::{
    model::tasks::{Mark, ResultStatus, Status, Task},
    tasks::task,
};
use b24_sandbox::{Sandbox, json};

use super::{assert_refused, connect, described, last_body, new_portal, old_portal, traffic};

fn noon(day: u8) -> Timestamp {
    format!("2027-01-{day}T12:00:00+03:00").parse().unwrap()
}

async fn ids(
    client: &Client,
    filter: impl FnOnce(<Task as b24::Entity>::Fields) -> Filter<Task>,
) -> Vec<i64> {
    let page = client.send(task::List::new().filter(filter)).await.unwrap();
    page.iter().map(|task| task.id.unwrap()).collect()
}

#[tokio::test]
async fn filters_that_3_0_lacks_go_to_the_classic_api() {
    let (portal, client) = new_portal();
    assert_eq!(ids(&client, |t| t.status().eq(Status::Pending)).await, [3, 4]);
    assert_eq!(
        ids(&client, |t| !t.status().is_in([Status::Pending, Status::Deferred])).await,
        [1, 2]
    );
    assert_eq!(ids(&client, |t| t.responsible_id().eq(3) | t.parent_id().eq(1)).await, [2, 4]);
    assert_eq!(ids(&client, |t| t.deadline().between(noon(10), noon(16))).await, [1, 2]);
    assert_eq!(ids(&client, |t| t.deadline().eq(Null) & t.id().gt(4)).await, [5]);
    assert_eq!(ids(&client, |t| t.title().contains("price")).await, [4]);
    assert_eq!(traffic(&portal), ["v2 tasks.task.list"; 6]);

    assert_eq!(ids(&client, |t| t.id().gt(3)).await, [4, 5]);
    assert_eq!(traffic(&portal), ["v3 tasks.task.list"]);
}

#[tokio::test]
async fn a_list_is_spelt_as_the_tasks_module_reads_it() {
    let (portal, client) = new_portal();
    let list = task::List::new()
        .select(|t| (t.title(), t.needs_control()))
        .filter(|t| t.status().ne(Status::Completed) & t.creator_id().is_in([1, 2]))
        .order(|t| t.created().desc());
    client.send(list).await.unwrap();
    let expected = json!({
        "select": ["ID", "TITLE", "TASK_CONTROL", "STATUS", "CREATED_BY"],
        "order": { "CREATED_DATE": "DESC", "ID": "ASC" },
        "start": -1,
        "filter": { "!REAL_STATUS": 5, "CREATED_BY": [1, 2] },
    });
    assert_eq!(last_body(&portal), expected);
}

#[tokio::test]
async fn what_the_tasks_module_would_drop_is_refused() {
    let list = task::List::new;
    assert_refused(list().filter(|t| t.deadline().lt(noon(11)) | t.id().eq(4)), "DEADLINE").await;
    assert_refused(list().filter(|t| t.title().ne("a_b")), "TITLE").await;
    assert_refused(list().filter(|t| t.mark().eq(Mark::None)), "`mark`").await;
    assert_refused(list().order(|t| t.responsible_id().asc()), "`responsibleId`").await;
    assert_refused(list().select(|t| t.story_points()), "`storyPoints`").await;
    assert_refused(task::Update::new(1, task::UpdateFields::new().epic_id(3)), "`epicId`").await;
    assert_refused(described("tasks.task.list", json!({ "filter": [["titel", "x"]] })), "`titel`")
        .await;
    let by_filter = json!({ "id": 1, "filter": [["id", 2]] });
    assert_refused(described("tasks.task.delete", by_filter), "`filter`").await;
}

#[tokio::test]
async fn writes_that_3_0_ignores_or_lacks_go_to_the_classic_api() {
    let (portal, client) = new_portal();
    let fields = task::UpdateFields::new().deadline(Null).title("No hurry");
    assert!(client.send(task::Update::new(1, fields)).await.unwrap());
    let members = json!({ "id": 1, "fields": { "auditors": [2, 3] } });
    client.send(described("tasks.task.update", members)).await.unwrap();
    assert_eq!(traffic(&portal), ["v2 tasks.task.update"; 2]);
    let stored = portal.row("tasks.task", 1).unwrap();
    assert_eq!((&stored["deadline"], &stored["title"]), (&json!(null), &json!("No hurry")));
    assert_eq!(stored["auditors"], json!([2, 3]));

    let unclearable = task::Update::new(1, task::UpdateFields::new().epic_id(Null));
    assert_eq!(client.send(unclearable).await.unwrap_err().kind(), ErrorKind::NoEquivalent);
    assert_eq!(traffic(&portal), [""; 0]);
}

#[tokio::test]
async fn a_field_that_3_0_drops_is_read_from_its_substitute() {
    let (portal, client) = new_portal();
    let get = task::Get::new(2).select(|t| (t.responsible_id(), t.group_id()));
    let task = client.send(get).await.unwrap();
    assert_eq!(json!(task), json!({ "id": 2, "responsibleId": 2, "groupId": null }));
    let get = task::Get::new(2).select(|t| (t.responsible_id(), t.responsible().name()));
    let task = client.send(get).await.unwrap();
    assert_eq!(
        json!(task),
        json!({ "id": 2, "responsibleId": 2, "responsible": { "name": "Boris Volkov" } })
    );
    assert_eq!(traffic(&portal), ["v3 tasks.task.get"; 2]);
}

#[tokio::test]
async fn one_without_a_substitute_is_read_from_the_classic_api_where_that_is_exact_and_allowed() {
    let created = || task::Get::new(2).select(|t| t.created());
    let (_portal, client) = new_portal();
    let reply = client.send_detailed(created()).await.unwrap();
    assert_eq!((reply.api, reply.value.created.is_some()), (Api::V2, true));
    let inexact = created().select(|t| t.story_points());
    assert_eq!(client.send_detailed(inexact).await.unwrap().api, Api::V3);

    let (_portal, client) = connect(Sandbox::builder().scopes(["tasks"]));
    assert_eq!(client.send_detailed(created()).await.unwrap().api, Api::V3);
}

#[tokio::test]
async fn selecting_everything_gives_what_the_portal_has() {
    let (_portal, client) = old_portal();
    let task = client.send(task::Get::new(2).select_all()).await.unwrap();
    assert_eq!(
        (task.status, task.parent_id, task.story_points),
        (Some(Status::Completed), Some(1), None)
    );
}

#[tokio::test]
async fn results_are_filtered_sorted_and_cut_here() {
    let (portal, client) = old_portal();
    portal.register(b24_sandbox::Api::Classic, "tasks.task.result.list", |_, call| {
        assert_eq!(call.params(), &json!({ "taskId": 4 }));
        let row = |id: i64| json!({ "id": id, "taskId": 4, "createdBy": 2, "status": id / 9 });
        Ok((6..=9).rev().map(row).collect())
    });
    let list = task::result::List::new()
        .select(|r| (r.id(), r.author().name()))
        .filter(|r| r.task_id().eq(4) & r.status().eq(ResultStatus::Open));
    let page = client.send(list.clone().offset(1).limit(1)).await.unwrap();
    assert_eq!(json!(page.items), json!([{ "id": 7, "author": { "name": "Boris Volkov" } }]));
    let all: Vec<_> = client.stream(list).try_collect().await.unwrap();
    assert_eq!(all.iter().map(|result| result.id.unwrap()).collect::<Vec<_>>(), [6, 7, 8]);
}

#[tokio::test]
async fn results_that_do_not_come_whole_are_an_error() {
    let (portal, client) = old_portal();
    portal.register(b24_sandbox::Api::Classic, "tasks.task.result.list", |_, _| {
        Ok(json!({ "0": { "id": 1, "taskId": 4 }, "next": 50 }))
    });
    let list = task::result::List::new().filter(|r| r.task_id().eq(4));
    assert_eq!(client.send(list).await.unwrap_err().kind(), b24::ErrorKind::Incomplete);
}
