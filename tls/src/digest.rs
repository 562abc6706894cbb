//! SHA-2, plain and as HMAC.

use rustls::crypto::{hash, hmac};

pub(crate) static SHA256: Sha2 = Sha2(&ring::hmac::HMAC_SHA256, hash::HashAlgorithm::SHA256);
pub(crate) static SHA384: Sha2 = Sha2(&ring::hmac::HMAC_SHA384, hash::HashAlgorithm::SHA384);

pub(crate) struct Sha2(&'static ring::hmac::Algorithm, hash::HashAlgorithm);

impl hash::Hash for Sha2 {
    fn start(&self) -> Box<dyn hash::Context> {
        Box::new(Hashing(ring::digest::Context::new(self.0.digest_algorithm())))
    }

    fn hash(&self, data: &[u8]) -> hash::Output {
        hash::Output::new(ring::digest::digest(self.0.digest_algorithm(), data).as_ref())
    }

    fn output_len(&self) -> usize {
        self.0.digest_algorithm().output_len()
    }

    fn algorithm(&self) -> hash::HashAlgorithm {
        self.1
    }
}

#[derive(Clone)]
struct Hashing(ring::digest::Context);

impl hash::Context for Hashing {
    fn fork_finish(&self) -> hash::Output {
        self.fork().finish()
    }

    fn fork(&self) -> Box<dyn hash::Context> {
        Box::new(self.clone())
    }

    fn finish(self: Box<Self>) -> hash::Output {
        hash::Output::new(self.0.finish().as_ref())
    }

    fn update(&mut self, data: &[u8]) {
        self.0.update(data);
    }
}

impl hmac::Hmac for Sha2 {
    fn with_key(&self, key: &[u8]) -> Box<dyn hmac::Key> {
        Box::new(HmacKey(ring::hmac::Key::new(*self.0, key)))
    }

    fn hash_output_len(&self) -> usize {
        hash::Hash::output_len(self)
    }
}

struct HmacKey(ring::hmac::Key);

impl hmac::Key for HmacKey {
    fn sign_concat(&self, first: &[u8], middle: &[&[u8]], last: &[u8]) -> hmac::Tag {
        let mut signing = ring::hmac::Context::with_key(&self.0);
        for part in [&[first], middle, &[last]].into_iter().flatten() {
            signing.update(part);
        }
        hmac::Tag::new(signing.sign().as_ref())
    }

    fn tag_len(&self) -> usize {
        self.0.algorithm().digest_algorithm().output_len()
    }
}
