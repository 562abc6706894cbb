use b24::{
    Client, Error, ErrorKind, Retry,
    transport::{Body, Bytes, Reqwest, Sending, Transport, http},
};

use super::{RESULT, Server, gzip, read, response, write};

const WARNING: &str = "<br />\n<b>Warning</b>:  Undefined array key &quot;ID&quot; in <b>/local/init.php</b> on line <b>12</b><br />\n";
const QUOTE: &str = r#"Warning: Undefined array key "ID" in /local/init.php on line 12"#;

async fn outcome_of(reply: Vec<u8>) -> Result<serde_json::Value, Error> {
    let builder = Server::always(reply).await.builder("http");
    builder.retry(Retry::never()).max_reply_size(100_000).build().unwrap().send(write()).await
}

#[tokio::test]
async fn gzip_is_asked_for_and_read() {
    let server = Server::always(response("200 OK\r\ncontent-encoding: gzip", gzip(RESULT))).await;
    assert_eq!(server.builder("http").build().unwrap().send(read()).await.unwrap(), 7);
    assert!(server.seen.all()[0].contains("accept-encoding: gzip\r\n"));

    let two_members = [gzip(&RESULT[..4]), gzip(&RESULT[4..])].concat();
    for (head, body) in [
        ("200 OK", gzip(RESULT)),
        ("200 OK", [&b"\xef\xbb\xbf\n"[..], &gzip(RESULT)].concat()),
        ("200 OK\r\ncontent-encoding: gzip", RESULT.into()),
        ("200 OK\r\ncontent-encoding: gzip", two_members),
        ("200 OK", format!("\n\u{feff} \u{feff}{RESULT}\u{feff}\n").into()),
    ] {
        assert_eq!(outcome_of(response(head, body)).await.unwrap(), 7);
    }
}

#[tokio::test]
async fn the_size_limit_is_on_the_inflated_bytes() {
    let bomb = gzip(format!("{RESULT}{}", " ".repeat(1_000_000)));
    assert!(bomb.len() < 100_000);
    let error = outcome_of(response("200 OK\r\ncontent-encoding: gzip", bomb)).await.unwrap_err();
    assert_eq!((error.kind(), error.may_have_run()), (ErrorKind::TooLarge, true));
}

#[tokio::test]
async fn each_unreadable_body_is_named_for_what_it_is() {
    let plain = "\nDeprecated: f(): {x} is old in /a.php on line 3\n";
    let cases: [(Vec<u8>, &str); 11] = [
        (format!("{WARNING}{RESULT}").into(), QUOTE),
        (format!("\u{feff}{WARNING}{WARNING}{RESULT}").into(), "a PHP warning"),
        (format!("{RESULT}{WARNING}").into(), QUOTE),
        ([WARNING.as_bytes(), &gzip(RESULT)].concat(), QUOTE),
        (format!("{plain}{RESULT}").into(), "Deprecated: f(): {x} is old in /a.php on line 3"),
        (WARNING.replace("Warning", "Fatal error").into(), "Fatal error: Undefined array key"),
        (format!("int(5)\n{RESULT}").into(), r#"stray output of PHP before the JSON: "int(5)""#),
        (b"{\"result\":\"\xd1\xf7\xb8\xf2\"}".to_vec(), "windows-1251"),
        (gzip(RESULT)[..20].to_vec(), "gzip data is cut off"),
        (r#"{"result":{"a":{"error":"x"}"#.into(), "JSON that is cut off"),
        (
            r#"<html><title>Blocked</title><script>{"error":"x"}</script>"#.into(),
            "titled \"Blocked\"",
        ),
    ];
    for (body, words) in cases {
        let error = outcome_of(response("200 OK", body)).await.unwrap_err();
        assert_eq!(
            (error.kind(), error.may_have_run()),
            (ErrorKind::UnexpectedReply, true),
            "{error}"
        );
        assert!(error.message().contains(words), "{error}");
    }
}

#[tokio::test]
async fn a_refusal_keeps_its_kind_in_such_a_body() {
    for (body, words) in [
        (format!(r#"{WARNING}{{"error":"expired_token"}}"#).into_bytes(), QUOTE),
        (
            b"{\"error\":\"expired_token\",\"error_description\":\"\xd1\xf7\"}".to_vec(),
            "windows-1251",
        ),
    ] {
        let error = outcome_of(response("200 OK", body)).await.unwrap_err();
        assert_eq!((error.kind(), error.may_have_run()), (ErrorKind::Unauthorized, false));
        assert!(error.message().contains(words), "{error}");
    }
}

#[tokio::test]
async fn a_custom_transport_can_stream_a_body_that_never_ends() {
    struct Endless;
    impl Transport for Endless {
        fn send(&self, _: http::Request<Bytes>) -> Sending<'_> {
            let pieces = futures_util::stream::repeat(Ok::<_, String>(Bytes::from("abc")));
            Box::pin(async { Ok(http::Response::new(Body::from_stream(pieces))) })
        }
    }
    let builder = Client::builder().webhook("https://a.example/rest/1/secret/").transport(Endless);
    let client = builder.max_reply_size(1000).build().unwrap();
    assert_eq!(client.send(read()).await.unwrap_err().kind(), ErrorKind::TooLarge);
    assert_eq!(client.download("/file").await.unwrap().chunk().await.unwrap().unwrap(), "abc");
}

#[tokio::test]
async fn the_reqwest_transport_reads_a_reply_and_follows_no_redirect() {
    let server = Server::answering(|head| match head.contains("profile") {
        true => response("200 OK\r\ncontent-encoding: gzip", gzip(RESULT)),
        false => response("303 See Other\r\nlocation: /profile", ""),
    });
    let transport = Reqwest::new(reqwest::Client::builder().no_proxy()).unwrap();
    let client = server.await.builder("http").transport(transport).build().unwrap();
    assert_eq!(client.send(read()).await.unwrap(), 7);
    assert_eq!(client.send(write()).await.unwrap_err().status(), Some(303));
}
