//! What setters take. Much of it is shown by compiling: a new impl of `Arg` must not cost a call its inference.

use std::borrow::Cow;

use b24::{Api, Call, ErrorKind, Request, SetIfSome};
use b24_api::{
    crm::deal::{self, AddFields, UpdateFields},
    v2::{self, user},
};
use b24_sandbox::{Sandbox, json};
use b24_tests::in_process;

fn shown(request: impl std::fmt::Debug) -> String {
    format!("{request:?}")
}

#[test]
fn any_integer_serves_for_an_id_or_an_amount() {
    let (new, expected) = (AddFields::new, AddFields::new().company_id(7_i64).opportunity(7_i64));
    assert_eq!(new().company_id(7_u8).opportunity(7_i16), expected);
    assert_eq!(new().company_id(7_i32).opportunity(7_u32), expected);
    assert_eq!(new().company_id(7_u64).opportunity(7_usize), expected);
    assert_eq!([7].iter().map(|n| new().company_id(n).opportunity(n)).next(), Some(expected));
    let list = deal::List::new;
    assert_eq!(
        shown(list().filter(|d| d.id().between(1_u16, 9_i8))),
        shown(list().filter(|d| d.id().between(1, 9)))
    );
}

#[tokio::test]
async fn an_integer_beyond_i64_is_refused() {
    let portal = Sandbox::builder().start().unwrap();
    let request = deal::Add::new(AddFields::new().company_id(u64::MAX));
    let error = in_process(&portal).build().unwrap().send(request).await.unwrap_err();
    assert_eq!(error.validation()[0].field.as_deref(), Some("fields.companyId"));
    assert_eq!(portal.counts().requests, 0);
}

#[test]
fn borrowed_text_serves_alone_and_in_lists() {
    let (text, expected) = (String::from("a"), AddFields::new().title("a"));
    assert_eq!(AddFields::new().title(Cow::from("a")), expected);
    assert_eq!(["a"].iter().map(|title| AddFields::new().title(title)).next(), Some(expected));

    let list = deal::List::new;
    let expected = shown(list().filter(|d| d.title().is_in(["a"])));
    assert_eq!(shown(list().filter(|d| d.title().is_in([&text]))), expected);
    assert_eq!(shown(list().filter(|d| d.title().is_in(vec![&text]))), expected);
    assert_eq!(shown(list().filter(|d| d.title().is_in(&[&text][..]))), expected);
    assert_eq!(shown(list().filter(|d| d.title().is_in([text.as_ref()]))), expected);
    assert_eq!(shown(list().filter(|d| d.title().is_in(vec![text.as_ref()]))), expected);
}

#[test]
fn an_unsuffixed_literal_is_still_an_i64() {
    let id = 7;
    let fields = AddFields::new().company_id(id).opportunity(5_000_000_000).contacts_id([1 << 40]);
    assert_eq!(size_of_val(&id), 8);
    assert!(shown(fields).contains("[1099511627776]"));
}

#[test]
fn a_custom_field_still_takes_its_type_from_its_value() {
    let fields = AddFields::new().custom("UF_A", 1_i32).custom("UF_B", "b").custom("UF_C", ["c"]);
    assert_eq!(shown(fields), r#"AddFields({"UF_A":1,"UF_B":"b","UF_C":["c"]})"#);
    let lent = [4_i64].iter().fold(AddFields::new(), |fields, n| fields.custom("UF_D", n));
    assert_eq!(shown(lent), r#"AddFields({"UF_D":4})"#);
}

#[test]
fn an_option_sets_a_field_or_leaves_it_alone() {
    let fields = UpdateFields::new()
        .comments("kept")
        .set_if_some(None::<&str>, UpdateFields::comments)
        .set_if_some(Some(7), UpdateFields::company_id);
    assert_eq!(fields, UpdateFields::new().comments("kept").company_id(7));
    let list = deal::List::new().set_if_some(Some(5), deal::List::limit);
    assert_eq!(shown(list), shown(deal::List::new().limit(5)));
}

#[test]
fn the_fields_of_an_add_serve_an_update() {
    let fields = AddFields::new().title("Desks").company_id(7);
    assert_eq!(UpdateFields::from(fields), UpdateFields::new().title("Desks").company_id(7));
}

#[tokio::test]
async fn a_raw_parameter_goes_out_however_the_request_is_sent() {
    let portal = Sandbox::builder().start().unwrap();
    portal.register(b24_sandbox::Api::Classic, "user.current", |_, call| {
        let params = call.params();
        Ok(json!({ "NAME": params["a"], "LAST_NAME": params["b"] }))
    });
    let client = in_process(&portal).build().unwrap();
    let request =
        user::Current::new().raw_param("a", "old").raw_param("b", "Lee").raw_param("a", "Ann");

    let mut batch = client.batch();
    let handle = batch.add(request.clone());
    let batched = batch.send().await.take(handle).unwrap();
    let prepared = client.prepare(request.clone()).unwrap();
    let prepared = client.send_prepared(&prepared).await.unwrap();
    for user in [client.send(request).await.unwrap(), batched, prepared] {
        assert_eq!((user.name.as_deref(), user.last_name.as_deref()), (Some("Ann"), Some("Lee")));
    }
}

#[tokio::test]
async fn a_stream_keeps_a_raw_parameter() {
    let portal = Sandbox::builder().demo_data().start().unwrap();
    let client = in_process(&portal).build().unwrap();
    let request = deal::List::new().raw_param("filter", json!([["id", "in", [1, 2]]]));
    let (mut rows, mut ids) = (client.stream(request), Vec::new());
    while let Some(deal) = rows.try_next().await.unwrap() {
        ids.extend(deal.id);
    }
    assert_eq!(ids, [1, 2]);
}

#[tokio::test]
async fn a_raw_parameter_that_would_be_lost_or_misread_is_refused() {
    let portal = Sandbox::builder().demo_data().start().unwrap();
    let client = in_process(&portal).build().unwrap();
    let filtered = || v2::crm::deal::List::new().filter(|d| d.id().eq(1));
    let errors = [
        client.send(filtered().raw_param("filter", json!({}))).await.err(),
        client.send(filtered().raw_param("FILTER", json!({}))).await.err(),
        client.send(deal::List::new().limit(1).raw_param("pagination", json!({}))).await.err(),
        client.send(v2::crm::deal::Get::new(1).raw_param("id", 2)).await.err(),
        client.send(v2::task::comment_item::Get::new(1, 2).raw_param("a", 3)).await.err(),
        client.send(Call::new(Api::V2, "a.b", [1]).raw_param("a", 2)).await.err(),
    ];
    for error in errors {
        assert_eq!(error.map(|error| error.kind()), Some(ErrorKind::Validation));
    }
    let classic = client.pinned(Api::V2).send(deal::Get::new(1).raw_param("extra", 1)).await;
    assert!(classic.unwrap_err().to_string().contains("extra"));
    assert_eq!(portal.counts().requests, 0);
}
