use b24_sandbox::{Api, json};

use crate::wire::*;

#[tokio::test]
async fn tasks_have_other_names_and_forms() {
    let portal = with_tasks(0);
    let form = "fields[TITLE]=a+%26+b&fields[RESPONSIBLE_ID]=1&fields[PRIORITY]=2&fields[TASK_CONTROL]=Y&fields[NOPE]=1\
                &fields[DEADLINE]=2001-01-01T00:00:00%2B00:00&fields[START_DATE_PLAN]=soon&fields[AUDITORS][]=1";
    let task = send(&portal, &format!("{CLASSIC}Tasks.Task.Add.json"), &[], form.into())
        .await
        .unwrap()
        .result();
    assert_holds(
        &task["task"],
        json!({
            "id": "1",
            "createdBy": "1",
            "priority": "2",
            "taskControl": "Y",
            "status": "2",
            "subStatus": "-1",
            "groupId": "0",
            "auditors": ["1"],
            "group": [],
        }),
    );
    let select = json!(["title", "priority", "needsControl", "startPlan", "auditors.name"]);
    assert_eq!(
        v3(&portal, "tasks.task.get", json!({"id": 1, "select": select})).await.result()["item"],
        json!({
            "id": 1,
            "title": "a & b",
            "priority": "high",
            "needsControl": true,
            "startPlan": null,
            "auditors": [{"name": "Ada Admin"}],
        })
    );
    let list = async |filter| {
        ids(&classic(&portal, "tasks.task.list", json!({"filter": filter})).await.result()["tasks"])
    };
    assert_eq!(list(json!({"REAL_STATUS": 2, ">PRIORITY": 1, "AUDITOR": 1})).await, [1]);
    assert!(list(json!({"STATUS": 2})).await.is_empty(), "an overdue task has another STATUS");
    assert_eq!(
        list(json!({"::SUBFILTER-1": {"::LOGIC": "OR", "ID": 9, "%TITLE": "& B"}, "status": 5}))
            .await,
        [1]
    );
    assert_eq!(classic(&portal, "tasks.task.get", json!({"taskId": 9})).await.result(), json!([]));
    assert_eq!(classic(&portal, "tasks.task.get", json!({"id": 1})).await.error(), (400, "100"));
}

#[tokio::test]
async fn paging_counts_unless_start_is_negative() {
    let portal = with_tasks(120);
    let page = async |params| classic(&portal, "tasks.task.list", params).await.body;
    let rounded = page(json!({"start": 70})).await;
    assert_eq!(
        (ids(&rounded["result"]["tasks"])[0], &rounded["next"], &rounded["total"]),
        (51, &json!(100), &json!(120))
    );
    assert!(page(json!({"start": 100})).await.get("next").is_none());
    let keyset = page(json!({"start": -1, "filter": {"<ID": 60}, "order": {"ID": "DESC"}})).await;
    assert_eq!(
        (ids(&keyset["result"]["tasks"]), keyset.get("next")),
        ((10..60).rev().collect(), None)
    );
    assert_eq!(portal.counts().counting_queries, 2);
}

#[tokio::test]
async fn a_batch_has_five_maps_of_shifting_shape() {
    let portal = portal(|builder| builder.demo_data());
    let commands =
        json!(["crm.deal.list?select[]=ID", "crm.deal.get?id=99", "batch", "server.time"]);
    let reply = classic(&portal, "batch", json!({"cmd": commands})).await.result();
    assert_eq!(reply["result"].as_object().unwrap().keys().collect::<Vec<_>>(), ["0", "3"]);
    assert_eq!(reply["result_error"]["1"], json!({"error": "", "error_description": "Not found"}));
    assert_eq!(reply["result_error"]["2"]["error"], "ERROR_BATCH_METHOD_NOT_ALLOWED");
    assert_holds(&reply, json!({"result_total": [4], "result_next": []}));

    let halted =
        classic(&portal, "batch", json!({"halt": "false", "cmd": commands})).await.result();
    assert_eq!(halted["result"].as_array().unwrap().len(), 1);
    let long = classic(&portal, "batch", json!({"cmd": vec!["server.time"; 51]})).await.result();
    assert_eq!(long["result_error"]["50"]["error"], "ERROR_BATCH_LENGTH_EXCEEDED");
}

