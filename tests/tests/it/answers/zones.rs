//! Bounds on times, where the user's zone is not the server's.

use std::time::Duration;

use b24::{ErrorKind, jiff::Timestamp};
use b24_api::{crm::deal, v2};
use b24_sandbox::{Fault, Refusal, Sandbox, json};

use super::{answer, connect, ids, raw_ids, rows};
use crate::log::Log;

const HOUR: i32 = 60 * 60;

fn noon() -> Timestamp {
    "2026-03-02T12:00:00Z".parse().unwrap()
}

/// A portal without 3.0, whose three deals changed at 11:00, 13:00 and 21:00 UTC.
fn portal_with_user_at(hours: i32) -> (Sandbox, b24::Client) {
    let (portal, client) = connect(Sandbox::builder().without_v3().user_offset(hours * HOUR));
    for hour in [11, 13, 21] {
        portal.insert("crm.deal", json!({ "updatedTime": format!("2026-03-02T{hour}:00:00Z") }));
    }
    (portal, client)
}

fn since_noon() -> deal::List {
    deal::List::new().filter(|d| d.updated_time().ge(noon()))
}

#[tokio::test(start_paused = true)]
async fn a_bound_acts_at_the_instant_that_was_asked_for() {
    let (_portal, client) = portal_with_user_at(-5);
    let raw = json!({ "entityTypeId": 2, "filter": { ">=updatedTime": noon() } });
    assert_eq!(raw_ids(&client, "crm.item.list", raw).await, [3]);
    for hours in [-5, 3, 9] {
        let (_portal, client) = portal_with_user_at(hours);
        assert_eq!(
            rows(&client, since_noon()).await,
            Ok(json!([{ "id": 2 }, { "id": 3 }])),
            "{hours}"
        );
        let items =
            v2::crm::item::List::new(2).filter(|i| i.updated_time().lt(noon()) | i.id().eq(3));
        assert_eq!(rows(&client, items).await.map(|rows| ids(&rows)), Ok(vec![1, 3]), "{hours}");
        let count = deal::Aggregate::new()
            .select(|d| d.id().count())
            .filter(|d| d.updated_time().ge(noon()));
        assert_eq!(client.send(count).await.unwrap().get(|d| d.id().count()).unwrap(), Some(2));
    }
}

#[tokio::test(start_paused = true)]
async fn text_that_looks_like_a_time_is_not_shifted() {
    let (portal, client) = portal_with_user_at(-5);
    let text = "2026-02-03T12:00:00+00:00";
    let id = portal.insert("crm.deal", json!({ "originId": text, "title": text }));
    let same = deal::List::new().filter(|d| d.origin_id().eq(text) & d.title().contains(text));
    let recent = same.clone().filter(|d| d.created_time().gt(Timestamp::UNIX_EPOCH));
    for list in [same, recent] {
        assert_eq!(rows(&client, list).await.map(|rows| ids(&rows)), Ok(vec![id]));
    }
}

#[tokio::test(start_paused = true)]
async fn a_bound_takes_no_later_event_off_the_queue() {
    let portal = Sandbox::builder().starts_at(noon()).user_offset(-5 * HOUR).build().unwrap();
    let tokens = b24_tests::sandbox_tokens(&portal);
    let client = b24_tests::in_process_app(&portal).client_from(tokens).unwrap();
    let offline = json!({ "event": "ONCRMDEALADD", "event_type": "offline" });
    client.call(b24::Api::V2, "event.bind", offline).await.unwrap();
    client.send(v2::crm::deal::Add::new(v2::crm::deal::AddFields::new())).await.unwrap();
    for (minutes, taken) in [(-1, 0), (1, 1)] {
        let bound = noon() + b24::jiff::SignedDuration::from_mins(minutes);
        let get = v2::event::offline::Get::new().filter(|e| e.timestamp_x().le(bound));
        assert_eq!(client.prepare(get.clone()).unwrap_err().kind(), ErrorKind::InvalidRequest);
        assert_eq!(client.send(get).await.unwrap().events.unwrap().len(), taken);
    }
}

#[tokio::test(start_paused = true)]
async fn the_zones_are_asked_for_only_when_needed_and_are_remembered() {
    let (portal, client) = portal_with_user_at(-5);
    let asked = || (portal.runs("profile"), portal.runs("server.time"));
    client
        .send(
            deal::List::new()
                .filter(|d| d.id().gt(1) & d.close_time().ge(b24::jiff::civil::date(2026, 1, 1))),
        )
        .await
        .unwrap();
    client.send(v2::crm::deal::List::new().filter(|d| d.date_modify().ge(noon()))).await.unwrap();
    assert_eq!(asked(), (0, 0));
    for _ in 0..3 {
        client.clone().send(since_noon()).await.unwrap();
    }
    assert_eq!(asked(), (1, 1));
    tokio::time::sleep(Duration::from_secs(11 * 60)).await;
    client.send(since_noon()).await.unwrap();
    assert_eq!(asked(), (2, 2));
}

#[tokio::test(start_paused = true)]
async fn a_profile_that_only_names_its_zone_will_do() {
    let (portal, client) = portal_with_user_at(9);
    answer(&portal, "profile", json!({ "ID": "1", "TIME_ZONE": "Asia/Tokyo" }));
    client.send(since_noon()).await.unwrap();
    assert_eq!(
        portal.requests().pop().unwrap().json()["filter"][">=updatedTime"],
        "2026-03-02T18:00:00+00:00"
    );
}

#[tokio::test(start_paused = true)]
async fn if_the_portal_will_not_tell_the_call_goes_on_with_a_warning() {
    let (log, _guard) = Log::capture();
    let (portal, client) = portal_with_user_at(9);
    portal.refuse_next("profile", Refusal::new(403, "ACCESS_DENIED", "Access denied"));
    assert_eq!(rows(&client, since_noon()).await, Ok(json!([{ "id": 2 }, { "id": 3 }])));
    assert_eq!(log.text().matches("will not tell its time zones").count(), 1);
}

#[tokio::test(start_paused = true)]
async fn an_outage_is_not_taken_for_a_refusal() {
    let (portal, client) = portal_with_user_at(-5);
    portal.fail_next_to("server.time", Fault::DropBefore);
    let error = client.with_retry(b24::Retry::never()).send(since_noon()).await.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Transport);
    assert_eq!(client.send(since_noon()).await.unwrap().len(), 2);
}
