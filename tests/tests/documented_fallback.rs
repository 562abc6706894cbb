//! The classic replies of the official documentation, and those recorded from portals, answer 3.0 calls.

use std::{fs, path::PathBuf};

use b24::{Api, Client, ErrorKind, Plan, Request, Result, Retry};
use b24_api::{crm, model::tasks::Status, tasks::task};
use b24_sandbox::Sandbox;
use serde_json::{Value, json};

fn exchanges(file: &str) -> String {
    let path = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../shared/exchanges").join(file);
    fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

fn documented(method: &str) -> Value {
    let text = exchanges("v2.jsonl");
    let mut lines = text.lines().filter(|line| line.contains(method));
    let found = lines.find_map(|line| {
        serde_json::from_str::<Value>(line).ok().filter(|exchange| exchange["method"] == method)
    });
    found.unwrap_or_else(|| panic!("`{method}` is not documented"))
}

fn result_of(method: &str) -> Value {
    documented(method)["response"]["result"].take()
}

/// A classic portal on which each of `methods` answers as its documentation shows.
fn portal(methods: &[&str]) -> (Sandbox, Client) {
    let portal = Sandbox::builder().build().unwrap();
    for method in methods {
        answer(&portal, method, result_of(method));
    }
    let client = b24_tests::in_process(&portal).plan(Plan::self_hosted()).retry(Retry::never());
    (portal, client.pin(Api::V2).build().unwrap())
}

fn answer(portal: &Sandbox, method: &str, result: Value) {
    portal.register(b24_sandbox::Api::Classic, method, move |_, _| Ok(result.clone()));
}

async fn send<R: Request>(methods: &[&str], request: R) -> Result<R::Output> {
    portal(methods).1.send(request).await
}

/// Every classic id is a number or its digits.
fn id(value: &Value) -> Option<i64> {
    Some(value.as_i64().unwrap_or_else(|| value.as_str().unwrap().parse().unwrap()))
}

#[tokio::test]
async fn single_tasks() {
    let classic = &result_of("tasks.task.add")["task"];
    let add = task::Add::new(task::AddFields::new("New", 1, 1));
    let added = send(&["tasks.task.add"], add).await.unwrap();
    assert_eq!((added.id, added.status), (id(&classic["id"]), Some(Status::Pending)));
    assert_eq!(added.needs_control, Some(classic["taskControl"] == "Y"));

    let classic = &result_of("tasks.task.get")["task"];
    let get = task::Get::new(1).select_all().select(|t| (t.creator().name(), t.group().name()));
    let read = send(&["tasks.task.get"], get).await.unwrap();
    assert_eq!(read.creator_id, id(&classic["createdBy"]));
    assert_eq!(json!(read.crm_item_ids), classic["ufCrmTask"]);
    assert_eq!(json!(read.creator.unwrap().name), classic["creator"]["name"]);

    let update = task::Update::new(1, task::UpdateFields::new().title("Changed"));
    assert!(send(&["tasks.task.update"], update).await.unwrap());
    assert!(send(&["tasks.task.delete"], task::Delete::new(1)).await.unwrap());
}

#[tokio::test]
async fn lists_of_tasks_and_results() {
    let list = || task::List::new().select_all().select(|t| (t.auditors().name(), t.tags()));
    let classic = &result_of("tasks.task.list")["tasks"][0];
    let page = send(&["tasks.task.list"], list()).await.unwrap();
    assert_eq!(page[0].responsible_id, id(&classic["responsibleId"]));
    let auditors = page[0].auditors.iter().flatten().map(|user| json!(user.name));
    let names =
        classic["auditorsData"].as_object().unwrap().values().map(|user| user["name"].clone());
    assert_eq!(auditors.collect::<Vec<_>>(), names.collect::<Vec<_>>());
    assert_eq!(page[0].tags.as_ref().unwrap().len(), classic["tags"].as_object().unwrap().len());

    let recorded: Value =
        serde_json::from_str(&exchanges("recorded/tasks-task-list-first-page.json")).unwrap();
    let (portal, client) = portal(&[]);
    answer(&portal, "tasks.task.list", recorded["body"]["result"].clone());
    let ids: Vec<_> = client.send(list()).await.unwrap().iter().map(|task| task.id).collect();
    let rows = recorded["body"]["result"]["tasks"].as_array().unwrap();
    assert_eq!(ids, rows.iter().map(|row| id(&row["id"])).collect::<Vec<_>>());

    let classic = result_of("tasks.task.result.list");
    let task_id = id(&classic[0]["taskId"]).unwrap();
    let results =
        task::result::List::new().filter(|r| r.task_id().eq(task_id)).order(|r| r.id().desc());
    let page = send(&["tasks.task.result.list"], results).await.unwrap();
    assert_eq!(page.len(), classic.as_array().unwrap().len());
    assert_eq!(page[0].author_id, id(&classic[0]["createdBy"]));
}

#[tokio::test]
async fn crm_items() {
    let classic = &result_of("crm.item.get")["item"];
    let get =
        crm::lead::Get::new(1).select_all().select(|l| (l.assigned_by(), l.currency(), l.utm()));
    let lead = send(&["crm.item.get", "user.get", "crm.currency.list"], get).await.unwrap();
    assert_eq!(json!(lead.opportunity.unwrap().to_f64()), classic["opportunity"]);
    assert_eq!(json!(lead.phone.unwrap()[0].value), classic["phone"]);
    assert_eq!(
        lead.birthday_time.unwrap().to_string(),
        classic["birthdate"].as_str().unwrap()[..10]
    );
    assert_eq!((&classic["companyId"], lead.company_id), (&json!(0), None));
    assert_eq!(json!(lead.assigned_by.unwrap().first_name), result_of("user.get")[0]["NAME"]);
    assert_eq!(json!(lead.currency.unwrap().id), classic["currencyId"]);

    let classic = result_of("crm.item.list");
    let page = send(&["crm.item.list"], crm::lead::List::new().select_all()).await.unwrap();
    assert_eq!(page.len(), classic["items"].as_array().unwrap().len());
    assert_eq!(json!(page[0].title), classic["items"][0]["title"]);

    let add = crm::smartprocess::item::Add::new(
        1268,
        crm::smartprocess::item::AddFields::new().title("New"),
    );
    let added = send(&["crm.item.add", "crm.item.fields"], add).await.unwrap();
    assert_eq!(Some(added), id(&result_of("crm.item.add")["item"]["id"]));
    let update = crm::deal::Update::new(1, crm::deal::UpdateFields::new().title("Changed"));
    assert!(send(&["crm.item.update"], update).await.unwrap());
    assert!(send(&["crm.item.delete"], crm::deal::Delete::new(1)).await.unwrap());
}

#[tokio::test]
async fn stages_and_pipelines() {
    let (stage, pipeline) =
        (&result_of("crm.status.list")[0], &result_of("crm.category.list")["categories"][0]);
    let (portal, client) = portal(&["crm.status.list", "crm.category.list"]);
    answer(
        &portal,
        "crm.item.get",
        json!({ "item": { "id": 1, "stageId": stage["STATUS_ID"], "categoryId": pipeline["id"] } }),
    );
    let deal =
        client.send(crm::deal::Get::new(1).select(|d| (d.stage(), d.category()))).await.unwrap();
    assert_eq!(json!(deal.stage.unwrap().name), stage["NAME"]);
    assert_eq!(json!(deal.category.unwrap().name), pipeline["name"]);
}

async fn kind_of_documented_error(method: &str, request: impl Request) -> ErrorKind {
    let (portal, client) = portal(&[]);
    portal.fail_next(b24_sandbox::Fault::Reply(400, documented(method)["errors"][0].to_string()));
    client.send(request).await.err().unwrap().kind()
}

#[tokio::test]
async fn errors() {
    let add = task::Add::new(task::AddFields::new("", 1, 1));
    assert_eq!(kind_of_documented_error("tasks.task.add", add).await, ErrorKind::Validation);
    let delete = task::Delete::new(1);
    assert_eq!(
        kind_of_documented_error("tasks.task.delete", delete).await,
        ErrorKind::AccessDenied
    );
    let get = crm::deal::Get::new(1);
    assert_eq!(kind_of_documented_error("crm.item.get", get).await, ErrorKind::NotFound);
}