#[tokio::test]
async fn references_cannot_be_escaped_and_never_fail() {
    let portal = portal(|builder| builder.demo_data());
    portal.register(Api::Classic, "echo", |_, call| Ok(call.params().clone()));
    let commands = json!({
        "a": "crm.deal.list?select[]=ID",
        "b": "echo?whole=$result[a][0]&text=no.+%24result%5Ba%5D%5B1%5D%5BID%5D,+ok&plain=$5&upper=$RESULT[a]&n=$total[a]",
        "restart": "crm.deal.list?select[]=ID&filter[>ID]=$result[a][49][ID]",
        "strict": "crm.item.list?entityTypeId=2&filter[>id]=$result[a][49][ID]",
    });
    let reply = classic(&portal, "batch", json!({"cmd": commands})).await.result();
    assert_eq!(
        reply["result"]["b"],
        json!({"whole": {"ID": "1"}, "text": "no. 2 ok", "plain": "$5", "upper": "$RESULT[a]", "n": 4})
    );
    assert_eq!(ids(&reply["result"]["restart"]), [2, 3, 4]);
    assert_eq!(reply["result_error"]["strict"]["error"], "INVALID_ARG_VALUE");
}

#[tokio::test]
async fn positional_methods_take_any_extra_parameter_as_an_argument() {
    let portal = with_tasks(7);
    assert_eq!(
        classic(&portal, "task.elapseditem.add", json!([7, {"SECONDS": 120}])).await.result(),
        1
    );
    let entries =
        classic(&portal, "task.elapseditem.getlist", json!({"any": 7, "name": {"ID": "desc"}}))
            .await
            .result();
    assert_holds(&entries[0], json!({"TASK_ID": "7", "MINUTES": "2"}));
    let shifted = classic(&portal, "task.elapseditem.getlist?trace=3", json!({"TASKID": 7})).await;
    assert_eq!(shifted.error(), (400, "ERROR_CORE"));
    classic(&portal, "task.commentitem.add", json!([7, {"POST_MESSAGE": "Hi"}])).await.result();
    let comment = classic(&portal, "task.commentitem.get", json!([7, 1])).await.result();
    assert_holds(&comment, json!({"POST_MESSAGE": "Hi", "AUTHOR_NAME": "Ada Admin"}));
}

#[tokio::test]
async fn users_and_departments_sort_by_two_scalars() {
    let portal = portal(|builder| builder.demo_data());
    portal.insert("department", json!({"name": "Sales", "parentId": 1}));
    let users =
        classic(&portal, "user.get", json!({"FILTER": {">ID": 1}, "SORT": "ID", "ORDER": "DESC"}))
            .await
            .result();
    assert_eq!(ids(&users), [3, 2]);
    assert_holds(&users[0], json!({"NAME": "Chen", "LAST_NAME": "Wei", "ACTIVE": true}));
    assert!(classic(&portal, "user.get", json!({"ID": 9})).await.body.get("total").is_none());
    assert_eq!(ids(&classic(&portal, "department.get", json!({">ID": 1})).await.result()), [1]);
}

#[tokio::test]
async fn a_file_goes_to_drive_onto_a_task_and_back() {
    let portal = with_tasks(1);
    let storage =
        classic(&portal, "disk.storage.getlist", json!({})).await.result()[0]["ID"].clone();
    let upload =
        json!({"id": storage, "data": {"NAME": "a.txt"}, "fileContent": ["a.txt", "aGk="]});
    let file = classic(&portal, "disk.storage.uploadfile", upload.clone()).await.result();
    assert_eq!(
        classic(&portal, "disk.storage.uploadfile", upload).await.error(),
        (400, "DISK_OBJ_22000")
    );
    let link = file["DOWNLOAD_URL"].as_str().unwrap();
    assert_eq!(
        send(&portal, link, &[("user-agent", "test")], String::new()).await.unwrap().bytes,
        "hi"
    );
    assert_eq!(send(&portal, link, &[], String::new()).await.unwrap().status, 404);

    let id = ids(&json!([file]));
    v3(&portal, "tasks.task.file.attach", json!({"taskId": 1, "fileIds": id})).await.result();
    assert_eq!(portal.rows("tasks.task")[0]["fileIds"], json!(id));
}

#[tokio::test]
async fn unknown_methods_are_told_from_unsimulated_ones() {
    let portal = with_tasks(0);
    let before_auth = send(&portal, "/rest/1/wrong/no.such", &[], String::new()).await.unwrap();
    assert_eq!(before_auth.error(), (404, "ERROR_METHOD_NOT_FOUND"));
    assert_eq!(classic(&portal, "crm.item.nope", json!({})).await.error(), (400, "22002"));
    assert_eq!(
        classic(&portal, "im.message.add", json!({})).await.error(),
        (400, "SANDBOX_NOT_SIMULATED")
    );
    let broken = send(&portal, &format!("{CLASSIC}method.get?name=profile"), &[], "{oops".into())
        .await
        .unwrap();
    assert_eq!(broken.result(), json!({"isExisting": true, "isAvailable": true}));
}
