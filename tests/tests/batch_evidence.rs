//! Batches against evidence from outside: real PHP, and replies recorded on portals. `.ci/checks/60-batch` runs it.

use std::{
    fs,
    path::Path,
    process::Command,
    sync::{Arc, Mutex},
};

use b24::{
    Api, Call, Client, ErrorKind, Plan, Retry,
    transport::{Bytes, Sending, Transport},
};
use b24_api::v2;
use fastrand::Rng;
use serde_json::{Map, Value, json};

/// Gives every request the same reply, and keeps the bodies.
#[derive(Clone)]
struct Replay(Bytes, Arc<Mutex<Vec<Value>>>);

impl Replay {
    fn of(reply: &Value) -> (Self, Client) {
        let replay = Self(reply.to_string().into(), Arc::default());
        let builder = Client::builder().webhook("https://portal.example/rest/1/secret/");
        let builder = builder.plan(Plan::self_hosted()).retry(Retry::never());
        (replay.clone(), builder.transport(replay).build().unwrap())
    }
}

impl Transport for Replay {
    fn send(&self, request: http::Request<Bytes>) -> Sending<'_> {
        self.1.lock().unwrap().push(serde_json::from_slice(request.body()).unwrap());
        Box::pin(async { Ok(http::Response::new(self.0.clone().into())) })
    }
}

fn text(random: &mut Rng) -> String {
    const PLAIN: [&str; 22] = [
        "a", "ID", "0", "1", "07", "-1", "_", ">=", "&", "=", "+", "%", "%20", "#", "?", ";", "\"",
        "\\", "я", "😀", "$", "/",
    ];
    const AWKWARD: [&str; 9] = [" ", ".", "[", "]", "\0", "\n", "\t", "$result[c0]", "__Host-"];
    let piece =
        |_| if random.u8(..12) == 0 { random.choice(AWKWARD) } else { random.choice(PLAIN) };
    let length = 4;
    let mut pieces: Vec<_> = (0..length).filter_map(piece).collect();
    pieces.truncate(if random.u8(..40) == 0 { 0 } else { random.usize(1..=length) });
    pieces.concat()
}

fn object(random: &mut Rng, depth: u8) -> Value {
    (0..random.usize(1..4)).map(|_| (text(random), value(random, depth + 1))).collect()
}

fn value(random: &mut Rng, depth: u8) -> Value {
    match random.u8(if depth < 4 { 0..60 } else { 20..60 }) {
        0..10 => object(random, depth),
        10..20 => (0..random.usize(1..4)).map(|_| value(random, depth + 1)).collect(),
        20 => {
            random.choice([json!(null), json!(true), json!(false), json!([]), json!({})]).unwrap()
        }
        21..28 => random.i64(..).into(),
        28..33 => (random.f64() * 10_f64.powi(random.i32(-9..25))).into(),
        _ => text(random).into(),
    }
}

/// A value as PHP holds it: an ordered map, or text. Nothing else can come of a query.
fn as_php(value: &Value) -> Value {
    match value {
        Value::Array(list) => {
            (0..).zip(list).map(|(index, it)| json!([format!("{index}"), as_php(it)])).collect()
        }
        Value::Object(map) => map.iter().map(|(key, it)| json!([key, as_php(it)])).collect(),
        Value::Number(number) => number.to_string().into(),
        other => other.clone(),
    }
}

