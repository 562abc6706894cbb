//! Which rows count as failing their filter.

use b24::{
    Entity, ErrorKind, Filter, Null,
    jiff::{Timestamp, civil::date},
};
use b24_api::v2::{self, crm::deal, model::crm::Deal};
use b24_sandbox::{Sandbox, json};
use serde_json::Value;

use super::{answer, connect, rows};

#[derive(Debug, PartialEq)]
enum Fate {
    Kept,
    Dropped,
    Error,
}
use Fate::{Dropped, Error, Kept};

/// What becomes of a deal that has `value` under `key`, when the portal returns it for `filter`.
async fn fate(filter: &Filter<Deal>, key: &str, value: &Value) -> Fate {
    let (portal, client) = connect(Sandbox::builder());
    answer(&portal, "crm.deal.list", json!([{ "ID": "1", key: value }]));
    match client.send(deal::List::new().filter(|_| filter.clone())).await {
        Ok(page) if page.is_empty() => Dropped,
        Ok(_) => Kept,
        Err(error) => {
            assert_eq!(error.kind(), ErrorKind::FilterIgnored, "{error}");
            assert!(error.message().contains(&format!("`{key}`")), "{error}");
            Error
        }
    }
}

async fn assert_fates(key: &str, cases: impl IntoIterator<Item = (Filter<Deal>, Value, Fate)>) {
    for (filter, value, expected) in cases {
        assert_eq!(fate(&filter, key, &value).await, expected, "{value} for {filter:?}");
    }
}

#[tokio::test(start_paused = true)]
async fn text_may_differ_as_a_collation_allows() {
    let title = || Deal::fields().title();
    let alike = [
        ("Roof", "ROOF"),
        ("Ёлка", "елка"),
        ("Müller", "Muller"),
        ("Strasse", "Straße"),
        ("Roof", "Roof  "),
        ("é", "e\u{301}"),
        ("A & B", "A &amp; B"),
        ("7", "007"),
        ("😀", "😁"),
    ];
    assert_fates("TITLE", alike.map(|(asked, sent)| (title().eq(asked), json!(sent), Kept))).await;
    assert_fates("TITLE", alike.map(|(asked, sent)| (title().ne(asked), json!(sent), Kept))).await;
    let unlike = [
        ("Roof", "Roofs"),
        ("Ёлка", "Палка"),
        ("Müller", "Schmidt"),
        ("屋根", "壁"),
        ("a_b", "aXb"),
        ("Roof", ""),
    ];
    assert_fates("TITLE", unlike.map(|(asked, sent)| (title().eq(asked), json!(sent), Error)))
        .await;
    assert_fates(
        "TITLE",
        [
            (title().ne("Roof"), json!("Roof"), Error),
            (title().ne("Roof"), json!(null), Kept),
            (title().eq("Roof"), json!(null), Error),
            (title().contains("ОФИС"), json!("Новый офис"), Kept),
            (title().contains("wall"), json!("New roof"), Error),
            (title().contains("5_%"), json!("50 off"), Dropped),
            (title().like("n%R__f"), json!("New roof"), Kept),
            (title().like("roof%"), json!("New roof"), Error),
            (title().gt("m"), json!("Zeta"), Kept),
            (title().lt("m"), json!("Zeta"), Kept),
            (title().gt("m"), json!("alpha"), Error),
            (title().lt("10"), json!("9"), Kept),
            (title().ge("20.12.2025"), json!("15.03.2026 10:00:00"), Kept),
            (title().ge("2026-01-01T00:00:00+03:00"), json!("03/15/2026 10:00 am"), Kept),
        ],
    )
    .await;
}

#[tokio::test(start_paused = true)]
async fn times_are_whole_seconds_and_days_are_read_in_any_zone() {
    let (d, noon): (_, Timestamp) = (Deal::fields(), "2026-03-02T12:00:00.9Z".parse().unwrap());
    assert_fates(
        "DATE_MODIFY",
        [
            (d.date_modify().gt(noon), json!("2026-03-02T15:00:00+03:00"), Kept),
            (d.date_modify().eq(noon), json!("2026-03-02T07:00:00-05:00"), Kept),
            (d.date_modify().ge(noon), json!("2026-03-02T14:59:59+03:00"), Error),
            (d.date_modify().lt(noon), json!("2026-03-02T15:00:00+03:00"), Error),
            (d.date_modify().gt(noon), json!(""), Error),
            (d.date_modify().gt(noon), json!("9999-12-31T00:00:00+01:00"), Kept),
            (d.date_modify().eq(Null), json!("2026-03-02T15:00:00+03:00"), Error),
        ],
    )
    .await;
    let day = date(2026, 3, 2);
    assert_fates(
        "CLOSEDATE",
        [
            (d.closedate().eq(day), json!("2026-03-02T03:00:00+03:00"), Kept),
            (d.closedate().eq(day), json!("2026-03-01T19:00:00-05:00"), Kept),
            (d.closedate().le(day), json!("2026-03-02T23:00:00+03:00"), Kept),
            (d.closedate().ge(day), json!("2026-03-01T03:00:00+03:00"), Error),
        ],
    )
    .await;
}

