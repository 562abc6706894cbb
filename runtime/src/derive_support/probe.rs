//! Tells types apart, which a derive cannot do: it sees only names, and a user may have an `Order<T>` of their own.
//!
//! Each question is a method that exists twice. The inherent one is there only for the type in question, and method lookup
//! falls back to that of a trait for any other type. Their names start with `__`, so that no trait of a user's competes.

use std::marker::PhantomData;

/// Stands for the type `T` in a question.
pub struct Probe<T>(PhantomData<fn() -> T>);

impl<T> Probe<T> {
    /// The only value.
    pub const NEW: Self = Self(PhantomData);
}

/// An answer that is a type, so that an expansion can make a compile error of it.
pub struct Is<const YES: bool>;

impl<const YES: bool> Is<YES> {
    /// The answer as a value.
    #[must_use]
    pub fn get(self) -> bool {
        YES
    }
}

impl<T> Probe<(T, T)> {
    /// Whether the two are one type.
    pub fn __are_same(self) -> Is<true> {
        Is
    }
}

/// Any other pair of types.
pub trait Different: Sized {
    /// They are not one type.
    fn __are_same(self) -> Is<false> {
        Is
    }
}

impl<T> Different for Probe<T> {}

/// A field's value, unless that was found to be `None`.
pub struct Present<'a, T>(pub Option<&'a T>);

impl<'a, T> Present<'a, Option<T>> {
    /// What the `Option` holds.
    pub fn __inner(self) -> Present<'a, T> {
        Present(self.0.and_then(Option::as_ref))
    }
}

/// A value that is not an `Option`.
pub trait NotOption: Sized {
    /// The value itself.
    fn __inner(self) -> Self {
        self
    }
}

impl<T> NotOption for Present<'_, T> {}
