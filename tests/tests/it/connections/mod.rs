//! The default transport, against servers on loopback that answer with given bytes.

mod bodies;
mod downloads;
mod proxies;
mod tls;

use std::{
    net::SocketAddr,
    sync::{Arc, Mutex},
};

use b24::{Api, Call, Client, ClientBuilder, Effect};
use tokio::{
    io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt},
    net::{TcpListener, TcpStream},
};

const RESULT: &str = r#"{"result":7}"#;

fn read() -> Call {
    Call::new(Api::V2, "profile", ()).effect(Effect::Read)
}

fn write() -> Call {
    Call::new(Api::V2, "crm.deal.add", ())
}

/// `head` is the status and any header lines.
fn response(head: impl AsRef<[u8]>, body: impl AsRef<[u8]>) -> Vec<u8> {
    let end = format!("\r\nconnection: close\r\ncontent-length: {}\r\n\r\n", body.as_ref().len());
    [b"HTTP/1.1 ", head.as_ref(), end.as_bytes(), body.as_ref()].concat()
}

fn gzip(plain: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut encoder, plain.as_ref()).unwrap();
    encoder.finish().unwrap()
}

/// What a server has seen: for each connection, the head of its request, or nothing if none came.
#[derive(Clone, Default)]
struct Seen(Arc<Mutex<Vec<String>>>);

impl Seen {
    fn all(&self) -> Vec<String> {
        self.0.lock().unwrap().clone()
    }

    async fn read_head(&self, stream: &mut (impl AsyncRead + Unpin)) -> String {
        let mut head = Vec::new();
        while !head.ends_with(b"\r\n\r\n")
            && let Ok(byte) = stream.read_u8().await
        {
            head.push(byte);
        }
        let head = String::from_utf8(head).unwrap();
        self.0.lock().unwrap().last_mut().unwrap().clone_from(&head);
        head
    }
}

/// Sends `reply`, and reads what is left so that closing resets nothing.
async fn finish(mut stream: impl AsyncRead + AsyncWrite + Unpin, reply: &[u8]) {
    let _ = stream.write_all(reply).await;
    let _ = stream.shutdown().await;
    let _ = stream.read_to_end(&mut Vec::new()).await;
}

struct Server {
    address: SocketAddr,
    seen: Seen,
}

impl Server {
    async fn start<F>(handle: impl Fn(TcpStream, Seen) -> F + Send + 'static) -> Self
    where
        F: Future<Output = ()> + Send + 'static,
    {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let server = Self { address: listener.local_addr().unwrap(), seen: Seen::default() };
        let seen = server.seen.clone();
        tokio::spawn(async move {
            while let Ok((stream, _)) = listener.accept().await {
                seen.0.lock().unwrap().push(String::new());
                tokio::spawn(handle(stream, seen.clone()));
            }
        });
        server
    }

    /// Answers each request by its head.
    async fn answering(answer: impl Fn(&str) -> Vec<u8> + Clone + Send + 'static) -> Self {
        Self::start(move |mut stream, seen| {
            let answer = answer.clone();
            async move {
                let head = seen.read_head(&mut stream).await;
                let reply = answer(&head);
                finish(stream, &reply).await;
            }
        })
        .await
    }

    async fn always(reply: Vec<u8>) -> Self {
        Self::answering(move |_| reply.clone()).await
    }

    fn builder(&self, scheme: &str) -> ClientBuilder {
        Client::builder().webhook(format!("{scheme}://{}/rest/1/s3cr3tw0rd/", self.address))
    }
}
