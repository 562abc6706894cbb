//! `ring` as a cryptography provider for rustls, without rustls's own `ring` feature.
//!
//! Cargo unifies features. With `rustls/ring` on beside rustls's default provider, `ClientConfig::builder()` panics
//! anywhere in the program, so a library must not turn that feature on. This crate implements no cryptography: it connects
//! the traits of [`rustls::crypto`] to `ring`'s primitives and to `webpki`'s signature checks. It can go once rustls ships
//! its providers as crates of their own.

mod digest;
mod key_exchange;
mod record;
mod signing;
mod suites;
mod verification;

use ring::rand::{SecureRandom as _, SystemRandom};
use rustls::crypto::{CryptoProvider, GetRandomFailed, SecureRandom};

/// TLS 1.3 and 1.2, with AEAD ciphers and ephemeral elliptic-curve keys only.
#[must_use]
pub fn provider() -> CryptoProvider {
    CryptoProvider {
        cipher_suites: suites::ALL.to_vec(),
        kx_groups: key_exchange::GROUPS.iter().map(|group| group as _).collect(),
        signature_verification_algorithms: verification::ALGORITHMS,
        secure_random: &Random,
        key_provider: &signing::Keys,
    }
}

/// The operating system's random numbers.
#[derive(Debug)]
pub struct Random;

impl SecureRandom for Random {
    fn fill(&self, bytes: &mut [u8]) -> Result<(), GetRandomFailed> {
        SystemRandom::new().fill(bytes).map_err(|_| GetRandomFailed)
    }
}
