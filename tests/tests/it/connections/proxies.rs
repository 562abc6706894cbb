use b24::{Client, ErrorKind};
use b24_sandbox::Sandbox;
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt, copy_bidirectional},
    net::TcpStream,
};

use super::{RESULT, Server, finish, read, response, write};

/// `user:p@ss`
const CREDENTIAL: &str = "basic dxnlcjpwqhnz";

fn through(portal: &Sandbox, proxy: String) -> Client {
    let builder = Client::builder().webhook(portal.webhook_url()).proxy(proxy);
    builder.root_certificate(portal.ca_pem().unwrap()).build().unwrap()
}

async fn relay(mut near: TcpStream, port: u16) {
    let mut far = TcpStream::connect(("127.0.0.1", port)).await.unwrap();
    let _ = copy_bidirectional(&mut near, &mut far).await;
}

#[tokio::test]
async fn https_goes_through_a_tunnel_that_shows_the_proxy_no_webhook() {
    let portal = Sandbox::builder().tls().start().unwrap();
    let proxy = Server::start(|mut stream, seen| async move {
        let head = seen.read_head(&mut stream).await.to_ascii_lowercase();
        if !head.contains(CREDENTIAL) {
            return finish(stream, &response("407 Who Are You", "")).await;
        }
        let port = head.split([' ', ':']).nth(2).unwrap().parse().unwrap();
        stream.write_all(b"HTTP/1.1 200 OK\r\n\r\n").await.unwrap();
        relay(stream, port).await;
    })
    .await;
    through(&portal, format!("http://user:p%40ss@{}", proxy.address)).send(read()).await.unwrap();
    assert!(proxy.seen.all()[0].starts_with("CONNECT ") && !proxy.seen.all()[0].contains("rest"));
    assert_eq!(portal.requests()[0].header("proxy-authorization"), None);

    let refused = through(&portal, format!("user:wr0ngw0rd@{}", proxy.address));
    let error = refused.send(write()).await.unwrap_err();
    assert_eq!((error.kind(), error.may_have_run()), (ErrorKind::Config, false));
    assert!(proxy.seen.all().len() == 2 && !format!("{error:?} {refused:?}").contains("wr0ngw0rd"));
}

#[tokio::test]
async fn plain_http_is_handed_to_the_proxy_whole() {
    let (portal, proxy) = (Sandbox::start(), Server::always(response("200 OK", RESULT)).await);
    let builder = Client::builder().webhook(portal.webhook_url());
    let client = builder.proxy(format!("http://user:p%40ss@{}", proxy.address)).build().unwrap();
    assert_eq!(client.send(read()).await.unwrap(), 7);
    let head = &proxy.seen.all()[0];
    assert!(head.starts_with(&format!("POST {}profile ", portal.webhook_url())), "{head}");
    assert!(head.to_ascii_lowercase().contains(CREDENTIAL));
}

#[tokio::test]
async fn a_refused_credential_is_named_for_plain_http_and_for_socks() {
    let portal = Sandbox::start();
    for (scheme, refusal) in
        [("http", response("407 Who Are You", "")), ("socks5", vec![5, 2, 1, 1])]
    {
        let proxy = Server::start(move |mut stream, _| {
            let refusal = refusal.clone();
            async move {
                let (first, second) = refusal.split_at(2);
                assert_ne!(stream.read(&mut [0; 4096]).await.unwrap(), 0);
                stream.write_all(first).await.unwrap();
                if scheme == "socks5" {
                    assert_ne!(stream.read(&mut [0; 4096]).await.unwrap(), 0);
                }
                finish(stream, second).await;
            }
        })
        .await;
        let builder = Client::builder().webhook(portal.webhook_url());
        let client = builder.proxy(format!("{scheme}://user:wrong@{}", proxy.address));
        let error = client.build().unwrap().send(write()).await.unwrap_err();
        assert_eq!((error.kind(), error.may_have_run()), (ErrorKind::Config, false), "{error:?}");
    }
}

#[tokio::test]
async fn a_socks_proxy_is_used() {
    let portal = Sandbox::builder().tls().start().unwrap();
    let proxy = Server::start(|mut stream, _| async move {
        let (mut greeting, mut request) = ([0; 3], [0; 10]);
        stream.read_exact(&mut greeting).await.unwrap();
        stream.write_all(&[5, 0]).await.unwrap();
        stream.read_exact(&mut request).await.unwrap();
        assert_eq!(request[..8], [5, 1, 0, 1, 127, 0, 0, 1]);
        stream.write_all(&[5, 0, 0, 1, 0, 0, 0, 0, 0, 0]).await.unwrap();
        relay(stream, u16::from_be_bytes([request[8], request[9]])).await;
    })
    .await;
    through(&portal, format!("socks5://{}", proxy.address)).send(read()).await.unwrap();
    assert_eq!(proxy.seen.all().len(), 1);
}

#[test]
fn an_unusable_proxy_is_refused_rather_than_bypassed() {
    for url in [
        "",
        "ftp://a.example",
        "socks4://a.example",
        "http://u:s3cr3t@a b",
        "http://a:x",
        "u:s3cr3t@x@a",
    ] {
        let builder = Client::builder().webhook("https://a.example/rest/1/secret/").proxy(url);
        let error = builder.build().expect_err(url);
        assert!(error.kind() == ErrorKind::Config && !format!("{error:?}").contains("s3cr3t"));
    }
}
