use b24::{
    ErrorKind,
    controller::{Site, SiteBuilder},
};
use b24_sandbox::{Api, Fault, Refusal, Sandbox, json};
use serde::Serialize;
use serde_json::Value;

const KEY: &str = "k3y/pl4nt3d0s3cr3t";

#[derive(Serialize, b24::Method)]
#[b24(action = "acme:shop.Order.save", at = "saved")]
struct Save {
    fields: Value,
    #[b24(query)]
    nav: Option<&'static str>,
}

fn save() -> Save {
    Save {
        fields: json!({ "note": "a+b&c=д", "ids": [1, 2], "paid": false }), nav: Some("page-2")
    }
}

fn signed_in() -> (Sandbox, SiteBuilder) {
    let portal = Sandbox::start();
    portal.register(Api::Site, "acme:shop.Order.save", |_, call| {
        Ok(json!({ "saved": call.params() }))
    });
    let site = Site::builder(portal.origin()).cookie(portal.session_cookie());
    (portal, site)
}

#[tokio::test]
async fn an_action_gets_its_arguments_as_a_form() {
    let (portal, site) = signed_in();
    let saved = site.csrf_token(portal.csrf_token()).build().unwrap().send(save()).await.unwrap();
    assert_eq!(
        saved,
        json!({ "nav": "page-2", "fields": { "note": "a+b&c=д", "ids": ["1", "2"], "paid": "0" } })
    );
    assert_eq!(portal.counts().requests, 1);
    assert!(portal.requests()[0].uri.query().unwrap().contains("nav=page-2"));
}

#[tokio::test]
async fn a_components_action_is_picked_by_the_query() {
    #[derive(Serialize, b24::Method)]
    #[b24(component = "acme:cart", action = "count", effect = "read", output = i64)]
    struct Count;

    let (portal, site) = signed_in();
    portal.register(Api::Site, "acme:cart.count", |_, _| Ok(json!("3")));
    assert_eq!(site.build().unwrap().send(Count).await.unwrap(), 3);
    assert_eq!(portal.requests()[0].uri.query(), Some("c=acme%3Acart&mode=class&action=count"));
}

#[tokio::test]
async fn a_stale_csrf_token_is_replaced_once_and_kept() {
    let (portal, site) = signed_in();
    let site = site.csrf_token(portal.csrf_token()).build().unwrap();
    portal.rotate_csrf_token();
    site.send(save()).await.unwrap();
    site.clone().send(save()).await.unwrap();
    assert_eq!((portal.counts().requests, portal.runs("acme:shop.Order.save")), (3, 2));

    portal.clear_log();
    for token in ["fresh0token0a", "fresh0token0b"] {
        let error =
            json!({ "code": "invalid_csrf", "message": token, "customData": { "csrf": token } });
        portal.fail_next(Fault::Reply(
            200,
            json!({ "status": "error", "errors": [error] }).to_string(),
        ));
    }
    let error = site.send(save()).await.unwrap_err();
    assert_eq!(
        (error.kind(), error.message(), portal.counts().requests),
        (ErrorKind::Unauthorized, "***", 2)
    );
}

#[tokio::test]
async fn an_error_with_http_200_is_an_error() {
    let (portal, site) = signed_in();
    portal.register(Api::Site, "acme:shop.Order.save", |_, _| {
        Err(Refusal::new(200, "CLOSED", "Too late"))
    });
    let error = site.build().unwrap().send(save()).await.unwrap_err();
    assert_eq!(error.to_string(), "acme:shop.Order.save: Too late [CLOSED]");

    let anonymous = Site::builder(portal.origin()).build().unwrap();
    assert_eq!(anonymous.send(save()).await.unwrap_err().kind(), ErrorKind::Unauthorized);
}

#[derive(Serialize, b24::Method)]
#[serde(rename_all = "camelCase")]
#[b24(route = "PUT /api/orders/{order_no}/state", output = i64)]
struct SetState<'a> {
    order_no: &'a str,
    #[b24(required)]
    state: &'a str,
}

