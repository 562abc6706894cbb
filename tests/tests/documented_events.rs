//! Every event payload of the official documentation parses, with no value lost.

use b24::events::{EventKind, UnverifiedEvent, parse_form};
use b24_tests::form_of;
use serde_json::{Value, json};

#[test]
fn documented_payloads_parse() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../shared/exchanges/events.jsonl");
    let lines = std::fs::read_to_string(path).expect(path);
    let (mut parsed, mut typed) = (0, 0);
    for line in lines.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
        let payload = match &line["payload"] {
            Value::Null => continue,
            data if line["data_only"] == true => {
                json!({"event": line["event"], "data": data, "auth": {"member_id": "m", "application_token": "t"}})
            }
            whole => whole.clone(),
        };
        let body = form_of(&payload);
        assert_eq!(form_of(&parse_form(body.as_bytes()).unwrap()), body, "{}", line["event"]);
        let event = UnverifiedEvent::parse(body.as_bytes()).unwrap();
        parsed += 1;
        // One documented event has no token, and so can never be verified.
        if let Some(token) = payload["auth"]["application_token"].as_str() {
            typed += usize::from(event.verify(token).unwrap().kind() != EventKind::Other);
        }
    }
    println!("{parsed} payloads parse, {typed} of them into a typed kind");
    assert!(parsed >= 168 && typed >= 24);
}
