use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::Arc;

use b24_sandbox::{Error, Fault, Sandbox, json};
use rustls::pki_types::CertificateDer;
use rustls::pki_types::pem::PemObject;

use crate::wire::CLASSIC;

fn connect(portal: &Sandbox) -> TcpStream {
    TcpStream::connect(portal.origin().split_once("://").unwrap().1).unwrap()
}

fn get(mut stream: impl Read + Write, path: &str) -> String {
    write!(stream, "GET {path} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n").unwrap();
    let mut reply = String::new();
    stream.read_to_string(&mut reply).unwrap();
    reply
}

#[test]
fn it_serves_drops_connections_and_stops() {
    let portal = Sandbox::start();
    portal.fail_next(Fault::DropBefore);
    assert_eq!(get(connect(&portal), &format!("{CLASSIC}profile")), "");
    assert!(get(connect(&portal), &format!("{CLASSIC}profile")).contains(r#""NAME":"Ada""#));

    let mut open = connect(&portal);
    let port = open.peer_addr().unwrap().port();
    assert!(matches!(Sandbox::builder().port(port).start(), Err(Error::Listen(_))));
    drop(portal);
    assert_eq!(open.read(&mut [0]).unwrap_or(0), 0);
}

#[tokio::test]
async fn it_starts_and_stops_inside_a_runtime_and_speaks_tls() {
    let portal = Sandbox::builder().tls().start().unwrap();
    let mut roots = rustls::RootCertStore::empty();
    roots
        .add(CertificateDer::from_pem_slice(portal.ca_pem().unwrap().as_bytes()).unwrap())
        .unwrap();
    let provider = Arc::new(b24_tls::provider());
    let config = rustls::ClientConfig::builder_with_provider(provider)
        .with_safe_default_protocol_versions()
        .unwrap()
        .with_root_certificates(roots)
        .with_no_client_auth();
    let session =
        rustls::ClientConnection::new(Arc::new(config), "127.0.0.1".try_into().unwrap()).unwrap();
    let reply =
        get(rustls::StreamOwned::new(session, connect(&portal)), &format!("{CLASSIC}scope"));
    assert!(
        reply.starts_with("HTTP/1.1 200") && portal.webhook_url().starts_with("https://"),
        "{reply}"
    );
}

#[test]
fn an_event_is_posted_to_a_loopback_handler() {
    let (portal, handler) = (Sandbox::start(), TcpListener::bind("127.0.0.1:0").unwrap());
    let token = portal.issue_tokens()["access_token"].as_str().unwrap().to_owned();
    let bind = format!(
        "/rest/event.bind?auth={token}&event=OnTaskDelete&handler=http://{}/in",
        handler.local_addr().unwrap()
    );
    assert!(get(connect(&portal), &bind).contains(r#""result":true"#));
    portal.insert("tasks.task", json!({"id": 7}));
    get(connect(&portal), &format!("{CLASSIC}tasks.task.delete?taskId=7"));

    let body = portal.take_events().remove(0).body;
    assert!(
        body.contains("data%5BFIELDS_BEFORE%5D%5BID%5D=7&data%5BFIELDS_AFTER%5D=undefined"),
        "{body}"
    );
    assert!(body.contains(&portal.app().application_token) && !body.contains("refresh_token"));
    let (mut stream, _) = handler.accept().unwrap();
    stream.write_all(b"HTTP/1.1 200 OK\r\nContent-Length: 0\r\n\r\n").unwrap();
    let mut request = String::new();
    stream.read_to_string(&mut request).unwrap();
    assert!(request.starts_with("POST /in ") && request.ends_with(&body), "{request}");
}
