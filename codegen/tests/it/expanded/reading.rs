use serde_json::json;

use b24_codegen::document::{read, read_from};

const CLEAN: &str = r#"{"openapi": "3.0.0", "info": {"title": "Склад 😀"}, "paths": {}}"#;

#[track_caller]
fn refusal(bytes: impl AsRef<[u8]>) -> String {
    let message = read(bytes.as_ref(), "saved.json").unwrap_err().to_string();
    assert!(message.starts_with("saved.json: "), "{message}");
    message
}

#[test]
fn every_way_of_saving_gives_the_same_value() {
    let clean = read(CLEAN.as_bytes(), "clean").unwrap();
    let marked = format!("\u{feff}{CLEAN}");
    let mut files = vec![
        marked.clone().into_bytes(),
        format!("```json\n// from the portal\n{CLEAN}\n```\n").into_bytes(),
        format!("{clean:#}\n").replace('\n', "\r\n").into_bytes(),
        format!(r#"{{"result": {CLEAN}, "time": {{}}}}"#).into_bytes(),
        format!("\n\n{CLEAN}\n\u{1a}").into_bytes(),
        "---\r\nopenapi: 3.0.0\r\ninfo:\r\n  <<: {title: Склад 😀}\r\npaths: {}\r\n".into(),
        "{openapi: 3.0.0, info: {title: Склад 😀}, paths: {}}".into(),
    ];
    for text in [CLEAN, &marked] {
        files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        files.push(text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect());
        files.push(text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect());
    }
    for (index, file) in files.iter().enumerate() {
        assert_eq!(read(file, "variant").unwrap(), clean, "variant {index}");
    }
}

#[test]
fn a_yaml_status_code_is_a_key_like_any_other() {
    assert_eq!(read(b"paths: {200: ok}", "x").unwrap(), json!({ "paths": { "200": "ok" } }));
}

#[test]
fn the_wrong_file_is_named_for_what_it_is() {
    let cases: [(&[u8], &str); 15] = [
        (b" \r\n", "empty"),
        (b"<!DOCTYPE html><form>", "HTML page"),
        (b"HTTP/1.1 200 OK\r\n\r\n{}", "HTTP headers"),
        (b"\x1f\x8b\x08", "gzip"),
        (&CLEAN.as_bytes()[..20], "cut off"),
        (&CLEAN.as_bytes()[..41], "cut off"),
        (b"openapi: 3.0.0\ninfo: {}\n", "cut off"),
        (
            b"{\n\"title\": \"\xd1\xea\xeb\xe0\xe4\"}",
            "line 2 has the byte 0xd1, which is not UTF-8",
        ),
        (br#"{"swagger": "2.0", "paths": {}}"#, "Swagger 2"),
        (
            br#"{"error": "NO_AUTH_FOUND", "error_description": "No."}"#,
            "error reply (NO_AUTH_FOUND: No.)",
        ),
        (br#"{"error": {"code": "DENIED", "message": "No."}}"#, "error reply (DENIED: No.)"),
        (br#"{"b24Snapshot": 2}"#, "update b24gen"),
        (b"{\"paths\": {\"/a.\nb\": {}}}", "console wrapped"),
        (b"paths:\n\t/a: {}", "line 2 is indented with a tab"),
        (b"just words", "not an OpenAPI document"),
    ];
    for (bytes, cause) in cases {
        let message = refusal(bytes);
        assert!(message.contains(cause), "{message} should say {cause}");
    }
}

#[test]
fn an_endless_stream_is_refused_at_the_size_limit() {
    let message = read_from(std::io::repeat(b' '), "stdin").unwrap_err().to_string();
    assert!(message.contains("64 MiB"), "{message}");
}

#[test]
fn deep_nesting_is_refused() {
    for text in ["[".repeat(500_000), format!("a: {}", "[".repeat(500_000)), "- ".repeat(5_000)] {
        assert!(refusal(text).contains("128 levels"));
    }
}

#[test]
fn aliases_that_multiply_are_refused() {
    let levels = (1..30).map(|n| format!("a{n}: &a{n} [*a{0}, *a{0}, *a{0}]\n", n - 1));
    assert!(refusal(format!("a0: &a0 [x]\n{}", levels.collect::<String>())).contains("aliases"));
    let wide = format!("a: &a {}\nb: [{}]", "x".repeat(100_000), "*a, ".repeat(10_000));
    assert!(refusal(wide).contains("aliases"));
}
