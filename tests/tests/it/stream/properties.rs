//! Whatever the size, the order, the other users and the faults: all the rows, or an error.

use std::{
    collections::HashSet,
    sync::{Arc, Mutex},
    time::Duration,
};

use b24::{ErrorKind, Retry};
use b24_sandbox::{Fault, Refusal, Sandbox};
use fastrand::Rng;

use super::{Route, Sort, fill, id_of, ids, outcome, portal};

const SORTS: [Sort; 3] = [Sort::Up, Sort::Down, Sort::Title];

fn some_ids(random: &mut Rng, rows: usize) -> Vec<i64> {
    let gap = *random.choice(&[1, 3, 1000]).unwrap();
    (0..rows as i64).map(|index| index * gap + random.i64(1..=gap)).collect()
}

async fn walk_sizes(routes: &[Route], sorts: &[Sort], sizes: impl Iterator<Item = usize> + Clone) {
    for &route in routes {
        let (portal, client) = portal(route.builder());
        let all = some_ids(&mut Rng::with_seed(route as u64), sizes.clone().last().unwrap());
        let mut stored = 0;
        for size in sizes.clone() {
            fill(&portal, route.entity(), all[stored..size].iter().copied());
            stored = size;
            for &sort in sorts {
                let expected = sort.apply(all[..size].iter().copied());
                assert!(
                    ids(route.stream(&client, sort)).await == expected,
                    "{route:?} {sort:?} {size}"
                );
            }
        }
    }
}

fn around<const N: usize>(edges: [usize; N]) -> impl Iterator<Item = usize> + Clone {
    edges.into_iter().flat_map(|edge| edge - 1..=edge + 1)
}

#[tokio::test(start_paused = true)]
async fn sizes_around_the_edges_of_pages() {
    walk_sizes(&Route::ALL, &SORTS, around([1, 50, 98, 101, 149, 246, 250])).await;
}

#[tokio::test(start_paused = true)]
async fn sizes_around_the_edges_of_requests() {
    let directions = [Sort::Up, Sort::Down];
    walk_sizes(&[Route::Classic], &directions, around([2500, 2550])).await;
    walk_sizes(&[Route::Capped], &directions, around([2501])).await;
    walk_sizes(&[Route::Wide], &SORTS, around([1000, 1999, 3998])).await;
}

/// Before some commands, deletes a row or adds one. Returns the ids that were deleted.
fn churn(
    portal: &Sandbox,
    entity: &'static str,
    all: &[i64],
    seed: u64,
) -> Arc<Mutex<HashSet<i64>>> {
    let deleted = Arc::<Mutex<HashSet<i64>>>::default();
    let (log, all, random) = (deleted.clone(), all.to_vec(), Mutex::new(Rng::with_seed(seed)));
    portal.before_command(move |portal, _| {
        let mut random = random.lock().unwrap();
        let id = *random.choice(&all).unwrap();
        match random.u8(..6) {
            0 | 1 => drop((portal.remove(entity, id), log.lock().unwrap().insert(id))),
            2 if portal.row(entity, id + 1).is_none() && !all.contains(&(id + 1)) => {
                fill(portal, entity, [id + 1]);
            }
            _ => {}
        }
    });
    deleted
}

#[tokio::test(start_paused = true)]
async fn no_surviving_row_is_skipped_or_repeated_while_others_come_and_go() {
    for seed in 0..72 {
        let mut random = Rng::with_seed(seed);
        let (route, sort) = (Route::ALL[seed as usize % 6], SORTS[seed as usize / 6 % 3]);
        let (portal, client) = portal(route.builder());
        let rows = if route == Route::Wide { 2100 } else { random.usize(100..500) };
        let all = some_ids(&mut random, rows);
        fill(&portal, route.entity(), all.iter().copied());
        let deleted = churn(&portal, route.entity(), &all, seed);
        let (came, error) = outcome(route.stream(&client, sort)).await;

        let case = format!("seed {seed}, {route:?} {sort:?}");
        assert_eq!(came.iter().collect::<HashSet<_>>().len(), came.len(), "{case}");
        let old = Vec::from_iter(came.iter().copied().filter(|id| all.binary_search(id).is_ok()));
        assert!(old == sort.apply(old.clone()), "{case}");
        if let Some(error) = error {
            assert_eq!((sort, error.kind()), (Sort::Title, ErrorKind::Incomplete), "{case}");
            continue;
        }
        let (came, deleted): (HashSet<_>, _) =
            (came.into_iter().collect(), deleted.lock().unwrap());
        let missed: Vec<_> =
            all.iter().filter(|id| !came.contains(id) && !deleted.contains(id)).collect();
        assert_eq!(missed, [&0; 0], "{case}");
    }
}

#[tokio::test(start_paused = true)]
async fn a_failure_is_an_error_and_its_checkpoint_gives_the_rest() {
    let mut failures = 0;
    for seed in 0..72 {
        let mut random = Rng::with_seed(seed);
        let (route, sort) = (Route::ALL[seed as usize % 6], SORTS[seed as usize / 6 % 3]);
        let (portal, client) = portal(route.builder().seed(seed));
        let client = if seed % 4 == 0 { client } else { client.with_retry(Retry::never()) };
        let rows = random.usize(100..400);
        let all = sort.apply(some_ids(&mut random, rows));
        fill(&portal, route.entity(), all.iter().copied());
        let cut_off = Fault::Reply(200, r#"{"result":{"items":[{"id":1}"#.into());
        for fault in [
            Fault::DropAfter,
            Fault::HtmlAfter(504),
            Fault::RateLimit,
            Fault::OperatingLimit,
            cut_off,
        ] {
            portal.fail_randomly(0.1, fault);
        }
        let chance = Mutex::new(random);
        portal.before_command(move |portal, call| {
            if chance.lock().unwrap().u8(..12) == 0 {
                portal
                    .refuse_next(call.method(), Refusal::new(500, "INTERNAL_SERVER_ERROR", "Oops"));
            }
        });

        let (mut came, mut rows) = (Vec::new(), route.stream(&client, sort));
        while let Some(row) = rows.next().await {
            match row {
                Ok(row) => came.push(id_of(&row)),
                Err(error) => {
                    assert!(failures < 5000, "seed {seed}: {error}");
                    tokio::time::sleep(Duration::from_secs(600)).await;
                    assert!(rows.next().await.is_none());
                    rows = route.stream(&client, sort).resume(&rows.checkpoint()).unwrap();
                    failures += 1;
                }
            }
        }
        assert!(came == all, "seed {seed}, {route:?} {sort:?}");
    }
    assert!(failures > 30, "only {failures} walks failed");
}
