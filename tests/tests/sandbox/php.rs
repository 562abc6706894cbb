//! The sandbox reads a query string as real PHP does.

use std::process::Command;

use b24_sandbox::{Api, Sandbox, http, json};
use serde_json::Value;

const PIECES: [&str; 16] =
    ["a", "b", "0", "1", "01", "[", "]", "[]", "[a]", "[0]", "[1]", ".", "+", "%5B", "%D1%8F", "="];

const PARSE_EACH_LINE: &str = r#"foreach (file($argv[1], FILE_IGNORE_NEW_LINES) as $line) {
    parse_str($line, $parsed);
    echo json_encode((object) $parsed), "\n";
}"#;

fn random_query(rng: &mut fastrand::Rng) -> String {
    let mut variable = |value| {
        let name: String =
            (0..rng.usize(1..6)).map(|_| PIECES[rng.usize(..PIECES.len())]).collect();
        format!("{name}={value}")
    };
    (0..5).map(&mut variable).collect::<Vec<_>>().join("&")
}

#[tokio::test]
async fn random_queries_parse_as_in_php() {
    let mut rng = fastrand::Rng::with_seed(24);
    let queries: Vec<_> = (0..5000).map(|_| random_query(&mut rng)).collect();
    let input = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&input, queries.join("\n")).unwrap();
    let php = Command::new("php").args(["-r", PARSE_EACH_LINE]).arg(input.path()).output().unwrap();
    let parsed = String::from_utf8(php.stdout).unwrap();
    assert_eq!(parsed.lines().count(), queries.len());

    let portal = Sandbox::builder().build().unwrap();
    portal.register(Api::Classic, "echo", |_, call| Ok(json!(call.params().to_string())));
    for (query, expected) in queries.iter().zip(parsed.lines()) {
        let request = http::Request::post(portal.webhook_url() + "echo")
            .header("content-type", "application/x-www-form-urlencoded")
            .body(query.clone().into());
        let reply = portal.handle(request.unwrap()).await.unwrap();
        let reply: Value = serde_json::from_slice(reply.body()).unwrap();
        let expected: Value = serde_json::from_str(expected).unwrap();
        assert_eq!(reply["result"], expected.to_string(), "{query}");
    }
}
