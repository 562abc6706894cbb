//! Every suite, group, signature and key format, against OpenSSL's server.

use std::{
    io::{BufRead, BufReader, Read, Write},
    net::TcpStream,
    path::Path,
    process::{Command, Stdio},
    sync::Arc,
};

use rustls::{
    ClientConfig, ClientConnection, RootCertStore, StreamOwned,
    crypto::CryptoProvider,
    pki_types::{CertificateDer, PrivateKeyDer, pem::PemObject},
};

const RSA: &str = "rsa:2048";
const P256: &str = "ec -pkeyopt ec_paramgen_curve:P-256";
const P384: &str = "ec -pkeyopt ec_paramgen_curve:P-384";

fn openssl(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new("openssl");
    command.args(arguments.split_whitespace()).current_dir(folder).stderr(Stdio::null());
    command
}

/// A folder with `cert.pem` and `key.pem`, which serve both ends.
fn identity(key: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let arguments = format!(
        "req -x509 -newkey {key} -nodes -keyout key.pem -out cert.pem -subj /CN=localhost \
         -addext subjectAltName=DNS:localhost -addext basicConstraints=critical,CA:FALSE"
    );
    assert!(openssl(folder.path(), &arguments).status().unwrap().success());
    folder
}

/// Has a server that demands a client certificate reverse many records' worth of lines.
fn converse(folder: &Path, key_file: &str, provider: CryptoProvider, options: &str) {
    let certificate = CertificateDer::from_pem_file(folder.join("cert.pem")).unwrap();
    let key = PrivateKeyDer::from_pem_file(folder.join(key_file)).unwrap();
    let mut roots = RootCertStore::empty();
    roots.add(certificate.clone()).unwrap();
    let versions = provider.cipher_suites.iter().map(|suite| suite.version()).collect::<Vec<_>>();
    let config = ClientConfig::builder_with_provider(Arc::new(provider))
        .with_protocol_versions(&versions)
        .unwrap()
        .with_root_certificates(roots)
        .with_client_auth_cert(vec![certificate], key)
        .unwrap();

    let arguments = format!(
        "s_server -accept 127.0.0.1:0 -naccept 1 -rev -cert cert.pem -key key.pem \
         -CAfile cert.pem -Verify 1 -verify_return_error {options}"
    );
    let mut server = openssl(folder, &arguments).stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(server.stdout.take().unwrap()).lines().map(Result::unwrap);
    let address = lines.find_map(|line| Some(line.strip_prefix("ACCEPT ")?.to_owned())).unwrap();
    let connection = ClientConnection::new(Arc::new(config), "localhost".try_into().unwrap());
    let mut stream = StreamOwned::new(connection.unwrap(), TcpStream::connect(address).unwrap());
    let outcome = stream.write_all("abcdefg\n".repeat(5000).as_bytes()).and_then(|()| {
        let mut reply = vec![0; 40_000];
        stream.read_exact(&mut reply).map(|()| reply)
    });
    server.kill().unwrap();
    server.wait().unwrap();
    assert!(outcome.expect(options) == "gfedcba\n".repeat(5000).as_bytes());
}

#[test]
fn every_suite_works_with_every_group() {
    let (rsa, ecdsa, all) = (identity(RSA), identity(P256), b24_tls::provider());
    for suite in &all.cipher_suites {
        let folder = if format!("{:?}", suite.suite()).contains("RSA") { &rsa } else { &ecdsa };
        for group in &all.kx_groups {
            // TLS 1.2 also needs the curve of the certificate among the groups.
            let kx_groups = vec![*group, all.kx_groups[1]];
            let provider = CryptoProvider { cipher_suites: vec![*suite], kx_groups, ..all.clone() };
            converse(folder.path(), "key.pem", provider, "");
        }
    }
}

#[test]
fn every_signature_is_made_and_checked() {
    for (key, version, signatures) in [
        (RSA, "-tls1_2", "RSA+SHA256 RSA+SHA384 RSA+SHA512 rsa_pss_rsae_sha256"),
        (RSA, "-tls1_3", "rsa_pss_rsae_sha256 rsa_pss_rsae_sha384 rsa_pss_rsae_sha512"),
        (P256, "-tls1_3", "ecdsa_secp256r1_sha256"),
        (P384, "-tls1_3", "ecdsa_secp384r1_sha384"),
        (P384, "-tls1_2", "ECDSA+SHA384"),
        ("ed25519", "-tls1_3", "ed25519"),
    ] {
        let folder = identity(key);
        for signature in signatures.split(' ') {
            let options = format!("{version} -sigalgs {signature} -client_sigalgs {signature}");
            converse(folder.path(), "key.pem", b24_tls::provider(), &options);
        }
    }
}

#[test]
fn keys_in_the_older_formats_are_read() {
    for key in [RSA, P256, P384] {
        let folder = identity(key);
        let mut convert = openssl(folder.path(), "pkey -traditional -in key.pem -out old.pem");
        assert!(convert.status().unwrap().success());
        converse(folder.path(), "old.pem", b24_tls::provider(), "");
    }
}
