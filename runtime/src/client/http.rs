//! The default transport: reqwest over rustls.

use std::{
    net::IpAddr,
    sync::{Arc, OnceLock},
    time::Duration,
};

use bytes::Bytes;
use rustls::{
    ClientConfig, RootCertStore,
    pki_types::{CertificateDer, pem::PemObject},
};

use crate::{
    Error, Result,
    transport::{Body, Failure, Sending, Transport},
};

/// Shorter than common servers' keep-alive: a write on a connection that the server is closing has an unknown fate.
const IDLE_TIMEOUT: Duration = Duration::from_secs(4);

pub(crate) struct Reqwest {
    extra_roots: Vec<CertificateDer<'static>>,
    connect_timeout: Duration,
    /// By TLS, then by loopback. Each is made on first use, since loading the system's roots is slow and can fail.
    clients: [[OnceLock<reqwest::Client>; 2]; 2],
}

pub(crate) fn is_loopback(host: &str) -> bool {
    let address = host.trim_matches(['[', ']']).parse::<IpAddr>();
    host.eq_ignore_ascii_case("localhost") || address.is_ok_and(|address| address.is_loopback())
}

/// The provider is named here, so it does not matter which ones the rest of the program enables.
pub(crate) fn provider() -> rustls::crypto::CryptoProvider {
    // Deprecated for lacking post-quantum key exchange; the alternative nearly doubles a cold build.
    #[allow(deprecated)]
    rustls::crypto::ring::default_provider()
}

impl Reqwest {
    pub(crate) fn new(root_pems: &[Vec<u8>], connect_timeout: Duration) -> Result<Self> {
        let mut extra_roots = Vec::new();
        for pem in root_pems {
            let found: Vec<_> =
                CertificateDer::pem_slice_iter(pem).collect::<Result<_, _>>().unwrap_or_default();
            let (usable, unusable) =
                RootCertStore::empty().add_parsable_certificates(found.iter().cloned());
            if usable == 0 || unusable > 0 {
                return Err(Error::config(
                    "the root certificate cannot be read; give PEM text that starts with -----BEGIN CERTIFICATE-----",
                ));
            }
            extra_roots.extend(found);
        }
        Ok(Self { extra_roots, connect_timeout, clients: Default::default() })
    }

    fn tls(&self, verify: bool) -> Result<ClientConfig, rustls::Error> {
        static SYSTEM: OnceLock<Arc<rustls_platform_verifier::Verifier>> = OnceLock::new();
        let provider = Arc::new(provider());
        let config = ClientConfig::builder_with_provider(provider.clone())
            .with_safe_default_protocol_versions()?;
        if !verify {
            // With no roots, this one can complete no handshake.
            return Ok(config.with_root_certificates(RootCertStore::empty()).with_no_client_auth());
        }
        let load = || {
            rustls_platform_verifier::Verifier::new_with_extra_roots(
                self.extra_roots.clone(),
                provider,
            )
        };
        let verifier = match SYSTEM.get() {
            _ if !self.extra_roots.is_empty() => Arc::new(load()?),
            Some(shared) => shared.clone(),
            None => {
                let loaded = Arc::new(load()?);
                SYSTEM.get_or_init(|| loaded).clone()
            }
        };
        Ok(config.dangerous().with_custom_certificate_verifier(verifier).with_no_client_auth())
    }

    fn client(&self, uri: &http::Uri) -> Result<&reqwest::Client, Failure> {
        let (secure, local) =
            (uri.scheme_str() == Some("https"), uri.host().is_some_and(is_loopback));
        let slot = &self.clients[usize::from(secure)][usize::from(local)];
        if let Some(client) = slot.get() {
            return Ok(client);
        }
        let builder = reqwest::Client::builder()
            .tls_backend_preconfigured(self.tls(secure).map_err(Failure::not_sent)?)
            .redirect(reqwest::redirect::Policy::none())
            .retry(reqwest::retry::never())
            .connect_timeout(self.connect_timeout)
            .pool_idle_timeout(IDLE_TIMEOUT);
        // A proxy from the environment would see the credential of a plain loopback call.
        let client =
            if local { builder.no_proxy() } else { builder }.build().map_err(Failure::not_sent)?;
        Ok(slot.get_or_init(|| client))
    }
}

fn failure(error: reqwest::Error) -> Failure {
    let error = error.without_url();
    if error.is_connect() || error.is_builder() {
        Failure::not_sent(error)
    } else {
        Failure::interrupted(error)
    }
}

impl Transport for Reqwest {
    fn send(&self, request: http::Request<Bytes>) -> Sending<'_> {
        Box::pin(async move {
            let client = self.client(request.uri())?;
            let mut response =
                client.execute(request.try_into().map_err(failure)?).await.map_err(failure)?;
            let (status, headers) = (response.status(), std::mem::take(response.headers_mut()));
            let mut reply = http::Response::new(Body::streamed(response));
            (*reply.status_mut(), *reply.headers_mut()) = (status, headers);
            Ok(reply)
        })
    }
}
