//! Reading and writing for a whole family of types, such as generated records.
//!
//! A member of a family only names its codec. Rustc pays for every function, used or not, and naming a type needs none.

use super::{
    decode::{Decode, Decoded, required},
    encode::{Encode, Form},
    invalid::Encoded,
    reader::Reader,
};
use crate::error::mismatch::Mismatch;

/// A type that gets [`Decode`] and [`Encode`] from its codec.
pub trait Coded: Sized {
    /// The `Decoder` and `Encoder` of its family.
    type Codec;
}

/// [`Decode`] for `T`.
pub trait Decoder<T> {
    /// As [`Decode::decode`].
    fn decode(json: &mut Reader<'_>) -> Decoded<T>;

    /// As [`Decode::require`].
    fn require(json: &mut Reader<'_>) -> Result<T, Mismatch> {
        required(json, Self::decode)
    }
}

/// [`Encode`] for `T`.
pub trait Encoder<T> {
    /// As [`Encode::encode`].
    fn encode(value: &T, form: Form) -> Encoded;
}

#[diagnostic::do_not_recommend]
impl<T: Coded<Codec: Decoder<T>>> Decode for T {
    fn decode(json: &mut Reader<'_>) -> Decoded<Self> {
        T::Codec::decode(json)
    }

    fn require(json: &mut Reader<'_>) -> Result<Self, Mismatch> {
        T::Codec::require(json)
    }
}

#[diagnostic::do_not_recommend]
impl<T: Coded<Codec: Encoder<T>>> Encode for T {
    fn encode(&self, form: Form) -> Encoded {
        T::Codec::encode(self, form)
    }
}

/// The codec of boxes. Impls of their own would overlap the two above, since another crate may implement a trait for a box.
pub enum BoxCodec {}

impl<T> Coded for Box<T> {
    type Codec = BoxCodec;
}

impl<T: Decode> Decoder<Box<T>> for BoxCodec {
    fn decode(json: &mut Reader<'_>) -> Decoded<Box<T>> {
        Ok(T::decode(json)?.map(Box::new))
    }
}

impl<T: Encode> Encoder<Box<T>> for BoxCodec {
    fn encode(value: &Box<T>, form: Form) -> Encoded {
        T::encode(value, form)
    }
}
