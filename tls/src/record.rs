//! Seals and opens records: RFC 8446 §5.2 for TLS 1.3, and RFC 5288 and RFC 7905 for TLS 1.2.
//!
//! Every nonce that is sent is rustls's own: the connection's IV with the record's sequence number.

use ring::aead::{self, Aad, LessSafeKey, NONCE_LEN, UnboundKey};
use rustls::{
    ConnectionTrafficSecrets, ContentType, Error, ProtocolVersion,
    crypto::cipher::{
        AeadKey, InboundOpaqueMessage, InboundPlainMessage, Iv, KeyBlockShape, MessageDecrypter,
        MessageEncrypter, Nonce, OutboundOpaqueMessage, OutboundPlainMessage, PrefixedPayload,
        Tls12AeadAlgorithm, Tls13AeadAlgorithm, UnsupportedOperationError, make_tls12_aad,
        make_tls13_aad,
    },
};

const TAG_LEN: usize = 16;
const MAX_PLAINTEXT: usize = 1 << 14;

pub(crate) static AES_128_GCM: Cipher = Cipher { aead: &aead::AES_128_GCM, explicit_nonce: 8 };
pub(crate) static AES_256_GCM: Cipher = Cipher { aead: &aead::AES_256_GCM, explicit_nonce: 8 };
pub(crate) static CHACHA20: Cipher = Cipher { aead: &aead::CHACHA20_POLY1305, explicit_nonce: 0 };

pub(crate) struct Cipher {
    aead: &'static aead::Algorithm,
    /// How many of the nonce's last bytes a TLS 1.2 record carries before its ciphertext.
    explicit_nonce: usize,
}

impl Cipher {
    fn key(&self, key: &AeadKey) -> LessSafeKey {
        let key = UnboundKey::new(self.aead, key.as_ref());
        LessSafeKey::new(key.expect("rustls derives a key of the length that the cipher declares"))
    }

    fn tls12(&self, key: &AeadKey, fixed: &[u8], explicit: &[u8]) -> Box<Tls12> {
        let mut iv = [0; NONCE_LEN];
        iv.iter_mut().zip(fixed.iter().chain(explicit)).for_each(|(to, from)| *to = *from);
        Box::new(Tls12 { key: self.key(key), iv: iv.into(), explicit_nonce: self.explicit_nonce })
    }
}

impl Tls13AeadAlgorithm for Cipher {
    fn encrypter(&self, key: AeadKey, iv: Iv) -> Box<dyn MessageEncrypter> {
        Box::new(Tls13 { key: self.key(&key), iv })
    }

    fn decrypter(&self, key: AeadKey, iv: Iv) -> Box<dyn MessageDecrypter> {
        Box::new(Tls13 { key: self.key(&key), iv })
    }

    fn key_len(&self) -> usize {
        self.aead.key_len()
    }

    fn extract_keys(
        &self,
        _: AeadKey,
        _: Iv,
    ) -> Result<ConnectionTrafficSecrets, UnsupportedOperationError> {
        Err(UnsupportedOperationError)
    }
}

impl Tls12AeadAlgorithm for Cipher {
    fn encrypter(&self, key: AeadKey, fixed: &[u8], explicit: &[u8]) -> Box<dyn MessageEncrypter> {
        self.tls12(&key, fixed, explicit)
    }

    fn decrypter(&self, key: AeadKey, fixed: &[u8]) -> Box<dyn MessageDecrypter> {
        self.tls12(&key, fixed, &[])
    }

    fn key_block_shape(&self) -> KeyBlockShape {
        KeyBlockShape {
            enc_key_len: self.aead.key_len(),
            fixed_iv_len: NONCE_LEN - self.explicit_nonce,
            explicit_nonce_len: self.explicit_nonce,
        }
    }

    fn extract_keys(
        &self,
        _: AeadKey,
        _: &[u8],
        _: &[u8],
    ) -> Result<ConnectionTrafficSecrets, UnsupportedOperationError> {
        Err(UnsupportedOperationError)
    }
}

/// Encrypts `payload` from `start` on, and appends the tag.
fn seal(
    key: &LessSafeKey,
    nonce: Nonce,
    aad: &[u8],
    payload: &mut PrefixedPayload,
    start: usize,
) -> Result<(), Error> {
    let nonce = aead::Nonce::assume_unique_for_key(nonce.0);
    let tag = key.seal_in_place_separate_tag(nonce, Aad::from(aad), &mut payload.as_mut()[start..]);
    payload.extend_from_slice(tag.map_err(|_| Error::EncryptError)?.as_ref());
    Ok(())
}

/// Checks the tag at the end of `sealed`, and decrypts what comes before it.
fn open(key: &LessSafeKey, nonce: Nonce, aad: &[u8], sealed: &mut [u8]) -> Result<usize, Error> {
    let nonce = aead::Nonce::assume_unique_for_key(nonce.0);
    let plain = key.open_in_place(nonce, Aad::from(aad), sealed);
    plain.map(|plain| plain.len()).map_err(|_| Error::DecryptError)
}

struct Tls13 {
    key: LessSafeKey,
    iv: Iv,
}

