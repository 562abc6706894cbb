//! The same random calls on two portals with the same records, of which one has no 3.0.

use b24::{Api, Client, ErrorKind};
use b24_sandbox::{Sandbox, json};
use fastrand::Rng;
use serde_json::Value;

use super::{
    connect, described,
    generator::Generator,
    subjects::{self, Subject},
};

const RECORDS: usize = 125;
const CALLS: usize = 250;

#[derive(Debug, Default)]
struct Tally {
    /// 3.0 and the classic API gave equal results.
    equal: usize,
    /// Of those, the lists that had rows.
    with_rows: usize,
    /// Both failed, with the same kind of error.
    failed_alike: usize,
    /// 3.0 cannot do it, so the classic API answered on both portals.
    classic_on_both: usize,
    refused: usize,
    differences: Vec<String>,
}

impl Tally {
    /// Notes the first row that differs, since two whole pages are too long to read.
    fn check(&mut self, expected: &Value, found: &Value, context: &str) {
        let rows = |value: &Value| value.as_array().cloned().unwrap_or_else(|| vec![value.clone()]);
        let (expected, found) = (rows(expected), rows(found));
        let differs = |row: &usize| expected.get(*row) != found.get(*row);
        if let Some(row) = (0..expected.len().max(found.len())).find(differs) {
            let (expected, found) = (json!(expected.get(row)), json!(found.get(row)));
            self.differences.push(format!("{context}\n3.0:     {expected}\nclassic: {found}"));
        }
    }
}

struct Pair {
    new: (Sandbox, Client),
    old: (Sandbox, Client),
}

impl Pair {
    async fn holding(generator: &mut Generator<'_>) -> Self {
        let start = |portal: b24_sandbox::Builder| {
            let connection = connect(portal.starts_at("2027-01-05T10:00:00Z".parse().unwrap()));
            subjects::install(&connection.0);
            connection
        };
        let pair = Self { new: start(Sandbox::builder()), old: start(Sandbox::builder()) };
        let add = format!("{}.add", generator.subject.entity);
        for _ in 0..RECORDS {
            let call = described(&add, json!({ "fields": generator.record() }));
            for (_, client) in [&pair.new, &pair.old] {
                client.pinned(Api::V3).send(call.clone()).await.unwrap();
            }
        }
        pair.old.0.set_v3(false);
        pair
    }

    async fn compare(&self, subject: &Subject, verb: &str, params: &Value, tally: &mut Tally) {
        let call = described(&format!("{}.{verb}", subject.entity), params.clone());
        self.old.0.clear_log();
        let old = self.old.1.send(call.clone()).await;
        if old.as_ref().is_err_and(|error| error.kind() == ErrorKind::NoEquivalent) {
            assert_eq!(
                self.old.0.counts().commands,
                self.old.0.runs("crm.item.fields"),
                "{call:?}"
            );
            tally.refused += 1;
            return;
        }
        match (self.new.1.send_detailed(call.clone()).await, old) {
            (Ok(new), Ok(old)) => {
                let (expected, mut found) = (typed(subject, new.value), typed(subject, old));
                if verb == "add" {
                    found = with_what_only_3_0_has(found, &expected);
                }
                tally.check(&expected, &found, &format!("{call:?}"));
                let is_native = new.api == Api::V3;
                tally.equal += usize::from(is_native);
                tally.with_rows += usize::from(is_native && expected.get(0).is_some());
                tally.classic_on_both += usize::from(!is_native);
            }
            (Err(new), Err(old)) if new.kind() == old.kind() => {
                use ErrorKind::{AccessDenied, NotFound, Validation};
                assert!(matches!(new.kind(), AccessDenied | NotFound | Validation), "{new}");
                tally.failed_alike += 1;
            }
            (new, old) => tally.differences.push(format!(
                "{call:?}\n3.0: {:?}\nclassic: {:?}",
                new.err(),
                old.err()
            )),
        }
    }

    /// Whether the writes have left the two portals alike, as 3.0 sees them.
    async fn compare_records(&self, subject: &Subject, tally: &mut Tally) {
        self.old.0.set_v3(true);
        let keys: Vec<_> = subject.fields.iter().map(|field| field.key).collect();
        let list = described(&format!("{}.list", subject.entity), json!({ "select": keys }));
        let mut tables = Vec::new();
        for (_, client) in [&self.new, &self.old] {
            let rows: Vec<Value> =
                client.pinned(Api::V3).stream(list.clone()).try_collect().await.unwrap();
            tables.push(Value::from(rows));
        }
        tally.check(&tables[0], &tables[1], subject.entity);
    }
}

/// The caller's value in `result`, as its Rust type has it.
fn typed(subject: &Subject, result: Value) -> Value {
    let mut value = match (result.get("items"), result.get("item")) {
        (Some(Value::Array(rows)), _) => rows.iter().map(subject.typed).collect(),
        (_, Some(row)) => (subject.typed)(row),
        _ => result,
    };
    drop_labels(&mut value);
    value
}

/// The classic API does not give the names of a multifield's value types.
fn drop_labels(value: &mut Value) {
    match value {
        Value::Object(members) => {
            members.shift_remove("valueType");
            members.values_mut().for_each(drop_labels);
        }
        Value::Array(members) => members.iter_mut().for_each(drop_labels),
        _ => {}
    }
}

/// A new task comes with every default field, and the classic API lacks some. Those it has must not be lost.
fn with_what_only_3_0_has(mut found: Value, expected: &Value) -> Value {
    for (key, value) in expected.as_object().into_iter().flatten() {
        if found.get(key).is_none()
            && !["id", "title", "status", "deadline"].contains(&key.as_str())
        {
            found[key] = value.clone();
        }
    }
    found
}

#[tokio::test(start_paused = true)]
async fn random_calls_give_equal_results_or_a_refusal() {
    let seed = std::env::var("B24_SEED").map_or(24, |seed| seed.parse().unwrap());
    let (mut rng, mut tally) = (Rng::with_seed(seed), Tally::default());
    let subjects = subjects::all();
    for subject in &subjects {
        let mut generator = Generator { rng: rng.fork(), subject };
        let pair = Pair::holding(&mut generator).await;
        for _ in 0..CALLS {
            let (verb, params) = generator.call();
            pair.compare(subject, verb, &params, &mut tally).await;
        }
        pair.compare_records(subject, &mut tally).await;
    }
    assert!(tally.differences.is_empty(), "seed {seed}:\n{}", tally.differences.join("\n\n"));
    let calls = subjects.len() * CALLS;
    println!("seed {seed}, {calls} calls: {tally:?}");
    assert!(tally.refused < calls / 8 && tally.equal > calls * 2 / 3, "{tally:?}");
    assert!(tally.with_rows > calls / 6 && tally.failed_alike > 0, "{tally:?}");
}
