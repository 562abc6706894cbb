//! Streams that must not end early.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use b24::{Api, Call, Client, Effect, ErrorKind, ListRequest};
use b24_api::{crm, v2};
use b24_sandbox::{Refusal, Sandbox, json};
use serde_json::Value;

use super::{connect, ids};

fn read(api: Api, method: &str, params: Value) -> Call {
    Call::new(api, method, params).effect(Effect::Read)
}

/// How many rows came, and how the stream ended.
async fn walk(client: &Client, request: impl ListRequest) -> (usize, Option<ErrorKind>) {
    let (mut rows, mut count) = (client.stream(request), 0);
    loop {
        match rows.try_next().await {
            Ok(Some(_)) => count += 1,
            end => return (count, end.err().map(|error| error.kind())),
        }
    }
}

/// A portal with 12,000 deals, on which `change` happens just before the third request runs.
fn changing_portal(change: impl Fn(&Sandbox) + Send + Sync + 'static) -> (Sandbox, Client) {
    let (portal, client) = connect(Sandbox::builder());
    (0..12_000).for_each(|_| _ = portal.insert("crm.deal", json!({ "opened": true })));
    let is_done = AtomicBool::new(false);
    portal.before_command(move |portal, _| {
        if portal.counts().requests >= 3 && !is_done.swap(true, Relaxed) {
            change(portal);
        }
    });
    (portal, client)
}

fn classic_deals() -> v2::crm::deal::List {
    v2::crm::deal::List::new().select(|d| d.id())
}

#[tokio::test(start_paused = true)]
async fn a_portal_that_turns_to_empty_answers_is_an_error() {
    for nothing in [json!(null), json!(false), json!([])] {
        let go_silent = move |portal: &Sandbox| {
            let (classic, v3) = (nothing.clone(), json!({ "items": nothing }));
            portal.register(b24_sandbox::Api::Classic, "crm.deal.list", move |_, _| {
                Ok(classic.clone())
            });
            portal.register(b24_sandbox::Api::V3, "crm.deal.list", move |_, _| Ok(v3.clone()));
        };
        let client = || changing_portal(go_silent.clone()).1;
        assert_eq!(walk(&client(), classic_deals()).await, (2_550, Some(ErrorKind::Incomplete)));
        assert_eq!(walk(&client(), crm::deal::List::new()).await.1, Some(ErrorKind::Incomplete));
        assert_eq!(
            walk(&client(), classic_deals().order(|d| d.title().asc())).await.1,
            Some(ErrorKind::Incomplete)
        );
        // This text has no form in a batch, so each page is a request.
        let unbatched = classic_deals().filter(|d| d.title().ne("$result[a]"));
        assert_eq!(walk(&client(), unbatched).await.1, Some(ErrorKind::Incomplete));
    }
}

#[tokio::test(start_paused = true)]
async fn a_portal_that_recovers_is_not_taken_to_have_lost_its_rows() {
    for requests in 1..=5 {
        let (portal, client) = connect(Sandbox::builder());
        portal.register(b24_sandbox::Api::Classic, "crm.deal.list", move |portal, call| {
            if (3..3 + requests).contains(&portal.counts().requests) {
                return Ok(json!([]));
            }
            let after =
                call.params()["FILTER"][">ID"].to_string().trim_matches('"').parse().unwrap_or(0);
            let ids: Vec<i64> = match call.params()["ORDER"]["ID"].as_str() {
                Some("DESC") => (2_951..=3_000).rev().collect(),
                _ => (after + 1..=3_000).take(50).collect(),
            };
            Ok(ids.into_iter().map(|id| json!({ "ID": id })).collect())
        });
        portal.insert("crm.deal", json!({ "id": 3_000 }));
        let outcome = walk(&client, classic_deals()).await;
        assert!(
            matches!(outcome, (3_000, None) | (2_550, Some(ErrorKind::Incomplete))),
            "{requests}: {outcome:?}"
        );
    }
}

#[tokio::test(start_paused = true)]
async fn a_true_deletion_is_not() {
    for first in [1, 2_551, 11_000] {
        let delete = move |portal: &Sandbox| {
            (first..=12_000).for_each(|id| _ = portal.remove("crm.deal", id))
        };
        let rows = (first as usize - 1).max(2_550);
        assert_eq!(
            walk(&changing_portal(delete).1, classic_deals()).await,
            (rows, None),
            "from {first}"
        );
        assert_eq!(
            walk(&changing_portal(delete).1, crm::deal::List::new()).await.1,
            None,
            "from {first}"
        );
    }
    let close = |portal: &Sandbox| {
        (1..=12_000).for_each(|id| _ = portal.update("crm.deal", id, json!({ "opened": false })))
    };
    assert_eq!(
        walk(&changing_portal(close).1, classic_deals().filter(|d| d.opened().eq(true))).await,
        (2_550, None)
    );
}

