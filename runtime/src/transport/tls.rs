//! TLS for portals, proxies and Redis, and what its failures mean.

use std::{
    error::Error as StdError,
    fmt, io,
    sync::{Arc, OnceLock},
};

use rustls::{
    AlertDescription as Alert, CertificateError, ClientConfig, DigitallySignedStruct,
    RootCertStore, SignatureScheme,
    client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier},
    pki_types::{CertificateDer, PrivateKeyDer, ServerName, UnixTime, pem::PemObject},
    server::ParsedCertificate,
    sign::{CertifiedKey, SingleCertAndKey},
};
use rustls_platform_verifier::Verifier as SystemVerifier;
use tokio::io::{AsyncRead, AsyncWrite};
use tokio_rustls::{TlsConnector, client::TlsStream};

use super::BoxError;
use crate::{Error, Result};

pub(crate) struct Tls {
    extra_roots: Vec<CertificateDer<'static>>,
    identity: Option<Arc<CertifiedKey>>,
    /// Made on first use, since loading the system's roots is slow and can fail.
    connector: OnceLock<TlsConnector>,
}

impl Tls {
    pub(crate) fn new(root_pems: &[Vec<u8>], identity_pem: Option<&[u8]>) -> Result<Self> {
        let mut extra_roots = Vec::new();
        for pem in root_pems {
            let found = certificates(pem);
            let (usable, unusable) =
                RootCertStore::empty().add_parsable_certificates(found.iter().cloned());
            if usable == 0 || unusable > 0 {
                return Err(Error::config(
                    "the root certificate cannot be read; give PEM text that starts with -----BEGIN CERTIFICATE-----",
                ));
            }
            extra_roots.extend(found);
        }
        let identity = identity_pem.map(identity).transpose()?.map(Arc::new);
        Ok(Self { extra_roots, identity, connector: OnceLock::new() })
    }

    pub(crate) async fn connect<Io: AsyncRead + AsyncWrite + Unpin>(
        &self,
        host: &str,
        io: Io,
    ) -> Result<TlsStream<Io>, BoxError> {
        let name = ServerName::try_from(host.trim_matches(['[', ']']).to_owned())?;
        Ok(self.connector()?.connect(name, io).await?)
    }

    fn connector(&self) -> Result<&TlsConnector, BoxError> {
        if let Some(connector) = self.connector.get() {
            return Ok(connector);
        }
        let verifier =
            Verifier { system: self.system_verifier()?, given: self.extra_roots.clone() };
        let builder = ClientConfig::builder_with_provider(Arc::new(b24_tls::provider()))
            .with_safe_default_protocol_versions()?
            .dangerous()
            .with_custom_certificate_verifier(Arc::new(verifier));
        let config = match self.identity.clone() {
            Some(key) => builder.with_client_cert_resolver(Arc::new(SingleCertAndKey::from(key))),
            None => builder.with_no_client_auth(),
        };
        Ok(self.connector.get_or_init(|| Arc::new(config).into()))
    }

    fn system_verifier(&self) -> Result<Arc<SystemVerifier>, SetupProblem> {
        static WITHOUT_EXTRAS: OnceLock<Arc<SystemVerifier>> = OnceLock::new();
        let is_shared = self.extra_roots.is_empty();
        if let Some(shared) = WITHOUT_EXTRAS.get().filter(|_| is_shared) {
            return Ok(shared.clone());
        }
        let provider = Arc::new(b24_tls::provider());
        let loaded = SystemVerifier::new_with_extra_roots(self.extra_roots.clone(), provider);
        let loaded = Arc::new(loaded.map_err(|_| {
            SetupProblem(
                "this system has no CA certificates, so no server can be trusted; install the `ca-certificates` package, \
                 set SSL_CERT_FILE, or pass the CA's certificate to `root_certificate`"
                    .into(),
            )
        })?);
        Ok(if is_shared { WITHOUT_EXTRAS.get_or_init(|| loaded).clone() } else { loaded })
    }
}

/// Editors on Windows put a byte-order mark before the first line.
fn without_mark(pem: &[u8]) -> &[u8] {
    pem.strip_prefix("\u{feff}".as_bytes()).unwrap_or(pem)
}

fn certificates(pem: &[u8]) -> Vec<CertificateDer<'static>> {
    CertificateDer::pem_slice_iter(without_mark(pem)).collect::<Result<_, _>>().unwrap_or_default()
}

fn identity(pem: &[u8]) -> Result<CertifiedKey> {
    let unusable = |why: &dyn fmt::Display| {
        Error::config(format!(
            "the client certificate cannot be used: {why}; give PEM text with the certificate, its chain and its unencrypted key"
        ))
    };
    let key = PrivateKeyDer::from_pem_slice(without_mark(pem))
        .map_err(|_| unusable(&"it holds no private key"))?;
    CertifiedKey::from_der(certificates(pem), key, &b24_tls::provider()).map_err(
        |error| match error {
            rustls::Error::NoCertificatesPresented => unusable(&"it holds no certificate"),
            rustls::Error::InconsistentKeys(_) => unusable(&"the key is another certificate's"),
            rustls::Error::General(why) => unusable(&why),
            other => unusable(&other),
        },
    )
}