#[tokio::test(start_paused = true)]
async fn zero_and_null_may_stand_for_each_other() {
    let d = Deal::fields();
    assert_fates(
        "COMPANY_ID",
        [
            (d.company_id().eq(Null), json!("0"), Kept),
            (d.company_id().eq(0), json!(null), Kept),
            (d.company_id().lt(5), json!(null), Kept),
            (d.company_id().ne(Null), json!("0"), Kept),
            (d.company_id().ne(Null), json!(null), Dropped),
            (d.company_id().eq(Null), json!("4"), Error),
            (d.company_id().gt(5), json!(null), Error),
            (d.company_id().is_in([4, 5]), json!("6"), Error),
            (!d.company_id().is_in([4, 5]), json!(5), Error),
        ],
    )
    .await;
    assert_fates(
        "OPPORTUNITY",
        [
            (d.opportunity().between(5, 10), json!("10.00"), Kept),
            (d.opportunity().between(5, 10), json!("10.01"), Error),
            (d.opportunity().ge(b24::Decimal::new(10_004, 3)), json!("10.00"), Kept),
        ],
    )
    .await;
    assert_fates(
        "OPENED",
        [
            (d.opened().eq(true), json!("Y"), Kept),
            (d.opened().eq(true), json!("N"), Error),
            (d.opened().ne(Null), json!(false), Kept),
        ],
    )
    .await;
}

#[tokio::test(start_paused = true)]
async fn what_cannot_be_told_is_kept() {
    let d = Deal::fields();
    assert_fates("COMMENTS", [(d.comments().contains("<b>"), json!("[b]"), Kept)]).await;
    assert_fates("TITLE", [(d.company_id().eq(4), json!("No company id came"), Kept)]).await;
    let custom = || d.custom::<i64>("UF_CRM_1");
    assert_fates(
        "UF_CRM_1",
        [
            (custom().eq(4), json!(["3", "4"]), Kept),
            (custom().eq(4), json!({ "id": 9 }), Kept),
            (custom().eq(4), json!("four"), Kept),
            (custom().ne(4), json!(["3", "4"]), Dropped),
            (custom().eq(4), json!(["3"]), Error),
        ],
    )
    .await;
}

#[tokio::test(start_paused = true)]
async fn a_relation_with_a_meaning_of_its_own_is_not_checked_through() {
    let (portal, client) = connect(Sandbox::builder());
    portal.register(b24_sandbox::Api::V3, "crm.company.list", |_, _| {
        Ok(json!({ "items": [{ "id": 1, "contact": { "id": 4, "lastName": "Adams" } }] }))
    });
    let list = b24_api::crm::company::List::new().filter(|c| c.contact().last_name().eq("Brown"));
    assert_eq!(client.send(list).await.unwrap().len(), 1);
}

#[tokio::test(start_paused = true)]
async fn an_ignored_condition_fails_every_way_of_asking_unless_the_check_is_off() {
    let (portal, client) = connect(Sandbox::builder());
    answer(&portal, "crm.deal.list", json!([{ "ID": "1", "STAGE_ID": "NEW", "TITLE": "Roof" }]));
    let won =
        deal::List::new().select(|d| d.title()).filter(|d| d.stage_id().eq("WON") & d.id().gt(0));
    assert_eq!(rows(&client, won.clone()).await, Err(ErrorKind::FilterIgnored));
    let error = client.send(won.clone()).await.unwrap_err();
    assert!(
        error.to_string().contains("on `STAGE_ID`, so")
            && error.raw_result().unwrap().contains("Roof"),
        "{error}"
    );

    let unchecked = b24_tests::in_process(&portal).check_rows(false).build().unwrap();
    assert_eq!(unchecked.send(won).await.unwrap().len(), 1);
    assert_eq!(portal.requests().pop().unwrap().json()["SELECT"], json!(["TITLE"]));
}

#[tokio::test(start_paused = true)]
async fn a_field_that_was_selected_for_the_check_is_taken_out_again() {
    let (portal, client) = connect(Sandbox::builder().demo_data());
    let tasks = v2::tasks::task::List::new()
        .select(|t| t.title())
        .filter(|t| t.responsible_id().eq(2) & t.id().eq(2));
    let found = rows(&client, tasks).await.unwrap();
    assert_eq!(found[0].as_object().unwrap().keys().collect::<Vec<_>>(), ["id", "title"]);
    for has_v3 in [true, false] {
        portal.set_v3(has_v3);
        let deals = b24_api::crm::deal::List::new()
            .select(|d| d.title())
            .filter(|d| d.opportunity().gt(10_000) & d.id().gt(0));
        let found = rows(&client, deals.clone()).await.unwrap();
        assert_eq!(found[0].as_object().unwrap().keys().collect::<Vec<_>>(), ["title"]);
        let untyped = b24::Request::into_call(deals.clone());
        assert_eq!(client.send(untyped.clone()).await.unwrap()["items"], found);
        assert_eq!(client.stream(untyped).try_next().await.unwrap().unwrap(), found[0]);
        assert_eq!(
            client.stream(deals).raw().try_next().await.unwrap().unwrap(),
            found[0].to_string()
        );
    }
}

#[tokio::test(start_paused = true)]
async fn a_nested_record_does_not_stand_for_its_row() {
    let (portal, client) = connect(Sandbox::builder());
    answer(
        &portal,
        "tasks.task.list",
        json!({ "tasks": [{ "group": { "id": "9" }, "title": "\"id\":9", "id": "1" }] }),
    );
    assert_eq!(
        client.send(v2::tasks::task::List::new().filter(|t| t.id().eq(1))).await.unwrap().len(),
        1
    );
    let error =
        client.send(v2::tasks::task::List::new().filter(|t| t.id().eq(9))).await.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::FilterIgnored);
}
