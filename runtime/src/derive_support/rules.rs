//! The validation rules of a declared method. Messages never repeat the value, which may be a secret.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap, HashSet},
    fmt::Display,
    ops::{Bound, RangeBounds},
};

use serde_json::Value;

use crate::{
    Violation,
    json::{self, invalid::Encoded},
    query::field::join,
};

/// What the rules have found so far.
#[derive(Default)]
pub struct Checks(pub(crate) Vec<Violation>);

impl Checks {
    /// The parameter `key` must be sent, and hold something.
    pub fn required(&mut self, key: &str, params: &Encoded) {
        let blank = |value: &Value| {
            json::is_empty(value) || value.as_str().is_some_and(|text| text.trim().is_empty())
        };
        if params.as_ref().is_ok_and(|params| blank(&params[key])) {
            self.0.push(Violation::new(key, "is required"));
        }
    }

    /// `value` must lie in `range`.
    pub fn range<T>(&mut self, key: &str, value: &T, range: impl RangeRule<T>) {
        self.0.extend(
            range.broken_by(value).map(|limits| Violation::new(key, format!("must be {limits}"))),
        );
    }

    /// The length of `value` must lie in `range`.
    pub fn length<T: Length + ?Sized>(
        &mut self,
        key: &str,
        value: &T,
        range: impl RangeRule<usize>,
    ) {
        if let Some(limits) = range.broken_by(&value.length()) {
            let message = format!("the number of {} must be {limits}", T::UNITS);
            self.0.push(Violation::new(key, message));
        }
    }

    /// Takes what a user's function said of the parameter `key`, or of the whole request if that is empty.
    pub fn validator(&mut self, key: &str, result: impl CheckResult) {
        self.0.extend(result.violations().into_iter().map(|Violation { message, field }| {
            let path = field.map_or_else(|| key.to_owned(), |field| join(key, &field));
            Violation { message, field: Some(path).filter(|path| !path.is_empty()) }
        }));
    }
}

/// A range that values of type `T` can be held to.
#[diagnostic::on_unimplemented(
    message = "this rule needs a range of `{T}`",
    label = "not a range of `{T}`",
    note = "write a range whose ends have that type, such as `1..=100`, `1..` or `0.0..1.0`"
)]
pub trait RangeRule<T> {
    /// The limits in words, if `value` is outside them.
    fn broken_by(&self, value: &T) -> Option<String>;
}

#[diagnostic::do_not_recommend]
impl<T: PartialOrd + Display, R: RangeBounds<T>> RangeRule<T> for R {
    fn broken_by(&self, value: &T) -> Option<String> {
        let limit = |bound: Bound<&T>, included, excluded| match bound {
            Bound::Included(end) => Some(format!("{included} {end}")),
            Bound::Excluded(end) => Some(format!("{excluded} {end}")),
            Bound::Unbounded => None,
        };
        (!self.contains(value)).then(|| {
            let low = limit(self.start_bound(), "at least", "more than");
            let high = limit(self.end_bound(), "at most", "less than");
            low.into_iter().chain(high).collect::<Vec<_>>().join(" and ")
        })
    }
}

/// What a validator function returns.
#[diagnostic::on_unimplemented(
    message = "a validator cannot return `{Self}`",
    label = "must return `Result<(), impl Display>` or `Vec<b24::Violation>`"
)]
pub trait CheckResult {
    /// Its complaints.
    fn violations(self) -> Vec<Violation>;
}

#[diagnostic::do_not_recommend]
impl<E: Display> CheckResult for Result<(), E> {
    fn violations(self) -> Vec<Violation> {
        self.err().map(|error| Violation::general(error.to_string())).into_iter().collect()
    }
}

#[diagnostic::do_not_recommend]
impl CheckResult for Vec<Violation> {
    fn violations(self) -> Self {
        self
    }
}

/// Text or a collection.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no length",
    label = "`length` is for text and collections",
    note = "limit a number with `range`"
)]
pub trait Length {
    /// What is counted.
    const UNITS: &'static str;
    /// How many there are.
    fn length(&self) -> usize;
}

macro_rules! lengths {
    ($units:literal, |$value:ident| $length:expr; $([$($generics:tt)*] $holder:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Length for $holder {
            const UNITS: &'static str = $units;

            fn length(&self) -> usize {
                let $value = self;
                $length
            }
        }
    )*};
}
lengths!("characters", |text| text.chars().count(); [] String, [] &str, [] Box<str>, [] std::borrow::Cow<'_, str>);
lengths!(
    "elements", |all| all.len();
    [T] Vec<T>, [T] &[T], [T] BTreeSet<T>, [T, S] HashSet<T, S>, [K, V] BTreeMap<K, V>, [K, V, S] HashMap<K, V, S>
);
