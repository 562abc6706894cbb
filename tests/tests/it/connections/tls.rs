use std::sync::Arc;

use b24::{Client, ClientBuilder, ErrorKind, oauth::App};
use rcgen::{BasicConstraints, CertificateParams, IsCa, KeyPair};
use rustls::{
    RootCertStore, ServerConfig, SupportedProtocolVersion,
    pki_types::{CertificateDer, PrivateKeyDer, pem::PemObject},
    server::WebPkiClientVerifier,
    version::{TLS12, TLS13},
};

use super::{RESULT, Server, finish, read, response, write};

/// A self-signed certificate and its key, in PEM.
struct Identity {
    certificate: String,
    key: String,
}

impl Identity {
    fn new(name: &str, change: impl FnOnce(&mut CertificateParams)) -> Self {
        let (mut params, key) =
            (CertificateParams::new([name.into()]).unwrap(), KeyPair::generate().unwrap());
        change(&mut params);
        Self { certificate: params.self_signed(&key).unwrap().pem(), key: key.serialize_pem() }
    }

    fn loopback() -> Self {
        Self::new("127.0.0.1", |_| {})
    }

    fn der(&self) -> CertificateDer<'static> {
        CertificateDer::from_pem_slice(self.certificate.as_bytes()).unwrap()
    }

    fn both(&self) -> String {
        format!("{}{}", self.certificate, self.key)
    }

    async fn serve(
        &self,
        client: Option<&Self>,
        version: &'static SupportedProtocolVersion,
    ) -> Server {
        let provider = Arc::new(b24_tls::provider());
        let verifier = client.map_or_else(WebPkiClientVerifier::no_client_auth, |client| {
            let mut roots = RootCertStore::empty();
            roots.add(client.der()).unwrap();
            WebPkiClientVerifier::builder_with_provider(roots.into(), provider.clone())
                .build()
                .unwrap()
        });
        let config = ServerConfig::builder_with_provider(provider)
            .with_protocol_versions(&[version])
            .unwrap()
            .with_client_cert_verifier(verifier)
            .with_single_cert(
                vec![self.der()],
                PrivateKeyDer::from_pem_slice(self.key.as_bytes()).unwrap(),
            );
        let acceptor = tokio_rustls::TlsAcceptor::from(Arc::new(config.unwrap()));
        Server::start(move |stream, seen| {
            let accepting = acceptor.accept(stream).into_fallible();
            async move {
                match accepting.await {
                    Ok(mut stream) => {
                        seen.read_head(&mut stream).await;
                        finish(stream, &response("200 OK", RESULT)).await;
                    }
                    Err((_, socket)) => finish(socket, &[]).await,
                }
            }
        })
        .await
    }
}

/// What `openssl req -x509` makes by default.
fn as_authority(params: &mut CertificateParams) {
    params.is_ca = IsCa::Ca(BasicConstraints::Unconstrained);
}

async fn assert_refused_at_once(server: &Server, builder: ClientBuilder, words: &[&str]) {
    let before = server.seen.all().len();
    let error = builder.build().unwrap().send(write()).await.unwrap_err();
    assert_eq!((error.kind(), error.may_have_run()), (ErrorKind::Config, false), "{error:?}");
    assert!(words.iter().all(|word| error.message().contains(word)), "{error:?}");
    assert_eq!(server.seen.all().len(), before + 1);
}

#[tokio::test]
async fn a_self_signed_certificate_is_named_and_its_cure_works() {
    let stranger = Identity::loopback();
    for identity in [Identity::loopback(), Identity::new("127.0.0.1", as_authority)] {
        let server = identity.serve(None, &TLS13).await;
        let doubting = server.builder("https").root_certificate(stranger.certificate.clone());
        assert_refused_at_once(&server, doubting, &["self-signed", "`root_certificate`"]).await;
        let pem = format!("\u{feff}{}", identity.certificate.replace('\n', "\r\n"));
        server.builder("https").root_certificate(pem).build().unwrap().send(read()).await.unwrap();
    }
}

#[tokio::test]
async fn a_trusted_certificate_still_needs_its_name_and_its_dates() {
    for mark in [as_authority as fn(&mut CertificateParams), |_| {}] {
        let expired = Identity::new("127.0.0.1", |params| {
            mark(params);
            params.not_after = rcgen::date_time_ymd(2001, 1, 1);
        });
        for (identity, word) in
            [(Identity::new("a.example", mark), "another host"), (expired, "expired")]
        {
            let server = identity.serve(None, &TLS13).await;
            let trusting = server.builder("https").root_certificate(identity.certificate);
            assert_refused_at_once(&server, trusting, &[word]).await;
        }
    }
}

#[tokio::test]
async fn a_client_certificate_is_presented_and_its_lack_is_named() {
    let (own, client) = (Identity::loopback(), Identity::new("client", |_| {}));
    for version in [&TLS12, &TLS13] {
        let server = own.serve(Some(&client), version).await;
        let builder = || server.builder("https").root_certificate(own.certificate.clone());
        assert_refused_at_once(&server, builder(), &["`client_certificate`"]).await;
        builder().client_certificate(client.both()).build().unwrap().send(read()).await.unwrap();
    }
    for (pem, words) in [
        (client.certificate.clone(), "no private key"),
        (client.key.clone(), "no certificate"),
        (format!("{}{}", client.certificate, own.key), "another certificate's"),
    ] {
        let builder = Client::builder().webhook("https://a.example/rest/1/secret/");
        let error = builder.client_certificate(pem).build().unwrap_err();
        assert!(error.kind() == ErrorKind::Config && error.message().contains(words), "{error}");
    }
}

#[tokio::test]
async fn a_port_without_tls_is_named() {
    let server =
        Server::start(|stream, _| finish(stream, b"HTTP/1.1 400 Bad Request\r\n\r\n")).await;
    let builder = server.builder("https").root_certificate(Identity::loopback().certificate);
    assert_refused_at_once(&server, builder, &["does not speak TLS"]).await;
}

#[tokio::test]
async fn an_untrusted_auth_server_is_no_outage() {
    let server = Identity::loopback().serve(None, &TLS13).await;
    let settings = Client::builder().root_certificate(Identity::loopback().certificate);
    let app = App::builder("id", "secret").auth_server(server.address.to_string()).client(settings);
    let error = app.build().unwrap().exchange_code("code", None).await.unwrap_err();
    assert_eq!((error.kind(), server.seen.all().len()), (ErrorKind::Config, 1));
    assert!(error.message().contains("auth server") && error.message().contains("self-signed"));
}
