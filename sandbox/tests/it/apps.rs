use std::time::Duration;

use b24_sandbox::{Api, Sandbox, json};
use serde_json::Value;

use crate::wire::*;

async fn grant(portal: &Sandbox, grant: &str) -> Reply {
    let app = portal.app();
    let form = format!(
        "client_id={}&client_secret={}&grant_type={grant}",
        app.client_id, app.client_secret
    );
    send(portal, &app.token_url, &[], form).await.unwrap()
}

async fn as_app(portal: &Sandbox, tokens: &Value, method: &str, params: Value) -> Reply {
    let bearer = format!("Bearer {}", tokens["access_token"].as_str().unwrap());
    send(portal, &format!("/rest/{method}"), &[("authorization", &bearer)], params.to_string())
        .await
        .unwrap()
}

#[tokio::test(start_paused = true)]
async fn codes_and_refresh_tokens_work_once() {
    let portal = portal(|builder| builder);
    let consent = format!("/oauth/authorize/?client_id={}&state=s1", portal.app().client_id);
    let back = send(&portal, &consent, &[], String::new()).await.unwrap();
    let (_, query) = back.headers["location"].to_str().unwrap().split_once('?').unwrap();
    assert!(query.contains("state=s1"));
    let exchange = format!("authorization_code&{query}");
    let tokens = grant(&portal, &exchange).await.body;
    assert_eq!(grant(&portal, &exchange).await.error(), (400, "invalid_grant"));
    as_app(&portal, &tokens, "api/tasks.task.list", json!({})).await.result();

    tokio::time::advance(Duration::from_secs(3600)).await;
    assert_eq!(
        as_app(&portal, &tokens, "profile", json!({})).await.error(),
        (401, "expired_token")
    );
    assert_eq!(
        as_app(&portal, &tokens, "api/tasks.task.list", json!({})).await.error(),
        (401, "ACCESSDENIED")
    );
    let refresh =
        format!("refresh_token&refresh_token={}", tokens["refresh_token"].as_str().unwrap());
    let renewed = grant(&portal, &refresh).await.body;
    assert_eq!(grant(&portal, &refresh).await.error(), (400, "invalid_grant"));
    as_app(&portal, &renewed, "profile", json!({})).await.result();
    let counts = portal.counts();
    assert_eq!((counts.code_exchanges, counts.refreshes, counts.failed_grants), (1, 1, 2));
}

#[tokio::test]
async fn the_offline_queue_collapses_reserves_and_replays() {
    let portal = portal(|builder| builder.demo_data());
    let tokens = portal.issue_tokens();
    let call = async |method: &str, params| {
        as_app(&portal, &tokens, &format!("event.{method}"), params).await.result()
    };
    let binding = json!({"event": "onCrmDealUpdate", "event_type": "offline"});
    assert_eq!(
        classic(&portal, "event.bind", binding.clone()).await.error(),
        (403, "WRONG_AUTH_TYPE")
    );
    call("bind", binding).await;
    for id in [1, 2, 1] {
        v3(&portal, "crm.deal.update", json!({"id": id, "fields": {"title": "New"}}))
            .await
            .result();
    }
    let reserved = call("offline.get", json!({"clear": 0})).await;
    let process = &reserved["process_id"];
    assert_eq!(reserved["events"].as_array().unwrap().len(), 2);
    assert_eq!(call("offline.get", json!({})).await, json!({"process_id": null, "events": []}));
    assert_eq!(call("offline.get", json!({"clear": 0, "process_id": process})).await, reserved);

    call(
        "offline.error",
        json!({"process_id": process, "message_id": [reserved["events"][0]["MESSAGE_ID"]]}),
    )
    .await;
    call("offline.clear", json!({"process_id": process, "message_id": []})).await;
    assert_eq!(call("offline.get", json!({})).await["events"], json!([]));
    assert_eq!(
        call("offline.get", json!({"error": 1})).await["events"],
        json!([reserved["events"][0]])
    );
    assert_eq!(call("offline.list", json!({})).await, json!([]));
}

#[tokio::test]
async fn an_action_needs_a_session_and_a_fresh_csrf_token() {
    let portal = portal(|builder| builder);
    portal.register(Api::Site, "acme:shop.Order.get", |_, call| Ok(call.params().clone()));
    let (cookie, stale) = (portal.session_cookie(), portal.csrf_token());
    let call = async |cookie: &str, csrf: &str| {
        let headers = [("cookie", cookie), ("x-bitrix-csrf-token", csrf)];
        send(
            &portal,
            "/bitrix/services/main/ajax.php?action=acme%3Ashop.Order.get",
            &headers,
            "id=5".into(),
        )
        .await
        .unwrap()
    };
    assert_eq!(call("", &stale).await.status, 401);
    portal.rotate_csrf_token();
    let refused = call(&cookie, &stale).await;
    assert_eq!((refused.status, &refused.body["errors"][0]["code"]), (200, &json!("invalid_csrf")));
    let fresh = refused.headers["x-bitrix-new-csrf"].to_str().unwrap();
    assert_eq!(
        call(&cookie, fresh).await.body,
        json!({"status": "success", "data": {"id": "5"}, "errors": []})
    );
}

#[tokio::test]
async fn a_route_gets_its_path_query_and_body() {
    let portal = portal(|builder| builder);
    portal.route("POST", "/api/orders/{id}", |_, call| (201, call.params().clone()));
    let reply =
        send(&portal, "/api/orders/a%2Fb+c?q=1", &[], json!({"n": 2}).to_string()).await.unwrap();
    assert_eq!((reply.status, reply.body), (201, json!({"q": "1", "n": 2, "id": "a/b+c"})));
    assert_eq!(send(&portal, "/api/orders/1/lines", &[], String::new()).await.unwrap().status, 404);
}