/// The system's checks, which also pass a server that presents exactly a self-signed certificate that the user gave.
#[derive(Debug)]
struct Verifier {
    system: Arc<SystemVerifier>,
    given: Vec<CertificateDer<'static>>,
}

/// `openssl req -x509` marks its certificates as authorities, and webpki refuses an authority's certificate on a server.
/// It checks the dates first, so this error means that they are good.
fn is_authority_on_server(error: &CertificateError) -> bool {
    matches!(error, CertificateError::Other(other) if format!("{other:?}").contains("CaUsedAsEndEntity"))
}

impl ServerCertVerifier for Verifier {
    fn verify_server_cert(
        &self,
        certificate: &CertificateDer<'_>,
        chain: &[CertificateDer<'_>],
        name: &ServerName<'_>,
        ocsp: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, rustls::Error> {
        match self.system.verify_server_cert(certificate, chain, name, ocsp, now) {
            Err(rustls::Error::InvalidCertificate(error))
                if is_authority_on_server(&error) && self.given.contains(certificate) =>
            {
                rustls::client::verify_server_name(&ParsedCertificate::try_from(certificate)?, name)
                    .map(|()| ServerCertVerified::assertion())
            }
            outcome => outcome,
        }
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        self.system.verify_tls12_signature(message, certificate, signature)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        self.system.verify_tls13_signature(message, certificate, signature)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.system.supported_verify_schemes()
    }
}

/// A failure to connect that no retry will fix, with advice.
#[derive(Debug)]
pub(super) struct SetupProblem(pub String);

impl fmt::Display for SetupProblem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl StdError for SetupProblem {}

/// The cause and what to do about it, if a connection failed for how either end is set up. No request has then been read.
pub(crate) fn setup_problem(
    failure: &(dyn StdError + 'static),
    while_connecting: bool,
) -> Option<String> {
    // An I/O error's `source` skips the error that it wraps.
    let mut causes = std::iter::successors(Some(failure), |&error| {
        let wrapped = error.downcast_ref::<io::Error>().and_then(io::Error::get_ref);
        wrapped.map(|inner| inner as _).or_else(|| error.source())
    });
    causes.find_map(|cause| match cause.downcast_ref::<SetupProblem>() {
        Some(problem) => Some(problem.0.clone()),
        None => explain(cause.downcast_ref()?, while_connecting).map(str::to_owned),
    })
}

fn explain(error: &rustls::Error, while_connecting: bool) -> Option<&'static str> {
    use rustls::Error::{AlertReceived, InvalidCertificate, InvalidMessage, PeerIncompatible};
    Some(match error {
        // In TLS 1.3 these come after the client's side of the handshake has ended.
        AlertReceived(Alert::CertificateRequired) => {
            "the server demands a client certificate; pass one to `client_certificate`"
        }
        AlertReceived(
            Alert::BadCertificate
            | Alert::CertificateExpired
            | Alert::CertificateRevoked
            | Alert::CertificateUnknown
            | Alert::UnknownCA,
        ) => {
            "the server refuses the client certificate; check the one given to `client_certificate`"
        }
        _ if !while_connecting => return None,
        InvalidCertificate(error) => explain_certificate(error),
        PeerIncompatible(_)
        | AlertReceived(
            Alert::HandshakeFailure | Alert::InsufficientSecurity | Alert::ProtocolVersion,
        ) => {
            "the server refuses the TLS handshake; it must offer TLS 1.2 or later with an AEAD cipher, and may need a `client_certificate`"
        }
        InvalidMessage(rustls::InvalidMessage::InvalidContentType) => {
            "the server does not speak TLS on this port; check the address's scheme and port"
        }
        _ => return None,
    })
}

fn explain_certificate(error: &CertificateError) -> &'static str {
    use CertificateError::*;
    match error {
        UnknownIssuer | BadSignature => {
            "the server's certificate is self-signed or has an unknown issuer; pass it, or its CA's certificate, to \
             `root_certificate`, and check that the server sends its whole chain"
        }
        _ if is_authority_on_server(error) => {
            "the server's certificate is self-signed; to trust it, pass it to `root_certificate`"
        }
        Expired | ExpiredContext { .. } | NotValidYet | NotValidYetContext { .. } => {
            "the server's certificate has expired or is not valid yet; renew it, or correct this machine's clock"
        }
        NotValidForName | NotValidForNameContext { .. } => {
            "the server's certificate is for another host name; use a name that its subjectAltName lists, or reissue it"
        }
        _ => {
            "the server's certificate is not acceptable; reissue it as an X.509 version 3 server certificate"
        }
    }
}
