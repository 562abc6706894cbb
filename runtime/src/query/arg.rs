//! What may be passed where a value of some type is wanted.

use std::{
    borrow::Cow,
    collections::{BTreeMap, BTreeSet, HashSet},
    fmt, iter,
    marker::PhantomData,
    ops::{Range, RangeInclusive},
};

use jiff::{Timestamp, ZonedDateTime};
use serde_json::Value;

use super::marker::{NotNull, OrNull};
use crate::{
    Decimal,
    json::{
        encode::{Encode, Form},
        invalid::{self, Encoded},
        placeholder::Placeholder,
    },
};

/// A value for a parameter or a field of type `T`.
///
/// That is a `T`, a reference to one, or a [`Ref`] to one in a batch. Text takes `&str` and `Cow`, an `i64` or a `Decimal`
/// takes the other integers, a list takes arrays, slices, sets, ranges and mapped iterators, and a timestamp takes a
/// `ZonedDateTime`. Nothing else converts, so `id().eq(true)` does not compile. Where the second parameter is [`OrNull`],
/// [`Null`] is accepted too. For an `Option`, see [`SetIfSome`](crate::SetIfSome).
#[diagnostic::on_unimplemented(
    message = "expected a value of type `{T}`, found `{Self}`",
    label = "this is not a `{T}`",
    note = "where a `Vec` is wanted, one value goes in brackets: `[5]`",
    note = "a setter takes an `Option` through `b24::SetIfSome`: `.set_if_some(value, Fields::setter)`"
)]
pub trait Arg<T, Nullable = NotNull> {
    #[doc(hidden)]
    fn into_json(self, form: Form) -> Encoded;
}

/// JSON `null`: clears a field, or matches an empty one in a filter.
///
/// Leaving a setter out keeps the field as it is. `Option` is not accepted on purpose: a field that was merely not
/// selected is `None` too, and copying it would clear the record's value.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub struct Null;

/// A value of type `T` that an earlier command of the same batch will yield. A [`Handle`](crate::Handle) makes it.
pub struct Ref<T> {
    pub(crate) target: Value,
    pub(crate) value: PhantomData<fn() -> T>,
}

impl<T> Ref<T> {
    /// Stands for the value, which is to be written in `form`.
    pub(crate) fn placeholder(&self, form: Form) -> Value {
        let mut target = self.target.clone();
        target["form"] = serde_json::json!(form);
        Placeholder::Reference(&target).into_value()
    }
}

impl<T> Clone for Ref<T> {
    fn clone(&self) -> Self {
        Self { target: self.target.clone(), value: PhantomData }
    }
}

impl<T> fmt::Debug for Ref<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Ref({})", self.target)
    }
}

#[diagnostic::do_not_recommend]
impl<T> Arg<T, OrNull> for Null {
    fn into_json(self, _: Form) -> Encoded {
        Ok(Value::Null)
    }
}

macro_rules! args {
    ($([$($generics:tt)*] $given:ty as $wanted:ty: |$value:ident, $form:pat_param| $json:expr;)*) => {
        $(#[diagnostic::do_not_recommend]
        impl<$($generics)* N> Arg<$wanted, N> for $given {
            fn into_json(self, $form: Form) -> Encoded {
                let $value = self;
                $json
            }
        })*
    };
}

fn list<T: Encode>(elements: impl IntoIterator<Item = T>, form: Form) -> Encoded {
    elements.into_iter().collect::<Vec<_>>().encode(form)
}

args! {
    [T: Encode,] T as T: |value, form| value.encode(form);
    [T: Encode,] &T as T: |value, form| value.encode(form);
    [T,] Ref<T> as T: |reference, form| Ok(reference.placeholder(form));
    [T,] &Ref<T> as T: |reference, form| Ok(reference.placeholder(form));
    [] &str as String: |text, _| Ok(text.into());
    [] &&str as String: |text, _| Ok((*text).into());
    [] Cow<'_, str> as String: |text, _| Ok(text.into());
    [] &Cow<'_, str> as String: |text, _| Ok(text.as_ref().into());
    [] i64 as Decimal: |whole, form| Decimal::from(whole).encode(form);
    [] ZonedDateTime as Timestamp: |zoned, form| zoned.timestamp().encode(form);
    [] &ZonedDateTime as Timestamp: |zoned, form| zoned.timestamp().encode(form);

    [T: Encode, const L: usize,] [T; L] as Vec<T>: |array, form| T::encode_list(&array, form);
    [T: Encode, const L: usize,] &[T; L] as Vec<T>: |array, form| T::encode_list(array, form);
    [T: Encode,] &[T] as Vec<T>: |slice, form| T::encode_list(slice, form);
    [const L: usize,] [&str; L] as Vec<String>: |texts, _| Ok(texts.into_iter().collect());
    [] &[&str] as Vec<String>: |texts, _| Ok(texts.iter().copied().collect());
    [] Vec<&str> as Vec<String>: |texts, _| Ok(texts.into());
    [T: Encode,] BTreeSet<T> as Vec<T>: |set, form| list(set, form);
    [T: Encode + Clone,] &BTreeSet<T> as Vec<T>: |set, form| list(set.iter().cloned(), form);
    [T: Encode, S,] HashSet<T, S> as Vec<T>: |set, form| list(set, form);
    [T: Encode + Clone, S,] &HashSet<T, S> as Vec<T>: |set, form| list(set.iter().cloned(), form);
    [] Range<i64> as Vec<i64>: |range, form| list(range, form);
    [] RangeInclusive<i64> as Vec<i64>: |range, form| list(range, form);
    [T: Encode, I: Iterator, F: FnMut(I::Item) -> T,] iter::Map<I, F> as Vec<T>: |all, form| list(all, form);
    [T: Encode, I: Iterator, F: FnMut(I::Item) -> Option<T>,] iter::FilterMap<I, F> as Vec<T>:
        |all, form| list(all, form);
    ['a, T: Encode + Copy + 'a, I: Iterator<Item = &'a T>,] iter::Copied<I> as Vec<T>: |all, form| list(all, form);

    [T, A: Arg<T>, const L: usize,] [(&str, A); L] as BTreeMap<String, T>: |entries, form| {
        invalid::members(entries.map(|(key, value)| (key, value.into_json(form))))
    };
}

#[cfg(feature = "rust_decimal")]
#[diagnostic::do_not_recommend]
impl<N> Arg<Decimal, N> for rust_decimal::Decimal {
    fn into_json(self, form: Form) -> Encoded {
        Decimal::from(self).encode(form)
    }
}

#[cfg(feature = "rust_decimal")]
#[diagnostic::do_not_recommend]
impl<N> Arg<Decimal, N> for &rust_decimal::Decimal {
    fn into_json(self, form: Form) -> Encoded {
        Decimal::from(*self).encode(form)
    }
}
