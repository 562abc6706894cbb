use b24_sandbox::{Api, Refusal, json};

use crate::wire::*;

const BAD_REQUEST: (u16, &str) = (400, "VALIDATION_REQUESTVALIDATION");

#[tokio::test]
async fn a_task_is_added_read_changed_and_deleted() {
    let portal = portal(|builder| builder);
    let fields = json!({
        "title": "One",
        "creatorId": 1,
        "responsibleId": 1,
        "deadline": "2027-01-01T00:00:00Z",
    });
    let added = v3(&portal, "tasks.task.add", json!({"fields": fields})).await;
    assert_holds(
        &added.result()["item"],
        json!({"id": 1, "status": "pending", "deadline": "2027-01-01T03:00:00+03:00"}),
    );
    assert!(added.body["time"]["start"].is_i64() && added.body["time"].get("operating").is_none());

    let deadline = async |value| {
        let reply =
            v3(&portal, "tasks.task.update", json!({"id": 1, "fields": {"deadline": value}})).await;
        assert_eq!(reply.result(), json!({"result": true}));
        portal.rows("tasks.task")[0]["deadline"].clone()
    };
    assert!(deadline(json!(null)).await.is_string(), "null clears nothing");
    assert!(deadline(json!("1970-01-01T00:00:00+00:00")).await.is_null());

    let select = json!(["title", "responsibleId", "responsible.name", "parent.id"]);
    let task = v3(&portal, "tasks.task.get", json!({"id": 1, "select": select})).await.result();
    assert_eq!(
        task,
        json!({"item": {"id": 1, "title": "One", "responsible": {"name": "Ada Admin"}, "parent": null}})
    );

    assert_eq!(
        v3(&portal, "tasks.task.delete", json!({"filter": [["id", 1]]})).await.error(),
        BAD_REQUEST
    );
    v3(&portal, "tasks.task.delete", json!({"id": 1})).await.result();
    assert_eq!(
        v3(&portal, "tasks.task.get", json!({"id": 1})).await.error(),
        (403, "ACCESSDENIED")
    );
}

#[tokio::test]
async fn bad_requests_get_the_portals_codes() {
    let portal = with_tasks(1);
    let list = |params| ("tasks.task.list", params);
    let update = |fields| ("tasks.task.update", json!({"id": 1, "fields": fields}));
    let events = |condition| ("main.eventlog.list", json!({"filter": [condition]}));
    let untyped_inner_group =
        json!({"type": "filter", "conditions": [{"conditions": [["id", 1]]}]});
    for ((method, params), expected) in [
        (("tasks.Task.list", json!({})), (404, "METHODNOTFOUND")),
        (("tasks.task.get", json!({"id": "1"})), BAD_REQUEST),
        (list(json!({"select": ["*"]})), (400, "UNKNOWNDTOPROPERTY")),
        (list(json!({"select": "id"})), (400, "INVALIDSELECT")),
        (list(json!({"filter": {">id": 1}})), (400, "INVALIDFILTER")),
        (list(json!({"filter": untyped_inner_group})), (400, "INVALIDFILTER")),
        (list(json!({"filter": [["id", "like", 1]]})), (400, "UNKNOWNFILTEROPERATOR")),
        (list(json!({"filter": [["title", "x"]]})), BAD_REQUEST),
        (list(json!({"filter": [["id", "5"]]})), BAD_REQUEST),
        (list(json!({"filter": [["id", null]]})), BAD_REQUEST),
        (list(json!({"filter": [["responsible.id", 1]]})), (400, "UNKNOWNDTOPROPERTY")),
        (list(json!({"filter": [["id", "between", [0, 5]]]})), (400, "INVALIDFILTER")),
        (list(json!({"filter": [["id", "in", []]]})), (500, "INTERNAL_INTERNAL")),
        (list(json!({"order": {"description": "ASC"}})), BAD_REQUEST),
        (list(json!({"order": ["id"]})), (400, "INVALIDORDER")),
        (list(json!({"pagination": {"limit": 0}})), (400, "INVALIDPAGINATION")),
        (events(json!(["timestampX", ">", "2026-01-01"])), BAD_REQUEST),
        (events(json!(["timestampX", ">", "2026-01-01T00:00:00.5Z"])), BAD_REQUEST),
        (events(json!(["timestampX", "in", ["2026-01-01T00:00:00Z"]])), BAD_REQUEST),
        (("tasks.task.result.list", json!({})), (400, "VALIDATION_REQUESTFILTERVALIDATION")),
        (("tasks.task.add", json!({"fields": {"title": "x"}})), (400, "VALIDATION_DTOVALIDATION")),
        (update(json!({"id": 2})), (400, "VALIDATION_DTOVALIDATION")),
        (update(json!({"status": "lost"})), (400, "VALIDATION_DTOVALIDATION")),
        (update(json!({"nope": 1})), (400, "UNKNOWNDTOPROPERTY")),
        (("main.eventlog.get", json!({"id": 1})), (400, "ENTITYNOTFOUND")),
        (("note.collection.archive", json!({"id": 1})), (400, "SANDBOX_NOT_SIMULATED")),
    ] {
        assert_eq!(
            v3(&portal, method, params.clone()).await.error(),
            expected,
            "{method} {params}"
        );
    }
    let form = send(&portal, &format!("{V3}tasks.task.get"), &[], "id=1".into()).await.unwrap();
    assert_eq!(form.error(), (400, "INVALIDJSON"));
    let stranger =
        send(&portal, "/rest/api/1/wrong/tasks.task.list", &[], "{}".into()).await.unwrap();
    assert_eq!(stranger.error(), (401, "ACCESSDENIED"));
}

