//! Random filters on a portal that drops or bends one condition of each, beside an honest one with the same records.

use std::{collections::BTreeSet, time::Duration};

use b24::{Api, Client, Decimal, Entity, ErrorKind, Filter, ListRequest, Page, jiff::Timestamp};
use b24_api::{crm, model, tasks, v2};
use b24_sandbox::{Builder, Sandbox, json};
use fastrand::Rng;

use super::{connect, ids};

const CALLS: usize = 5_000;
const RECORDS: i64 = 70;
const TITLES: [&str; 5] = ["Roof", "Roofing", "Wall", "Крыша", "Крышка"];

/// Records change at even hours and bounds are odd ones, since a time on the bound may pass either way.
fn hour(number: u64) -> Timestamp {
    "2026-03-01T00:00:00Z".parse::<Timestamp>().unwrap() + Duration::from_secs(number * 3600)
}

fn filled(portal: Builder) -> (Sandbox, Client) {
    let (portal, client) = connect(portal.seed(24));
    let mut rng = Rng::with_seed(7);
    for _ in 0..RECORDS {
        let (title, user, time) = (TITLES[rng.usize(..5)], rng.i64(1..5), hour(rng.u64(..50) * 2));
        let deal = json!({
            "title": title, "assignedById": user, "updatedTime": time, "opened": rng.bool(), "opportunity": rng.i64(1..9),
        });
        portal.insert("crm.deal", deal);
        portal.insert(
            "tasks.task",
            json!({ "title": title, "responsibleId": user, "created": time }),
        );
    }
    (portal, client)
}

/// One random condition on one of these fields.
macro_rules! condition {
    ($rng:ident, $fields:ident: $user:ident, $time:ident $(, $flag:ident, $amount:ident)?) => {{
        let (id, user) = ($rng.i64(1..RECORDS), $rng.i64(1..5));
        let (title, time) = (TITLES[$rng.usize(..5)], hour($rng.u64(..50) * 2 + 1));
        let mut all = vec![
            $fields.id().gt(id),
            $fields.id().le(id),
            $fields.id().is_in([id, id + 2, id + 9]),
            $fields.title().eq(title),
            $fields.title().contains(title),
            $fields.$user().eq(user),
            $fields.$user().ne(user),
            $fields.$time().ge(time),
            $fields.$time().lt(time),
        ];
        $(all.extend([
            $fields.$flag().eq($rng.bool()),
            $fields.$amount().gt(Decimal::from(user)),
            $fields.$amount().between(Decimal::from(user), Decimal::from(user + 3)),
        ]);)?
        all.swap_remove($rng.usize(..all.len()))
    }};
}

fn filter<E>(
    rng: &mut Rng,
    has_groups: bool,
    mut condition: impl FnMut(&mut Rng) -> Filter<E>,
) -> Filter<E> {
    match rng.u8(..if has_groups { 5 } else { 2 }) {
        0 => condition(rng),
        1 => condition(rng) & condition(rng),
        2 => condition(rng) | condition(rng),
        3 => (condition(rng) | condition(rng)) & condition(rng),
        _ => !condition(rng),
    }
}

#[derive(Debug, Default)]
struct Tally {
    /// The check failed the call.
    caught: usize,
    /// The call succeeded, with rows that all meet the filter.
    passed: usize,
    /// The stream noticed that its own condition on the id was bent.
    stalled: usize,
    /// The method cannot express the filter, on either portal.
    refused: usize,
}

/// The ids that `request` gives in one of the three ways of asking.
async fn ask<R>(client: &Client, request: R, way: u8) -> b24::Result<BTreeSet<i64>>
where
    R: ListRequest<Row: serde::Serialize, Output = Page<<R as ListRequest>::Row>> + Clone,
{
    let rows: Vec<R::Row> = match way {
        0 => client.stream(request).try_collect().await?,
        1 => client.send(request).await?.into(),
        _ => {
            let mut batch = client.batch();
            let [_, second] = [batch.add(request.clone()), batch.add(request)];
            batch.send().await.take(second)?.into()
        }
    };
    Ok(ids(&json!(rows)).into_iter().collect())
}

