//! Events, installation and page requests.

use b24::{
    AccessCode, Api, Binding, ErrorKind,
    events::{
        Change, EventKind, MAX_BODY_SIZE, UnverifiedEvent, UnverifiedFrame, parse_form, picker,
    },
    oauth::TokenKey,
};
use b24_sandbox::{Sandbox, json};
use b24_tests::{form_of, in_process_app};
use proptest::{prelude::*, test_runner::RngSeed};
use serde_json::Value;

fn event(portal: &Sandbox, name: &str, data: &Value) -> UnverifiedEvent {
    UnverifiedEvent::parse(portal.event_body(name, data).as_bytes()).unwrap()
}

fn kind(name: &str, data: Value) -> EventKind {
    let form =
        json!({"event": name, "data": data, "auth": {"member_id": "m", "application_token": "t"}});
    UnverifiedEvent::parse(form_of(&form).as_bytes()).unwrap().verify("t").unwrap().kind()
}

#[test]
fn common_events_are_typed() {
    let item = kind("ONCRMDYNAMICITEMDELETE_177", json!({"FIELDS": {"ID": 3}}));
    assert!(matches!(
        item,
        EventKind::Crm { change: Change::Deleted, entity_type_id: 177, id: 3, .. }
    ));
    let task = kind("OnTaskAdd", json!({"FIELDS_BEFORE": "undefined", "FIELDS_AFTER": {"ID": 8}}));
    assert!(matches!(task, EventKind::Task { change: Change::Added, id: 8, .. }));
    let moved = kind(
        "ONCRMDEALMOVETOCATEGORY",
        json!({"FIELDS": {"ID": 1, "CATEGORY_ID": 0, "STAGE_ID": "NEW"}}),
    );
    assert!(matches!(moved, EventKind::DealMoved { id: 1, category_id: 0, .. }));
    assert!(matches!(
        kind("ONAPPUNINSTALL", json!({"CLEAN": 1})),
        EventKind::AppUninstalled { erase_data: true, .. }
    ));
    assert_eq!(kind("ONCRMDEALUSERFIELDADD", json!({"FIELDS": {"ID": 3}})), EventKind::Other);
}

#[test]
fn an_empty_token_verifies_nothing() {
    for (sent, expected) in [("", ""), ("t0ken", ""), ("", "t0ken"), ("t0ke", "t0ken")] {
        let body = format!("event=E&auth[member_id]=m&auth[application_token]={sent}");
        let outcome = UnverifiedEvent::parse(body.as_bytes()).unwrap().verify(expected);
        assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Unauthorized);
    }
}

/// Field report 16: the token to verify with is found through the event itself.
#[tokio::test(start_paused = true)]
async fn an_app_verifies_by_the_token_that_it_stored_for_the_portal() {
    let portal = Sandbox::builder().build().unwrap();
    let (app, known) = (in_process_app(&portal), portal.app());
    let body = portal.event_body("ONCRMDEALUPDATE", &json!({"FIELDS": {"ID": 5}}));
    let verify =
        async |body: &str| UnverifiedEvent::parse(body.as_bytes())?.verify_with(&app).await;
    assert_eq!(
        verify(&body).await.unwrap_err().kind(),
        ErrorKind::Unauthorized,
        "not installed yet"
    );

    event(&portal, "ONAPPINSTALL", &json!({"VERSION": 1})).verify_with(&app).await.unwrap();
    let verified = verify(&body).await.unwrap();
    app.client_from(verified.tokens().unwrap())
        .unwrap()
        .call(Api::V2, "profile", ())
        .await
        .unwrap();
    let shown = format!("{verified:?} {:?}", UnverifiedEvent::parse(body.as_bytes()));
    assert!(!shown.contains(&known.application_token), "{shown}");
    assert!(!shown.contains(verified.tokens().unwrap().access_token().expose()), "{shown}");

    for (genuine, forged) in
        [(&known.member_id, "another0portal"), (&known.application_token, "a0guess")]
    {
        assert_eq!(
            verify(&body.replace(genuine, forged)).await.unwrap_err().kind(),
            ErrorKind::Unauthorized
        );
    }
}

#[tokio::test(start_paused = true)]
async fn a_forged_installation_replaces_nothing() {
    let portal = Sandbox::builder().administrator(false).build().unwrap();
    let (app, known) = (in_process_app(&portal), portal.app());
    event(&portal, "ONAPPINSTALL", &json!({})).verify_with(&app).await.unwrap();

    let by_employee =
        portal.event_body("ONAPPUPDATE", &json!({})).replace(&known.application_token, "mine");
    let access_token = parse_form(by_employee.as_bytes()).unwrap()["auth"]["access_token"].clone();
    for body in [by_employee.replace(access_token.as_str().unwrap(), "made0up"), by_employee] {
        let outcome = UnverifiedEvent::parse(body.as_bytes()).unwrap().verify_with(&app).await;
        assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Unauthorized);
    }
    let stored = app.load(&TokenKey::portal(&known.member_id)).await.unwrap().unwrap();
    assert_eq!(stored.application_token().unwrap().expose(), known.application_token);
}