#[tokio::test]
async fn lists_filter_sort_and_are_cut_silently() {
    let portal = with_tasks(130);
    let list = async |params| ids(&v3(&portal, "tasks.task.list", params).await.result()["items"]);
    assert_eq!(list(json!({"pagination": {"limit": 1000}})).await.len(), 50);
    assert_eq!(list(json!({"pagination": {"limit": 2, "offset": 9, "page": 3}})).await, [5, 6]);
    let either = json!({
        "type": "filter",
        "logic": "or",
        "conditions": [["id", "<", 3], ["id", [7, 9, 500]]],
    });
    let neither =
        json!({"type": "filter", "negative": true, "conditions": [["id", "between", [2, 7]]]});
    assert_eq!(list(json!({"filter": [either, neither], "order": {"id": "desc"}})).await, [9, 1]);
    assert_eq!(
        list(json!({"filter": [["id", ">", 7], ["id", "<=", 11]], "order": {"title": "ASC"}}))
            .await,
        [10, 11, 8, 9]
    );
    assert!(
        list(json!({"filter": [["id", ">", i64::MAX], ["id", "<", i64::MIN]]})).await.is_empty()
    );
}

#[tokio::test]
async fn tail_and_cursor_lists_continue_strictly() {
    let portal = portal(|builder| builder.page_cap(2));
    for position in [20, 10, 10] {
        portal.insert("note.collection", json!({"name": "Notes", "position": position}));
        portal.insert("main.eventlog", json!({"userId": position}));
    }
    let first = v3(&portal, "note.collection.list", json!({})).await.result();
    assert_eq!(
        (ids(&first["items"]), &first["nextCursor"]),
        (vec![2, 3], &json!({"position": 10, "id": 3}))
    );
    let last = v3(
        &portal,
        "note.collection.list",
        json!({"pagination": {"afterCursor": first["nextCursor"]}}),
    )
    .await
    .result();
    assert_eq!((ids(&last["items"]), &last["nextCursor"]), (vec![1], &json!(null)));

    let cursor = json!({"field": "id", "value": 1});
    assert_eq!(
        ids(&v3(&portal, "main.eventlog.tail", json!({"cursor": cursor})).await.result()["items"]),
        [2, 3]
    );
    let clash =
        v3(&portal, "main.eventlog.tail", json!({"cursor": cursor, "filter": [["id", 2]]})).await;
    assert_eq!(clash.error(), (400, "INVALIDFILTER"));
}