async fn compare<R>([honest, bent]: &[Client; 2], request: R, way: u8, tally: &mut Tally)
where
    R: ListRequest<Row: serde::Serialize, Output = Page<<R as ListRequest>::Row>>
        + Clone
        + std::fmt::Debug,
{
    let matching = match ask(honest, request.clone(), 0).await {
        Ok(matching) => matching,
        Err(error) => {
            assert!(
                matches!(error.kind(), ErrorKind::InvalidRequest | ErrorKind::NoEquivalent),
                "{request:?}: {error}"
            );
            return tally.refused += 1;
        }
    };
    if way > 0 {
        let page = ask(honest, request.clone(), way)
            .await
            .unwrap_or_else(|error| panic!("{request:?}: {error}"));
        assert!(page.iter().eq(matching.iter().take(50)), "{request:?}");
    }
    match ask(bent, request.clone(), way).await {
        Ok(found) => {
            assert!(
                found.is_subset(&matching),
                "{request:?} gave {:?}",
                found.difference(&matching)
            );
            tally.passed += 1;
        }
        Err(error) if error.kind() == ErrorKind::FilterIgnored => tally.caught += 1,
        Err(error) => {
            assert!(
                way == 0 && matches!(error.kind(), ErrorKind::Stalled | ErrorKind::Incomplete),
                "{request:?}: {error}"
            );
            tally.stalled += 1;
        }
    }
}

#[tokio::test(start_paused = true)]
async fn no_row_that_fails_its_filter_arrives_and_an_honest_portal_raises_no_alarm() {
    let (honest, bent) = (filled(Sandbox::builder()), filled(Sandbox::builder().bend_filters()));
    let clients = [honest.1, bent.1];
    let translating = clients.each_ref().map(|client| client.pinned(Api::V2));
    let seed = std::env::var("B24_SEED").map_or(24, |seed| seed.parse().unwrap());
    let (rng, tally) = (&mut Rng::with_seed(seed), &mut Tally::default());
    let (deal, task) = (model::crm::Deal::fields(), model::tasks::Task::fields());
    let (old_deal, item) = (v2::model::crm::Deal::fields(), v2::model::crm::Item::fields());
    while tally.caught + tally.passed + tally.stalled < CALLS {
        let way = rng.u8(..3);
        match rng.u8(..5) {
            list @ (0 | 1) => {
                let filter = filter(
                    rng,
                    true,
                    |rng| condition!(rng, deal: assigned_by_id, updated_time, opened, opportunity),
                );
                let clients = if list == 0 { &clients } else { &translating };
                compare(clients, crm::deal::List::new().filter(|_| filter), way, tally).await;
            }
            2 => {
                let filter = filter(
                    rng,
                    false,
                    |rng| condition!(rng, old_deal: assigned_by_id, date_modify, opened, opportunity),
                );
                compare(
                    &clients,
                    v2::crm::deal::List::new().select(|d| d.id()).filter(|_| filter),
                    way,
                    tally,
                )
                .await;
            }
            3 => {
                let filter = filter(
                    rng,
                    true,
                    |rng| condition!(rng, item: assigned_by_id, updated_time, opened, opportunity),
                );
                compare(
                    &clients,
                    v2::crm::item::List::new(2).select(|i| i.id()).filter(|_| filter),
                    way,
                    tally,
                )
                .await;
            }
            _ => {
                let filter =
                    filter(rng, true, |rng| condition!(rng, task: responsible_id, created));
                compare(&clients, tasks::task::List::new().filter(|_| filter), way, tally).await;
            }
        }
    }
    println!("seed {seed}: {tally:?}");
    assert!(
        tally.caught > CALLS / 2 && tally.passed > CALLS / 20 && tally.refused < CALLS / 5,
        "{tally:?}"
    );
}