const PAY: SetState = SetState { order_no: "7", state: "paid" };

fn keyed() -> (Sandbox, Site) {
    let portal = Sandbox::start();
    let site = Site::builder(portal.origin()).api_key("X-Api-Key", KEY).bearer("b34r3r0t0k3n");
    (portal, site.build().unwrap())
}

#[tokio::test]
async fn a_route_has_its_verb_its_encoded_path_and_its_credentials() {
    let (portal, site) = keyed();
    portal
        .route("PUT", "/api/orders/{no}/state", |_, _| (200, json!({ "status": "ok", "data": 1 })));

    assert_eq!(site.send(SetState { order_no: "../a b?#%\n", ..PAY }).await.unwrap(), 1);

    let sent = &portal.requests()[0];
    assert_eq!(sent.uri, "/api/orders/..%2Fa%20b%3F%23%25%0A/state");
    assert_eq!(sent.json(), json!({ "state": "paid" }));
    assert_eq!(
        (sent.header("x-api-key"), sent.header("authorization")),
        (Some(KEY), Some("Bearer b34r3r0t0k3n"))
    );
}

#[tokio::test]
async fn a_bare_get_sends_its_fields_in_the_query() {
    #[derive(Serialize, b24::Method)]
    #[b24(route = "GET /api/search", effect = "read", bare)]
    struct Search {
        status: &'static str,
    }

    let (portal, site) = keyed();
    portal.route("GET", "/api/search", |_, call| (200, call.params().clone()));
    assert_eq!(site.send(Search { status: "error" }).await.unwrap(), json!({ "status": "error" }));
    assert!(portal.requests()[0].body.is_empty());
}

#[tokio::test]
async fn a_value_that_would_change_the_route_is_refused_with_the_other_faults() {
    let (portal, site) = keyed();
    for order_no in ["", ".", ".."] {
        let error = site.send(SetState { order_no, state: " " }).await.unwrap_err();
        let fields: Vec<_> =
            error.validation().iter().filter_map(|fault| fault.field.as_deref()).collect();
        assert_eq!(fields, ["state", "orderNo"]);
    }
    assert_eq!(portal.counts().requests, 0);
}

#[tokio::test]
async fn each_failure_has_its_kind_and_says_whether_the_write_may_have_run() {
    let (portal, site) = keyed();
    let failed =
        |errors: Value| json!({ "status": "error", "data": null, "errors": errors }).to_string();
    for (status, body, kind, may_have_run) in [
        (
            200,
            failed(json!([{ "code": 22002, "message": "No action" }])),
            ErrorKind::MethodNotFound,
            false,
        ),
        (200, failed(json!([{ "code": 404, "message": "No order" }])), ErrorKind::NotFound, false),
        (200, failed(json!({ "state": ["is unknown"] })), ErrorKind::Validation, false),
        (200, failed(json!([])), ErrorKind::Other, false),
        (500, failed(json!(["Broken"])), ErrorKind::Server, true),
        (200, json!({ "status": "denied" }).to_string(), ErrorKind::AccessDenied, false),
        (
            200,
            json!({ "status": "success", "data": 1, "errors": ["Half"] }).to_string(),
            ErrorKind::Other,
            true,
        ),
        (200, json!({ "status": "success", "data": "x" }).to_string(), ErrorKind::Decode, true),
        (200, json!({ "id": 1 }).to_string(), ErrorKind::UnexpectedReply, true),
        (200, "<html>Sign in</html>".to_owned(), ErrorKind::UnexpectedReply, true),
        (401, String::new(), ErrorKind::Unauthorized, false),
        (404, "<html>Not found</html>".to_owned(), ErrorKind::UnexpectedReply, false),
    ] {
        portal.fail_next(Fault::Reply(status, body));
        let error = site.send(PAY).await.unwrap_err();
        assert_eq!((error.kind(), error.may_have_run()), (kind, may_have_run), "{error}");
        assert_eq!(error.method(), Some("PUT /api/orders/{orderNo}/state"));
    }
    assert_eq!(portal.counts().requests, 12);
}

