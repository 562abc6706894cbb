//! The cipher suites, best first.

use rustls::{
    CipherSuite, CipherSuiteCommon, SignatureScheme, SupportedCipherSuite, Tls12CipherSuite,
    Tls13CipherSuite,
    crypto::{KeyExchangeAlgorithm, tls12::PrfUsingHmac, tls13::HkdfUsingHmac},
};

use crate::{
    digest::{SHA256, SHA384},
    record::{AES_128_GCM, AES_256_GCM, CHACHA20},
    signing::RSA_SCHEMES,
};

/// How many records one key may seal. AES-GCM needs this bound (RFC 8446 §5.5), and it costs ChaCha20 nothing.
const RECORDS_PER_KEY: u64 = 1 << 24;

const ECDSA_SCHEMES: [SignatureScheme; 3] = [
    SignatureScheme::ED25519,
    SignatureScheme::ECDSA_NISTP384_SHA384,
    SignatureScheme::ECDSA_NISTP256_SHA256,
];

macro_rules! common {
    ($suite:ident, $hash:ident) => {
        CipherSuiteCommon {
            suite: CipherSuite::$suite,
            hash_provider: &$hash,
            confidentiality_limit: RECORDS_PER_KEY,
        }
    };
}

macro_rules! tls13 {
    ($suite:ident, $cipher:ident, $hash:ident) => {
        SupportedCipherSuite::Tls13(&Tls13CipherSuite {
            common: common!($suite, $hash),
            hkdf_provider: &HkdfUsingHmac(&$hash),
            aead_alg: &$cipher,
            quic: None,
        })
    };
}

macro_rules! tls12 {
    ($suite:ident, $schemes:ident, $cipher:ident, $hash:ident) => {
        SupportedCipherSuite::Tls12(&Tls12CipherSuite {
            common: common!($suite, $hash),
            prf_provider: &PrfUsingHmac(&$hash),
            kx: KeyExchangeAlgorithm::ECDHE,
            sign: &$schemes,
            aead_alg: &$cipher,
        })
    };
}

pub(crate) static ALL: [SupportedCipherSuite; 9] = [
    tls13!(TLS13_AES_256_GCM_SHA384, AES_256_GCM, SHA384),
    tls13!(TLS13_AES_128_GCM_SHA256, AES_128_GCM, SHA256),
    tls13!(TLS13_CHACHA20_POLY1305_SHA256, CHACHA20, SHA256),
    tls12!(TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384, ECDSA_SCHEMES, AES_256_GCM, SHA384),
    tls12!(TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256, ECDSA_SCHEMES, AES_128_GCM, SHA256),
    tls12!(TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256, ECDSA_SCHEMES, CHACHA20, SHA256),
    tls12!(TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384, RSA_SCHEMES, AES_256_GCM, SHA384),
    tls12!(TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256, RSA_SCHEMES, AES_128_GCM, SHA256),
    tls12!(TLS_ECDHE_RSA_WITH_CHACHA20_POLY1305_SHA256, RSA_SCHEMES, CHACHA20, SHA256),
];