/// Serves 333 orders of seven totals. Unless the id settles them, ties come in another order each time.
fn serve_orders(portal: &Sandbox, takes_id: bool) {
    let calls = AtomicU64::new(0);
    portal.register(b24_sandbox::Api::V3, "acme.order.list", move |_, call| {
        let (params, salt) = (call.params(), calls.fetch_add(1, Relaxed) as i64);
        let (order, bound) = (&params["order"], &params["filter"][0]);
        if !takes_id && (order.get("id").is_some() || !bound.is_null()) {
            return Err(Refusal::new(400, "BITRIX_REST_V3_EXCEPTION_VALIDATION_REQUESTVALIDATIONEXCEPTION", "No id"));
        }
        let passes = |id: &i64| bound[2].as_i64().is_none_or(|at| if bound[1] == ">" { *id > at } else { *id < at });
        let mut rows: Vec<i64> = (1..=333).filter(passes).collect();
        match (order.get("total"), order["id"].as_str()) {
            (Some(_), None) if takes_id => rows.sort_by_key(|id| (id % 7, (id * 31 + salt * 57) % 101)),
            (Some(_), _) => rows.sort_by_key(|id| id % 7),
            (None, Some("DESC")) => rows.reverse(),
            _ => {}
        }
        let number = |key: &str, usual| params["pagination"][key].as_u64().unwrap_or(usual) as usize;
        let page = rows.into_iter().skip(number("offset", 0)).take(number("limit", 50).min(50));
        Ok(json!({ "items": page.map(|id| json!({ "id": id, "total": id % 7 })).collect::<Value>() }))
    });
}

async fn sorted_ids(client: &Client, request: Call) -> Vec<i64> {
    let mut found = ids(&client.stream(request).try_collect::<Vec<_>>().await.unwrap().into());
    found.sort_unstable();
    found
}