#[tokio::test]
async fn credentials_stay_out_of_errors_debug_and_redirects() {
    let (portal, elsewhere) = (Sandbox::start(), Sandbox::start());
    let builder = Site::builder(portal.origin())
        .api_key("X-Api-Key", KEY)
        .bearer("b34r3r0pl4nt3d")
        .cookie("a=1; PHPSESSID=c00k13pl4nt3d")
        .csrf_token("csrf0pl4nt3d");
    let site = builder.clone().build().unwrap();
    let mut shown = format!("{builder:?} {site:?}");
    for secret in [KEY, "b34r3r0pl4nt3d", "c00k13pl4nt3d", "csrf0pl4nt3d"] {
        // Long enough for a quotation to end inside the secret.
        let cut =
            |length: usize| format!("{}{secret}", "x".repeat(length - secret.find("3d").unwrap()));
        for fault in [
            Fault::Reply(
                200,
                json!({ "status": "error", "errors": [{ "message": secret, "code": secret }] })
                    .to_string(),
            ),
            Fault::Reply(
                200,
                json!({ "status": "ok", "data": cut(59) }).to_string().replace('/', "\\/"),
            ),
            Fault::Reply(502, cut(120)),
            Fault::Redirect(format!("{}/?next={secret}", elsewhere.origin())),
        ] {
            portal.fail_next(fault);
            shown += &format!("{:?}\n", site.send(PAY).await.unwrap_err());
        }
    }
    shown +=
        &format!("{:?}", Site::builder(portal.origin()).cookie("pl4nt3d\0").build().unwrap_err());
    shown += &format!(
        "{:?}",
        Site::builder("https://portal.example/rest/1/pl4nt3d/").build().unwrap_err()
    );
    assert!(!shown.contains("pl4nt"), "{shown}");
    assert_eq!(elsewhere.counts().requests, 0);
}

#[test]
fn plain_http_beyond_loopback_needs_consent() {
    let site = || Site::builder("http://portal.example").bearer("b34r3r0t0k3n");
    assert_eq!(site().build().unwrap_err().kind(), ErrorKind::Config);
    assert!(site().allow_http(true).build().is_ok());
}

#[tokio::test]
async fn what_a_form_cannot_carry_is_refused_and_json_carries_it() {
    #[derive(Serialize, b24::Method)]
    #[b24(action = "acme:shop.Order.save", json)]
    struct SaveJson {
        ids: Vec<i64>,
    }

    let (portal, site) = signed_in();
    let site = site.csrf_token(portal.csrf_token()).build().unwrap();
    let error = site.send(Save { fields: json!({ "ids": [] }), nav: None }).await.unwrap_err();
    assert_eq!((error.kind(), portal.counts().requests), (ErrorKind::InvalidRequest, 0));

    site.send(SaveJson { ids: Vec::new() }).await.unwrap();
    assert_eq!(portal.requests()[0].json(), json!({ "ids": [] }));
}

#[tokio::test]
async fn a_write_needs_its_filter_and_keeps_a_reply_that_cannot_be_read() {
    #[derive(Serialize, b24::Method)]
    #[b24(route = "POST /api/orders/purge", output = i64)]
    struct Purge {
        filter: Option<Value>,
    }

    let (portal, site) = keyed();
    portal.route("POST", "/api/orders/purge", |_, _| {
        (200, json!({ "status": "ok", "data": { "gone": 3 } }))
    });
    for filter in [None, Some(json!({}))] {
        assert_eq!(
            site.send(Purge { filter }).await.unwrap_err().kind(),
            ErrorKind::InvalidRequest
        );
    }
    assert_eq!(portal.counts().requests, 0);
    let error = site.send(Purge { filter: Some(json!({ "state": "void" })) }).await.unwrap_err();
    assert_eq!((error.kind(), error.raw_result()), (ErrorKind::Decode, Some(r#"{"gone":3}"#)));
}
