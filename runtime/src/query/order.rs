use std::{fmt, marker::PhantomData};

use serde_json::Value;

use super::{
    arg::Arg,
    field::Field,
    marker::{CanSort, Comparable},
};
use crate::json::invalid::Encoded;

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub(crate) enum Direction {
    Ascending,
    Descending,
}

impl Direction {
    /// The direction that an `order` names, in any case.
    pub(crate) fn from_keyword(keyword: &Value) -> Option<Self> {
        let word = keyword.as_str()?;
        let is_named = |direction: &Self| word.eq_ignore_ascii_case(direction.keyword());
        [Self::Ascending, Self::Descending].into_iter().find(is_named)
    }

    pub(crate) fn keyword(self) -> &'static str {
        match self {
            Self::Ascending => "ASC",
            Self::Descending => "DESC",
        }
    }
}

/// Sort keys in order of priority, made by [`Field::asc`] and [`Field::desc`].
#[must_use]
pub struct Order<Root> {
    pub(crate) keys: Vec<(String, Direction)>,
    root: PhantomData<fn() -> Root>,
}

impl<Root> Order<Root> {
    /// No keys yet.
    pub fn new() -> Self {
        Self { keys: Vec::new(), root: PhantomData }
    }

    /// Breaks ties by `next`.
    pub fn then(mut self, next: impl IntoOrder<Root>) -> Self {
        self.keys.extend(next.into_order().keys);
        self
    }
}

impl<Root> Default for Order<Root> {
    fn default() -> Self {
        Self::new()
    }
}

impl<Root> Clone for Order<Root> {
    fn clone(&self) -> Self {
        Self { keys: self.keys.clone(), root: PhantomData }
    }
}

impl<Root> fmt::Debug for Order<Root> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Order").field(&self.keys).finish()
    }
}

/// One sort key, or a tuple or `Vec` of them in order of priority.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an order of `{Root}`",
    label = "expected a field with `.asc()` or `.desc()`, or a tuple of those"
)]
pub trait IntoOrder<Root> {
    #[doc(hidden)]
    fn into_order(self) -> Order<Root>;
}

#[diagnostic::do_not_recommend]
impl<Root> IntoOrder<Root> for Order<Root> {
    fn into_order(self) -> Self {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<Root> IntoOrder<Root> for Vec<Order<Root>> {
    fn into_order(self) -> Order<Root> {
        self.into_iter().fold(Order::new(), Order::then)
    }
}

macro_rules! tuple {
    ($($element:ident)*) => {
        #[diagnostic::do_not_recommend]
        impl<Root, $($element: IntoOrder<Root>),*> IntoOrder<Root> for ($($element,)*) {
            #[expect(non_snake_case, reason = "each element is named for its type")]
            fn into_order(self) -> Order<Root> {
                let ($($element,)*) = self;
                Order::new()$(.then($element))*
            }
        }
    };
}
for_tuples!(tuple);

/// Where a `tail` method starts, made by [`Field::after`] and [`Field::before`].
#[must_use]
pub struct Cursor<Root> {
    pub(crate) field: String,
    pub(crate) value: Encoded,
    pub(crate) direction: Direction,
    root: PhantomData<fn() -> Root>,
}

impl<Root> Clone for Cursor<Root> {
    fn clone(&self) -> Self {
        Self { field: self.field.clone(), value: self.value.clone(), ..*self }
    }
}

impl<Root> fmt::Debug for Cursor<Root> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Cursor")
            .field(&self.field)
            .field(&self.value)
            .field(&self.direction)
            .finish()
    }
}

/// Sorting.
impl<Root, T, F, S> Field<Root, T, F, S> {
    fn sorted(self, direction: Direction) -> Order<Root> {
        Order { keys: vec![(self.path, direction)], root: PhantomData }
    }

    fn cursor(self, direction: Direction, value: Encoded) -> Cursor<Root> {
        Cursor { field: self.path, value, direction, root: PhantomData }
    }

    /// Smallest first.
    pub fn asc(self) -> Order<Root>
    where
        S: CanSort,
    {
        self.sorted(Direction::Ascending)
    }

    /// Largest first.
    pub fn desc(self) -> Order<Root>
    where
        S: CanSort,
    {
        self.sorted(Direction::Descending)
    }

    /// The rows above `value`, smallest first.
    pub fn after(self, value: impl Arg<T::Operand>) -> Cursor<Root>
    where
        S: CanSort,
        T: Comparable,
    {
        let value = value.into_json(self.form);
        self.cursor(Direction::Ascending, value)
    }

    /// The rows below `value`, largest first.
    pub fn before(self, value: impl Arg<T::Operand>) -> Cursor<Root>
    where
        S: CanSort,
        T: Comparable,
    {
        let value = value.into_json(self.form);
        self.cursor(Direction::Descending, value)
    }
}