#[tokio::test(start_paused = true)]
async fn an_unknown_list_has_its_ties_broken_and_gets_a_keyset_if_it_takes_the_id() {
    for takes_id in [true, false] {
        let (portal, client) = connect(Sandbox::builder());
        serve_orders(&portal, takes_id);
        for params in [json!({ "order": { "total": "ASC" } }), json!({})] {
            assert!(
                sorted_ids(&client, read(Api::V3, "acme.order.list", params))
                    .await
                    .into_iter()
                    .eq(1..=333)
            );
        }
        let last = String::from_utf8(portal.requests().pop().unwrap().body.to_vec()).unwrap();
        assert_eq!(last.contains(r#"["id",">","#), takes_id, "{last}");

        let list = || client.stream(read(Api::V3, "acme.order.list", json!({})));
        let mut first = list().take(70);
        while first.try_next().await.unwrap().is_some() {}
        let rest: Vec<_> = list().resume(&first.checkpoint()).unwrap().try_collect().await.unwrap();
        assert!(ids(&rest.into()).into_iter().eq(71..=333));
    }
}

#[tokio::test(start_paused = true)]
async fn so_has_a_declared_one() {
    #[derive(serde::Deserialize, b24::Entity)]
    struct Order {
        id: i64,
        total: i64,
    }
    #[derive(serde::Serialize, b24::Method)]
    #[b24(name = "acme.order.list", effect = "read", output = b24::Page<Order>, at = "items", paging(style = "offset"))]
    struct List {
        order: b24::Order<Order>,
    }
    let (portal, client) = connect(Sandbox::builder());
    serve_orders(&portal, true);
    let order = <Order as b24::Entity>::fields().total().asc();
    let rows: Vec<Order> = client.stream(List { order }).try_collect().await.unwrap();
    assert!(rows.len() == 333 && rows.is_sorted_by(|a, b| (a.total, a.id) < (b.total, b.id)));
}

#[tokio::test(start_paused = true)]
async fn equal_rows_without_ids_all_come() {
    let (portal, client) = connect(Sandbox::builder());
    portal.register(b24_sandbox::Api::Classic, "crm.address.list", |_, call| {
        let start: usize =
            call.params()["start"].to_string().trim_matches('"').parse().unwrap_or(0);
        let mut page: Value = (0..333_usize.saturating_sub(start).min(50))
            .map(|at| (at.to_string(), json!({ "CITY": "Riga" })))
            .collect();
        page["total"] = 333.into();
        if start + 50 < 333 {
            page["next"] = (start + 50).into();
        }
        Ok(page)
    });
    assert_eq!(walk(&client, read(Api::V2, "crm.address.list", json!({}))).await, (333, None));

    for (heeds_offset, expected) in [(true, (333, None)), (false, (15, Some(ErrorKind::Stalled)))] {
        portal.register(b24_sandbox::Api::V3, "acme.reaction.list", move |_, call| {
            let number = |key: &str| call.params()["pagination"][key].as_u64().unwrap_or(0);
            let left = 333_u64.saturating_sub(if heeds_offset { number("offset") } else { 0 });
            Ok(json!({ "items": vec![json!({ "kind": "like" }); left.min(number("limit")) as usize] }))
        });
        let reactions =
            read(Api::V3, "acme.reaction.list", json!({ "pagination": { "limit": 15 } }));
        assert_eq!(walk(&client, reactions).await, expected);
    }
}

#[tokio::test(start_paused = true)]
async fn a_chat_is_walked_back_to_its_first_message() {
    let (portal, client) = connect(Sandbox::builder());
    (0..120).for_each(|_| {
        _ = portal.insert("im.message", json!({ "dialogId": "chat1", "text": "Hi" }))
    });
    let chat = || v2::im::dialog::messages::Get::new("chat1");
    assert_eq!(client.send(chat()).await.unwrap().len(), 20);
    let all: Vec<_> = client.stream(chat()).try_collect().await.unwrap();
    assert!(all.iter().filter_map(|message| message.id).eq((1..=120).rev()));
    assert_eq!(walk(&client, chat().first_id(20).last_id(101).limit(7)).await, (80, None));

    for (params, first) in [
        (json!({ "DIALOG_ID": "chat1" }), 1),
        (json!({ "DIALOG_ID": "chat1", "FIRST_ID": 30, "LIMIT": 3 }), 31),
    ] {
        assert!(
            sorted_ids(&client, read(Api::V2, "im.dialog.messages.get", params))
                .await
                .into_iter()
                .eq(first..=120)
        );
    }
    #[derive(serde::Serialize, b24::Method)]
    #[b24(name = "im.dialog.messages.get", api = "v2", effect = "read", output = b24::Page<Value>, at = "messages")]
    #[b24(paging(style = "before", bounds = ["LAST_ID", "FIRST_ID"]))]
    #[serde(rename_all = "SCREAMING_SNAKE_CASE")]
    struct Declared {
        dialog_id: &'static str,
    }
    assert_eq!(walk(&client, Declared { dialog_id: "chat1" }).await, (120, None));

    let mut newest = client.stream(chat()).take(30);
    while newest.try_next().await.unwrap().is_some() {}
    assert_eq!(
        client
            .stream(chat())
            .resume(&newest.checkpoint())
            .unwrap()
            .try_next()
            .await
            .unwrap()
            .unwrap()
            .id,
        Some(90)
    );
}

#[tokio::test(start_paused = true)]
async fn time_entries_of_every_task_keep_their_arguments_in_place() {
    #[derive(serde::Serialize, b24::Method)]
    #[b24(name = "task.elapseditem.getlist", api = "v2", effect = "read", positional, output = b24::Page<Value>)]
    #[b24(paging(
        style = "pages",
        number = "params.NAV_PARAMS.iNumPage",
        limit = "params.NAV_PARAMS.nPageSize",
        size = 50
    ))]
    struct Declared {
        task: Option<i64>,
        order: Value,
        filter: Option<Value>,
        select: Option<Value>,
    }
    const METHOD: &str = "task.elapseditem.getlist";
    let (portal, client) = connect(Sandbox::builder());
    (0..120).for_each(|at| _ = portal.insert("task.elapseditem", json!({ "taskId": at % 2 + 1 })));
    let order = json!({ "ID": "desc" });
    let assert_in_place = |rows: Value| {
        assert!(ids(&rows).into_iter().eq((1..=120).rev()));
        for sent in portal.requests().iter().map(b24_sandbox::Request::json) {
            assert!(
                sent[0] == 0 && sent[1] == order && sent[4]["NAV_PARAMS"].is_object(),
                "{sent}"
            );
        }
        portal.clear_log();
    };
    for params in [
        json!({ "ORDER": order }),
        json!({ "order": order }),
        json!([order]),
        json!([0, order, []]),
    ] {
        let call = Call::new(Api::V2, METHOD, params).described_by(&b24_api::CATALOG);
        assert_in_place(client.stream(call).try_collect::<Vec<_>>().await.unwrap().into());
    }
    let typed = v2::task::elapsed_item::GetList::new(0).order(|e| e.id().desc());
    assert_in_place(json!(client.stream(typed.clone()).try_collect::<Vec<_>>().await.unwrap()));
    let declared = Declared { task: None, order: order.clone(), filter: None, select: None };
    assert_in_place(client.stream(declared).try_collect::<Vec<_>>().await.unwrap().into());

    let mut batch = client.batch();
    let [_, second] = [batch.add(typed.clone()), batch.add(typed)];
    assert_eq!(batch.send().await.take(second).unwrap()[0].id, Some(120));
    assert_eq!(
        walk(&client, read(Api::V2, METHOD, json!([0, order]))).await,
        (50, Some(ErrorKind::Incomplete))
    );
}
