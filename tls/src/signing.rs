//! Private keys, for a client's certificate and for the sandbox's server.

use std::{fmt, sync::Arc};

use ring::{
    rand::SystemRandom,
    signature::{self, EcdsaKeyPair, Ed25519KeyPair, KeyPair as _, RsaEncoding, RsaKeyPair},
};
use rustls::{
    Error, SignatureAlgorithm, SignatureScheme as Scheme,
    crypto::KeyProvider,
    pki_types::{AlgorithmIdentifier, PrivateKeyDer, SubjectPublicKeyInfoDer, alg_id},
    sign::{Signer, SigningKey, public_key_to_spki},
};

pub(crate) const RSA_SCHEMES: [Scheme; 6] = [
    Scheme::RSA_PSS_SHA256,
    Scheme::RSA_PSS_SHA384,
    Scheme::RSA_PSS_SHA512,
    Scheme::RSA_PKCS1_SHA256,
    Scheme::RSA_PKCS1_SHA384,
    Scheme::RSA_PKCS1_SHA512,
];

fn rsa_padding(scheme: Scheme) -> Option<&'static dyn RsaEncoding> {
    Some(match scheme {
        Scheme::RSA_PSS_SHA256 => &signature::RSA_PSS_SHA256,
        Scheme::RSA_PSS_SHA384 => &signature::RSA_PSS_SHA384,
        Scheme::RSA_PSS_SHA512 => &signature::RSA_PSS_SHA512,
        Scheme::RSA_PKCS1_SHA256 => &signature::RSA_PKCS1_SHA256,
        Scheme::RSA_PKCS1_SHA384 => &signature::RSA_PKCS1_SHA384,
        Scheme::RSA_PKCS1_SHA512 => &signature::RSA_PKCS1_SHA512,
        _ => return None,
    })
}

struct Curve(Scheme, AlgorithmIdentifier, &'static signature::EcdsaSigningAlgorithm);

static CURVES: [Curve; 2] = [
    Curve(
        Scheme::ECDSA_NISTP256_SHA256,
        alg_id::ECDSA_P256,
        &signature::ECDSA_P256_SHA256_ASN1_SIGNING,
    ),
    Curve(
        Scheme::ECDSA_NISTP384_SHA384,
        alg_id::ECDSA_P384,
        &signature::ECDSA_P384_SHA384_ASN1_SIGNING,
    ),
];

enum KeyPair {
    Rsa(RsaKeyPair),
    Ecdsa(EcdsaKeyPair, &'static Curve),
    Ed25519(Ed25519KeyPair),
}

impl KeyPair {
    fn read(key: &PrivateKeyDer<'_>) -> Option<Self> {
        let der = key.secret_der();
        let on_curve = |pkcs8: &[u8], curve: &'static Curve| {
            let pair = EcdsaKeyPair::from_pkcs8(curve.2, pkcs8, &SystemRandom::new());
            Some(Self::Ecdsa(pair.ok()?, curve))
        };
        match key {
            PrivateKeyDer::Pkcs1(_) => RsaKeyPair::from_der(der).ok().map(Self::Rsa),
            PrivateKeyDer::Sec1(_) => {
                CURVES.iter().find_map(|curve| on_curve(&sec1_as_pkcs8(der, curve)?, curve))
            }
            _ => (RsaKeyPair::from_pkcs8(der).ok().map(Self::Rsa))
                .or_else(|| CURVES.iter().find_map(|curve| on_curve(der, curve)))
                .or_else(|| {
                    Ed25519KeyPair::from_pkcs8_maybe_unchecked(der).ok().map(Self::Ed25519)
                }),
        }
    }
}

/// `ring` reads only PKCS #8, which is a version, the curve and the SEC 1 key in a DER sequence.
fn sec1_as_pkcs8(sec1: &[u8], curve: &Curve) -> Option<Vec<u8>> {
    const INTEGER: u8 = 0x02;
    const OCTET_STRING: u8 = 0x04;
    const SEQUENCE: u8 = 0x30;
    let element = |tag: u8, content: &[u8]| {
        let length = u8::try_from(content.len()).ok()?;
        let head: &[u8] = if length < 0x80 { &[tag, length] } else { &[tag, 0x81, length] };
        Some([head, content].concat())
    };
    let parts =
        [element(INTEGER, &[0])?, element(SEQUENCE, &curve.1)?, element(OCTET_STRING, sec1)?];
    element(SEQUENCE, &parts.concat())
}

impl fmt::Debug for KeyPair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("KeyPair").finish_non_exhaustive()
    }
}

#[derive(Debug)]
pub(crate) struct Keys;

impl KeyProvider for Keys {
    fn load_private_key(&self, key: PrivateKeyDer<'static>) -> Result<Arc<dyn SigningKey>, Error> {
        let unusable = || {
            Error::General(
                "the key is not RSA of 2048 bits or more, P-256, P-384 or Ed25519".into(),
            )
        };
        Ok(Arc::new(Key(Arc::new(KeyPair::read(&key).ok_or_else(unusable)?))))
    }
}

#[derive(Debug)]
struct Key(Arc<KeyPair>);

impl SigningKey for Key {
    fn choose_scheme(&self, offered: &[Scheme]) -> Option<Box<dyn Signer>> {
        let own: &[Scheme] = match &*self.0 {
            KeyPair::Rsa(_) => &RSA_SCHEMES,
            KeyPair::Ecdsa(_, curve) => &[curve.0],
            KeyPair::Ed25519(_) => &[Scheme::ED25519],
        };
        let scheme = own.iter().find(|scheme| offered.contains(scheme))?;
        Some(Box::new(KeyWithScheme(self.0.clone(), *scheme)))
    }

    fn public_key(&self) -> Option<SubjectPublicKeyInfoDer<'_>> {
        Some(match &*self.0 {
            KeyPair::Rsa(pair) => public_key_to_spki(&alg_id::RSA_ENCRYPTION, pair.public_key()),
            KeyPair::Ecdsa(pair, curve) => public_key_to_spki(&curve.1, pair.public_key()),
            KeyPair::Ed25519(pair) => public_key_to_spki(&alg_id::ED25519, pair.public_key()),
        })
    }

    fn algorithm(&self) -> SignatureAlgorithm {
        match *self.0 {
            KeyPair::Rsa(_) => SignatureAlgorithm::RSA,
            KeyPair::Ecdsa(..) => SignatureAlgorithm::ECDSA,
            KeyPair::Ed25519(_) => SignatureAlgorithm::ED25519,
        }
    }
}

#[derive(Debug)]
struct KeyWithScheme(Arc<KeyPair>, Scheme);

impl Signer for KeyWithScheme {
    fn sign(&self, message: &[u8]) -> Result<Vec<u8>, Error> {
        let random = SystemRandom::new();
        let signed = match &*self.0 {
            KeyPair::Rsa(pair) => rsa_padding(self.1).and_then(|padding| {
                let mut signed = vec![0; pair.public().modulus_len()];
                pair.sign(padding, &random, message, &mut signed).ok().map(|()| signed)
            }),
            KeyPair::Ecdsa(pair, _) => {
                pair.sign(&random, message).ok().map(|signed| signed.as_ref().to_vec())
            }
            KeyPair::Ed25519(pair) => Some(pair.sign(message).as_ref().to_vec()),
        };
        signed.ok_or_else(|| Error::General("the handshake cannot be signed".into()))
    }

    fn scheme(&self) -> Scheme {
        self.1
    }
}