#[tokio::test]
async fn a_batch_resolves_references_and_keeps_the_writes_before_a_failure() {
    let portal = with_tasks(3);
    let command = |method, query| json!({"method": format!("tasks.task.{method}"), "query": query});
    let commands = json!([
        {"method": "tasks.task.list", "query": {"filter": [["id", ">", 1]]}, "as": "rest"},
        command("get", json!({"id": {"$ref": "rest.1.id"}, "select": ["id"]})),
        command("list", json!({"filter": [["id", "in", {"$refArray": "rest.id"}], ["id", "<", {"$ref": "1.id"}]]})),
    ]);
    let results = v3(&portal, "batch", commands).await.result();
    assert_eq!(
        (&results[1], &results[2]),
        (&json!({"item": {"id": 3}}), &json!({"items": [{"id": 2}]}))
    );

    let delete = command("delete", json!({"id": 1}));
    let unknown = v3(&portal, "batch", json!([delete, command("nope", json!({}))])).await;
    assert_eq!((unknown.error(), portal.rows("tasks.task").len()), ((404, "METHODNOTFOUND"), 3));
    let with_auth = v3(&portal, "batch", json!({"0": delete, "auth": "token"})).await;
    assert_eq!((with_auth.error(), portal.rows("tasks.task").len()), ((400, "INVALIDSELECT"), 3));
    let past_the_end = json!([
        delete,
        command("list", json!({})),
        command("get", json!({"id": {"$ref": "1.49.id"}}))
    ]);
    assert_eq!(
        (v3(&portal, "batch", past_the_end).await.error(), portal.rows("tasks.task").len()),
        ((400, "INVALIDSELECT"), 2)
    );
}

#[tokio::test]
async fn hooks_and_registered_methods_run_inside_batches() {
    let portal = with_tasks(2);
    portal.register(Api::V3, "acme.echo", |_, call| match call.params()["n"].as_i64() {
        Some(n) => Ok(json!({"n": n, "nothing": {}})),
        None => Err(Refusal::new(422, "ACME", "No number").field("n", "is missing")),
    });
    portal.before_command(|portal, call| {
        _ = call.method() == "acme.echo" && portal.remove("tasks.task", 1)
    });
    let list = json!({"method": "tasks.task.list", "query": {}});
    let results =
        v3(&portal, "batch", json!([list, {"method": "acme.echo", "query": {"n": 1}}, list]))
            .await
            .result();
    assert_eq!((ids(&results[0]["items"]), ids(&results[2]["items"])), (vec![1, 2], vec![2]));
    assert_eq!(results[1], json!({"n": 1, "nothing": []}));
    assert_eq!(
        v3(&portal, "acme.echo", json!({})).await.body["error"]["validation"][0]["field"],
        "n"
    );
    assert_eq!(
        (portal.counts().requests, portal.counts().commands, portal.runs("acme.echo")),
        (2, 4, 2)
    );
}

#[tokio::test]
async fn portals_differ_in_methods_and_scopes() {
    let list = async |portal| v3(&portal, "tasks.task.list", json!({})).await;
    assert_eq!(
        list(portal(|builder| builder.without_v3())).await.body["error"],
        "ERROR_METHOD_NOT_FOUND"
    );
    assert_eq!(
        list(portal(|builder| builder.hide("tasks.*"))).await.error(),
        (404, "METHODNOTFOUND")
    );
    assert_eq!(
        list(portal(|builder| builder.scopes(["task"]))).await.error(),
        (403, "INSUFFICIENTSCOPE")
    );
    let only_v3 = portal(|builder| builder.scopes(["tasks"]));
    assert_eq!(
        classic(&only_v3, "tasks.task.list", json!({})).await.error(),
        (401, "insufficient_scope")
    );
    assert_eq!(list(only_v3).await.result(), json!({"items": []}));
}