impl MessageEncrypter for Tls13 {
    fn encrypt(
        &mut self,
        message: OutboundPlainMessage<'_>,
        sequence: u64,
    ) -> Result<OutboundOpaqueMessage, Error> {
        let length = self.encrypted_payload_len(message.payload.len());
        let mut payload = PrefixedPayload::with_capacity(length);
        payload.extend_from_chunks(&message.payload);
        payload.extend_from_slice(&[message.typ.into()]);
        seal(&self.key, Nonce::new(&self.iv, sequence), &make_tls13_aad(length), &mut payload, 0)?;
        // On the outside, every TLS 1.3 record is TLS 1.2 application data.
        let (kind, version) = (ContentType::ApplicationData, ProtocolVersion::TLSv1_2);
        Ok(OutboundOpaqueMessage::new(kind, version, payload))
    }

    fn encrypted_payload_len(&self, plain: usize) -> usize {
        plain + 1 + TAG_LEN
    }
}

impl MessageDecrypter for Tls13 {
    fn decrypt<'a>(
        &mut self,
        mut message: InboundOpaqueMessage<'a>,
        sequence: u64,
    ) -> Result<InboundPlainMessage<'a>, Error> {
        let aad = make_tls13_aad(message.payload.len());
        let length = open(&self.key, Nonce::new(&self.iv, sequence), &aad, &mut message.payload)?;
        message.payload.truncate(length);
        message.into_tls13_unpadded_message()
    }
}

struct Tls12 {
    key: LessSafeKey,
    iv: Iv,
    explicit_nonce: usize,
}

impl MessageEncrypter for Tls12 {
    fn encrypt(
        &mut self,
        message: OutboundPlainMessage<'_>,
        sequence: u64,
    ) -> Result<OutboundOpaqueMessage, Error> {
        let (nonce, length) = (Nonce::new(&self.iv, sequence), message.payload.len());
        let mut payload = PrefixedPayload::with_capacity(self.encrypted_payload_len(length));
        payload.extend_from_slice(&nonce.0[NONCE_LEN - self.explicit_nonce..]);
        payload.extend_from_chunks(&message.payload);
        let aad = make_tls12_aad(sequence, message.typ, message.version, length);
        seal(&self.key, nonce, &aad, &mut payload, self.explicit_nonce)?;
        Ok(OutboundOpaqueMessage::new(message.typ, message.version, payload))
    }

    fn encrypted_payload_len(&self, plain: usize) -> usize {
        self.explicit_nonce + plain + TAG_LEN
    }
}

impl MessageDecrypter for Tls12 {
    fn decrypt<'a>(
        &mut self,
        mut message: InboundOpaqueMessage<'a>,
        sequence: u64,
    ) -> Result<InboundPlainMessage<'a>, Error> {
        let start = self.explicit_nonce;
        let length =
            message.payload.len().checked_sub(start + TAG_LEN).ok_or(Error::DecryptError)?;
        let (explicit, sealed) = message.payload.split_at_mut(start);
        // The sequence number changes only the last eight bytes, which an explicit nonce replaces.
        let mut nonce = Nonce::new(&self.iv, sequence);
        nonce.0[NONCE_LEN - start..].copy_from_slice(explicit);
        let aad = make_tls12_aad(sequence, message.typ, message.version, length);
        if open(&self.key, nonce, &aad, sealed)? > MAX_PLAINTEXT {
            return Err(Error::PeerSentOversizedRecord);
        }
        Ok(message.into_plain_message_range(start..start + length))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    type Pair = (Box<dyn MessageEncrypter>, Box<dyn MessageDecrypter>);

    fn pairs() -> Vec<Pair> {
        let (key, iv) = (|| AeadKey::from([7; 32]), [9; NONCE_LEN]);
        let both_versions = |cipher: &Cipher| -> [Pair; 2] {
            let (fixed, explicit) = iv.split_at(NONCE_LEN - cipher.explicit_nonce);
            let tls13 = || Box::new(Tls13 { key: cipher.key(&key()), iv: iv.into() });
            let tls12 = |explicit| cipher.tls12(&key(), fixed, explicit);
            [(tls13(), tls13()), (tls12(explicit), tls12(&[]))]
        };
        [&AES_256_GCM, &CHACHA20].into_iter().flat_map(both_versions).collect()
    }

    #[test]
    fn only_the_untouched_record_opens_and_only_in_its_place() {
        let (typ, version) = (ContentType::ApplicationData, ProtocolVersion::TLSv1_2);
        for (mut sender, mut receiver) in pairs() {
            let mut seal = |sequence| {
                let message = OutboundPlainMessage { typ, version, payload: b"text"[..].into() };
                sender.encrypt(message, sequence).unwrap().payload.as_ref().to_vec()
            };
            let mut open = |mut sealed: Vec<u8>, sequence| {
                let message = InboundOpaqueMessage::new(typ, version, &mut sealed);
                receiver.decrypt(message, sequence).map(|plain| plain.payload.to_vec()).ok()
            };
            let (sealed, next) = (seal(5), seal(6));
            let without_tag = ..sealed.len() - TAG_LEN;
            assert_ne!(sealed[without_tag], next[without_tag], "a nonce was used twice");
            assert_eq!(open(sealed.clone(), 5).unwrap(), b"text");
            assert_eq!(open(sealed.clone(), 6), None);
            for position in 0..sealed.len() {
                let mut changed = sealed.clone();
                changed[position] ^= 1;
                assert_eq!((open(changed, 5), open(sealed[..position].to_vec(), 5)), (None, None));
            }
        }
    }
}
