//! Arguments that a plain impl could not accept without breaking programs.
//!
//! Rustc infers a type where only one impl fits. With a second, an unsuffixed literal would become an `i32`, and neither
//! `custom("k", x)` nor `[x.as_ref()]` would compile. So each impl here is hidden by [`Known`] until the types are certain.

use std::marker::PhantomData;

use super::arg::Arg;
use crate::{
    Decimal,
    json::{
        encode::{Encode, Form},
        invalid::{Encoded, Invalid},
    },
};

/// An integer type other than `i64`.
pub trait OtherInteger: TryInto<i64> {}

/// A given type and a wanted one.
pub struct Pair<Given, Wanted>(PhantomData<(Given, Wanted)>);

/// Holds for the pairs that convert.
pub trait Converts {}

macro_rules! other_integers {
    ($($integer:ty),*) => {$(
        impl OtherInteger for $integer {}
        impl Converts for Pair<$integer, i64> {}
        impl Converts for Pair<$integer, Decimal> {}
    )*};
}
other_integers!(i8, i16, i32, u8, u16, u32, u64, usize);

/// `dyn Known<A, Answer = No>` implements `Known<T>` twice: as every type does, and, if `T` may be `A`, as a trait object
/// does. Rustc prefers the second. So its `Answer` is `Yes` only once `T` is known to differ from `A`.
pub trait Known<T: ?Sized> {
    /// [`Yes`] or [`No`].
    type Answer;
}

/// An answer of [`Known`].
pub enum Yes {}
/// An answer of [`Known`].
pub enum No {}

impl<Any: ?Sized, T: ?Sized> Known<T> for Any {
    type Answer = Yes;
}

#[diagnostic::do_not_recommend]
impl<I: OtherInteger, T: From<i64> + Encode, N> Arg<T, N> for I
where
    Pair<I, T>: Converts,
    dyn Known<i64, Answer = No>: Known<I, Answer = Yes>,
    dyn Known<No, Answer = No>: Known<T, Answer = Yes>,
{
    fn into_json(self, form: Form) -> Encoded {
        let too_large = |_| Invalid::new("must fit a signed 64-bit integer");
        T::from(self.try_into().map_err(too_large)?).encode(form)
    }
}

impl Converts for Pair<&i64, Decimal> {}

// This also keeps rustc from offering `i64 as Decimal`, as the only similar impl, wherever an integer is wrong.
#[diagnostic::do_not_recommend]
impl<'a, T: From<i64> + Encode, N> Arg<T, N> for &'a i64
where
    Pair<&'a i64, T>: Converts,
    dyn Known<No, Answer = No>: Known<T, Answer = Yes>,
{
    fn into_json(self, form: Form) -> Encoded {
        T::from(*self).encode(form)
    }
}

/// `String`, under a bound, since an impl that named it would decide an unknown type for it.
pub trait OwnedText: AsRef<str> {}

impl OwnedText for String {}

macro_rules! lists_of_text {
    ($([$($generics:tt)*] $list:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<S: OwnedText, N, $($generics)*> Arg<Vec<String>, N> for $list
        where
            dyn Known<str, Answer = No>: Known<S, Answer = Yes>,
        {
            fn into_json(self, _: Form) -> Encoded {
                Ok(self.iter().map(|text| text.as_ref()).collect())
            }
        }
    )*};
}
lists_of_text! {
    [const L: usize] [&S; L];
    [] &[&S];
    [] Vec<&S>;
}
