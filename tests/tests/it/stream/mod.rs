//! Streams against the sandbox.

mod checkpoints;
mod misbehaving;
mod properties;
mod requests;
mod styles;

use b24::{Client, Error, Rows};
use b24_api::{crm, tasks, v2};
use b24_sandbox::{Builder, Sandbox, json};
use futures_util::{Stream, StreamExt};

fn portal(builder: Builder) -> (Sandbox, Client) {
    let portal = builder.build().unwrap();
    let client = b24_tests::in_process(&portal).build().unwrap();
    (portal, client)
}

fn fill(portal: &Sandbox, entity: &str, ids: impl IntoIterator<Item = i64>) {
    for id in ids {
        portal.insert(
            entity,
            json!({ "id": id, "position": 1, "title": format!("group {}", id % 7) }),
        );
    }
}

/// The ids that came, and the error that ended them.
async fn drain(
    mut rows: impl Stream<Item = b24::Result<i64>> + Unpin,
) -> (Vec<i64>, Option<Error>) {
    let mut ids = Vec::new();
    while let Some(row) = rows.next().await {
        match row {
            Ok(id) => ids.push(id),
            Err(error) => return (ids, Some(error)),
        }
    }
    (ids, None)
}

fn id_of(row: &str) -> i64 {
    let row: serde_json::Value = serde_json::from_str(row).unwrap();
    let id = row.get("id").or(row.get("ID")).unwrap_or_else(|| panic!("no id in {row}"));
    id.to_string().trim_matches('"').parse().unwrap()
}

async fn outcome<T>(rows: Rows<T>) -> (Vec<i64>, Option<Error>) {
    drain(rows.raw().map(|row| row.map(|row| id_of(&row)))).await
}

async fn ids<T>(rows: Rows<T>) -> Vec<i64> {
    let (ids, error) = outcome(rows).await;
    assert!(error.is_none(), "after {} rows: {error:?}", ids.len());
    ids
}

/// The ways in which a list with a key is walked.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Route {
    /// `crm.deal.list`, whose chain starts over past the end.
    Classic,
    /// `crm.item.list`, whose chain fails past the end.
    Items,
    /// The classic `tasks.task.list`, which takes `ID` and returns `id`.
    ClassicTasks,
    /// 3.0, silently capped at 50 rows.
    Capped,
    /// 3.0 with pages of 1,000.
    Wide,
    /// A 3.0 request on a portal without 3.0.
    Translated,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Sort {
    Up,
    Down,
    Title,
}

impl Route {
    const ALL: [Self; 6] = [
        Self::Classic,
        Self::Items,
        Self::ClassicTasks,
        Self::Capped,
        Self::Wide,
        Self::Translated,
    ];

    fn builder(self) -> Builder {
        match self {
            Self::Capped => Sandbox::builder().page_cap(50),
            Self::Translated => Sandbox::builder().without_v3(),
            _ => Sandbox::builder(),
        }
    }

    fn entity(self) -> &'static str {
        if matches!(self, Self::ClassicTasks | Self::Translated) {
            "tasks.task"
        } else {
            "crm.deal"
        }
    }

    fn stream(self, client: &Client, sort: Sort) -> Rows<String> {
        macro_rules! sorted {
            ($list:expr) => {{
                let list = $list.select(|row| row.id());
                let list = match sort {
                    Sort::Up => list,
                    Sort::Down => list.order(|row| row.id().desc()),
                    Sort::Title => list.order(|row| row.title().asc()),
                };
                client.stream(list).raw()
            }};
        }
        match self {
            Self::Classic => sorted!(v2::crm::deal::List::new()),
            Self::Items => sorted!(v2::crm::item::List::new(2)),
            Self::ClassicTasks => sorted!(v2::tasks::task::List::new()),
            Self::Capped | Self::Wide => sorted!(crm::deal::List::new()),
            Self::Translated => sorted!(tasks::task::List::new()),
        }
    }
}

impl Sort {
    fn apply(self, ids: impl IntoIterator<Item = i64>) -> Vec<i64> {
        let mut ids = Vec::from_iter(ids);
        ids.sort_by_key(|&id| match self {
            Self::Up => (0, id),
            Self::Down => (0, -id),
            Self::Title => (id % 7, id),
        });
        ids
    }
}