#[tokio::test(start_paused = true)]
async fn a_page_request_is_sent_to_the_portal_that_the_auth_server_names() {
    let portal = Sandbox::builder().build().unwrap();
    let (app, tokens) = (in_process_app(&portal), portal.issue_tokens());
    let frame = |access_token: &Value| {
        let body = form_of(&json!({
            "AUTH_ID": access_token, "REFRESH_ID": tokens["refresh_token"], "AUTH_EXPIRES": 3600,
            "member_id": tokens["member_id"], "PLACEMENT": "CRM_DEAL_DETAIL_TAB", "PLACEMENT_OPTIONS": r#"{"ID":"4"}"#,
        }));
        UnverifiedFrame::parse("DOMAIN=elsewhere.example&PROTOCOL=1&LANG=de", body.as_bytes())
            .unwrap()
    };
    assert_eq!(
        frame(&json!("made0up")).verify_with(&app).await.unwrap_err().kind(),
        ErrorKind::Unauthorized
    );

    let page = frame(&tokens["access_token"]).install(&app).await.unwrap();
    assert_eq!(
        (page.placement(), &page.options()["ID"], page.language()),
        ("CRM_DEAL_DETAIL_TAB", &json!("4"), Some("de"))
    );
    let client = app.client(&TokenKey::portal(page.tokens().member_id())).await.unwrap();
    assert!(client.portal().starts_with(&portal.origin()));
}

#[tokio::test(start_paused = true)]
async fn installing_again_keeps_what_the_request_lacks() {
    let portal = Sandbox::builder().build().unwrap();
    let (app, known) = (in_process_app(&portal), portal.app());
    event(&portal, "ONAPPINSTALL", &json!({})).verify_with(&app).await.unwrap();

    let access_token = &portal.issue_tokens()["access_token"];
    let body = form_of(&json!({"AUTH_ID": access_token, "member_id": known.member_id}));
    let frame = UnverifiedFrame::parse("DOMAIN=portal.example", body.as_bytes()).unwrap();
    frame.install(&app).await.unwrap();
    let stored = app.load(&TokenKey::portal(&known.member_id)).await.unwrap().unwrap();
    assert_eq!(stored.application_token().unwrap().expose(), known.application_token);
    assert!(stored.refresh_token().is_some());
}

#[test]
fn the_pickers_yield_typed_codes() {
    assert_eq!(picker::users(&json!({"id": "4", "name": "Ida"})).unwrap()[0].id, 4);
    assert_eq!(picker::users(&json!({"0": {"id": 4}, "2": {"id": 6}})).unwrap().len(), 2);
    assert_eq!(
        picker::access(&json!([{"id": "DR5", "name": "Sales"}])).unwrap()[0].id,
        AccessCode::department_tree(5)
    );
    let items =
        picker::crm_items(&json!({"lead": [], "company": {"0": {"id": "CO_2", "title": "Acme"}}}))
            .unwrap();
    assert_eq!((&items[0].id, items[0].name.as_deref()), (&Binding::company(2), Some("Acme")));
    assert_eq!(picker::users(&json!([{"id": "U4"}])).unwrap_err().path(), Some("$[0].id"));
}

#[test]
fn forms_follow_php_within_limits() {
    let form =
        parse_form(b"a[]=1&a[]=2&b[x]=old&b[x]=%D1%8F+%2B&c[1]=gap&d=1&d[k]=2&e[=3&&f").unwrap();
    assert_eq!(
        form,
        json!({"a": ["1", "2"], "b": {"x": "я +"}, "c": {"1": "gap"}, "d": {"k": "2"}, "e[": "3", "f": ""})
    );

    for body in [
        "a".repeat(MAX_BODY_SIZE + 1),
        format!("a{}=1", "[]".repeat(500_000)),
        "a[]=1&".repeat(20_001),
    ] {
        assert_eq!(parse_form(body.as_bytes()).unwrap_err().kind(), ErrorKind::InvalidRequest);
    }
    assert!(
        UnverifiedEvent::parse(br#"{"event":"E"}"#).unwrap_err().message().contains("never JSON")
    );
}

fn any_form() -> impl Strategy<Value = Value> {
    let object = |inner| {
        prop::collection::vec(("[a-zя][ &=%+.a-zя]{0,4}", inner), 1..4).prop_map(Value::from_iter)
    };
    let leaf = r"[\[\]&=%+ a-z0-9я😀\n]{0,8}".prop_map(Value::from);
    object(
        leaf.prop_recursive(4, 32, 4, move |inner| {
            prop_oneof![
                prop::collection::vec(inner.clone(), 1..4).prop_map(Value::from),
                object(inner)
            ]
        })
        .boxed(),
    )
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_structure_survives_a_form(form in any_form()) {
        prop_assert_eq!(parse_form(form_of(&form).as_bytes()).unwrap(), form);
    }

    #[test]
    fn any_text_is_a_form(body in r"[\[\]&=%a05я]{0,40}") {
        prop_assert!(parse_form(body.as_bytes()).unwrap().is_object());
    }
}