#[tokio::test]
async fn php_reads_every_command_as_it_was_given() {
    const PARSE: &str = r#"
        function pairs(array|string $value): array|string {
            return is_string($value) ? $value
                : array_map(fn(int|string $key): array => ["$key", pairs($value[$key])], array_keys($value));
        }
        foreach (file($argv[1], FILE_IGNORE_NEW_LINES) as $command) {
            parse_str(parse_url($command, PHP_URL_QUERY), $params);
            echo json_encode(pairs($params), JSON_THROW_ON_ERROR | JSON_UNESCAPED_UNICODE | JSON_UNESCAPED_SLASHES), "\n";
        }"#;
    let mut random = Rng::with_seed(6);
    let mut cases = Vec::from_iter((0..5000).map(|_| object(&mut random, 0)));
    let nested = |depth| json!({ "a": (0..depth).fold(json!("x"), |inner, _| json!([inner])) });
    cases.extend(
        (30..=66).map(nested).chain([1000, 1001].map(|count| json!({ "a": vec![1; count] }))),
    );

    let (replay, client) = Replay::of(&json!({ "result": { "result": { "c0": 1, "c1": 1 } } }));
    let (mut commands, mut batched) = (String::new(), Vec::new());
    for params in &cases {
        let mut batch = client.batch();
        batch.add(Call::new(Api::V2, "acme.first", json!({})));
        batch.add(Call::new(Api::V2, "acme.echo", params));
        batch.send().await.check().unwrap();
        let body = replay.1.lock().unwrap().pop().unwrap();
        match body["cmd"]["c1"].as_str() {
            Some(command) => drop((commands += &format!("{command}\n"), batched.push(params))),
            None => assert_eq!(&body, params),
        }
    }
    println!("{} of {} structures were batched", batched.len(), cases.len());
    assert!(batched.len() > cases.len() / 3 && batched.len() < cases.len());

    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, commands).unwrap();
    let php = Command::new("php")
        .args(["-n", "-r", PARSE])
        .arg(file.path())
        .output()
        .expect("php is installed");
    let parsed = String::from_utf8(php.stdout).unwrap();
    assert_eq!(
        parsed.lines().count(),
        batched.len(),
        "{}",
        parsed.lines().last().unwrap_or_default()
    );
    for (line, params) in parsed.lines().zip(batched) {
        assert_eq!(line, as_php(params).to_string(), "{params}");
    }
}

/// A client that gets the recorded reply, with the recorded names of commands changed to ours.
fn recorded(name: &str, commands: &[&str]) -> Client {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/exchanges/recorded");
    let file = fs::read(folder.join(format!("batch-{name}.json"))).expect("the recorded replies");
    let mut body = serde_json::from_slice::<Value>(&file).unwrap()["body"].take();
    for map in body["result"].as_object_mut().unwrap().values_mut().filter_map(Value::as_object_mut)
    {
        let ours = |key: String| format!("c{}", commands.iter().position(|it| *it == key).unwrap());
        *map = std::mem::take(map)
            .into_iter()
            .map(|(key, value)| (ours(key), value))
            .collect::<Map<_, _>>();
    }
    Replay::of(&body).1
}

/// The value of `request`, which is sent twice since a lone command needs no batch.
async fn first_of<R: b24::Request + Clone>(client: &Client, request: R) -> b24::Reply<R::Output> {
    let mut batch = client.batch();
    let (first, unanswered) = (batch.add(request.clone()), batch.add(request).index());
    let mut results = batch.send().await;
    assert!(results.errors().all(|(index, error)| index >= unanswered && error.kind() == ErrorKind::UnexpectedReply));
    results.take_detailed(first).unwrap()
}

#[tokio::test]
async fn recorded_replies_decode() {
    let add = v2::crm::contact::Add::new(v2::crm::contact::AddFields::new().name("A"));
    let added = first_of(&recorded("crm-contact-add", &["order0000000000"]), add).await;
    assert!(added.value > 0 && added.time.unwrap().operating_reset_at.is_some());

    let lead =
        first_of(&recorded("crm-lead-get", &["order0", "order1"]), v2::crm::lead::Get::new(1))
            .await;
    assert!(lead.value.id.is_some() && lead.value.opportunity.is_some());

    let empty = first_of(
        &recorded("crm-lead-list-empty", &["order0000000000"]),
        v2::crm::lead::List::new(),
    )
    .await;
    assert_eq!((empty.value.len(), empty.total, empty.next), (0, Some(0), None));

    let page =
        first_of(&recorded("crm-lead-list-pages", &["cmd0", "cmd1"]), v2::crm::lead::List::new())
            .await;
    assert!(page.value.len() == 3 && page.next.is_some() && page.total > page.next);

    let stages = Call::new(Api::V2, "crm.dealcategory.stage.list", json!({ "id": 0 }));
    let stages = first_of(&recorded("crm-dealcategory-stage-list-as-array", &[]), stages).await;
    assert!(stages.value[2]["STATUS_ID"].is_string());

    let mut batch = recorded("crm-lead-get-mixed-errors", &["0", "1", "35943"]).batch();
    let leads = [0, 1, 35943].map(|id| batch.add(v2::crm::lead::Get::new(id)));
    let mut results = batch.send().await;
    let outcomes =
        leads.map(|lead| results.take(lead).map(|lead| lead.id).map_err(|error| error.kind()));
    assert_eq!(outcomes, [Err(ErrorKind::Other), Err(ErrorKind::NotFound), Ok(Some(35943))]);
}
