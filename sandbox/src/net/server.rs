use std::net::Ipv4Addr;
use std::thread::{self, JoinHandle};
use std::time::Duration;

use bytes::Bytes;
use http_body_util::{BodyExt, Full, Limited};
use hyper::body::Incoming;
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::TokioIo;
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::TcpListener;
use tokio::sync::oneshot;
use tokio_rustls::TlsAcceptor;

use super::{Dropped, html, tls};
use crate::{Error, Sandbox};

const MAX_BODY: usize = 256 << 20;

/// The listener's thread. Dropping it closes the port and every connection.
pub(crate) struct Server {
    pub ca_pem: Option<String>,
    running: Option<(oneshot::Sender<()>, JoinHandle<()>)>,
}

impl Server {
    pub(crate) fn start(sandbox: Sandbox, port: u16, secure: bool) -> Result<Self, Error> {
        let (acceptor, ca_pem) = secure.then(tls::throwaway).transpose()?.unzip();
        let running = spawn(sandbox, port, acceptor).map_err(Error::Listen)?;
        Ok(Self { ca_pem, running: Some(running) })
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.running.take() {
            drop(stop);
            if thread.thread().id() != thread::current().id() {
                let _ = thread.join();
            }
        }
    }
}

fn spawn(
    sandbox: Sandbox,
    port: u16,
    tls: Option<TlsAcceptor>,
) -> std::io::Result<(oneshot::Sender<()>, JoinHandle<()>)> {
    let listener = std::net::TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
    listener.set_nonblocking(true)?;
    sandbox.state().origin =
        format!("{}://{}", if tls.is_some() { "https" } else { "http" }, listener.local_addr()?);
    let (stop, stopped) = oneshot::channel();
    let (report, ready) = std::sync::mpsc::channel();
    // The runtime lives and dies on this thread, because dropping one inside a test's own runtime panics.
    let thread = thread::Builder::new().name("b24-sandbox".to_owned()).spawn(move || {
        let serve = || {
            tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(async {
                sandbox.state().events.courier = Some(tokio::runtime::Handle::current());
                tokio::spawn(accept(TcpListener::from_std(listener)?, tls, sandbox));
                let _ = report.send(Ok(()));
                let _ = stopped.await;
                Ok(())
            })
        };
        let _ = report.send(serve());
    })?;
    ready.recv().map_err(std::io::Error::other).and_then(|outcome: std::io::Result<()>| outcome)?;
    Ok((stop, thread))
}

async fn accept(listener: TcpListener, tls: Option<TlsAcceptor>, sandbox: Sandbox) {
    loop {
        let Ok((stream, _)) = listener.accept().await else {
            // Most likely out of file descriptors; give connections time to close.
            tokio::time::sleep(Duration::from_millis(10)).await;
            continue;
        };
        let _ = stream.set_nodelay(true);
        let (tls, sandbox) = (tls.clone(), sandbox.clone());
        tokio::spawn(async move {
            let Some(tls) = tls else { return converse(stream, sandbox).await };
            if let Ok(stream) = tls.accept(stream).await {
                converse(stream, sandbox).await;
            }
        });
    }
}

async fn converse(stream: impl AsyncRead + AsyncWrite + Unpin, sandbox: Sandbox) {
    let service = service_fn(|request| answer(sandbox.clone(), request));
    // A broken connection is the client's business, or a fault that the test asked for.
    let _ = http1::Builder::new().serve_connection(TokioIo::new(stream), service).await;
}

async fn answer(
    sandbox: Sandbox,
    request: http::Request<Incoming>,
) -> Result<http::Response<Full<Bytes>>, Dropped> {
    let (head, body) = request.into_parts();
    let Ok(body) =
        Limited::new(body, MAX_BODY).collect().await.map(|body| body.to_bytes()).map_err(drop)
    else {
        return Ok(html(413).map(Full::new));
    };
    Ok(sandbox.handle(http::Request::from_parts(head, body)).await?.map(Full::new))
}
