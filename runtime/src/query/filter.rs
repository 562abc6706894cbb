use std::{
    fmt,
    marker::PhantomData,
    ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, Not},
};

use serde_json::Value;

use super::{
    arg::Arg,
    field::Field,
    marker::{CanFilter, Comparable, OrNull, Ordered, Ranged, Text},
    node::{Node, Op},
};
use crate::redact;

/// A condition on records of the entity `Root`.
///
/// Make one by comparing a [`Field`], and join them with `&`, `|` and `!`, or with [`and`](Self::and),
/// [`or`](Self::or) and [`not`](Self::not). A filter that nothing can match, such as `is_in([])`, costs no request.
#[must_use]
pub struct Filter<Root> {
    pub(crate) node: Node,
    root: PhantomData<fn() -> Root>,
}

impl<Root> Filter<Root> {
    pub(crate) fn of(node: Node) -> Self {
        Self { node, root: PhantomData }
    }

    /// Matches every record: the start of a filter that is built up with `&=`.
    pub fn always() -> Self {
        Self::of(Node::True)
    }

    /// Matches no record: the start of a filter that is built up with `|=`.
    pub fn never() -> Self {
        Self::of(Node::False)
    }

    /// Matches where all of `filters` do; everywhere if there are none.
    pub fn all(filters: impl IntoIterator<Item = Self>) -> Self {
        Self::of(Node::all(filters.into_iter().map(|filter| filter.node)))
    }

    /// Matches where any of `filters` does; nowhere if there are none.
    pub fn any(filters: impl IntoIterator<Item = Self>) -> Self {
        Self::of(Node::any(filters.into_iter().map(|filter| filter.node)))
    }

    /// Matches where both do.
    pub fn and(self, other: Self) -> Self {
        Self::of(self.node.and(other.node))
    }

    /// Matches where either does.
    pub fn or(self, other: Self) -> Self {
        Self::of(self.node.or(other.node))
    }

    /// Matches where this does not. As in SQL, a comparison with an empty field holds neither way.
    #[expect(clippy::should_implement_trait, reason = "it does; this one needs no import")]
    pub fn not(self) -> Self {
        Self::of(self.node.negated())
    }
}

/// Comparisons. Timestamps are cut to whole seconds, as the portal cuts its own.
///
/// The bounds sit on each method, not on the block: otherwise rustc blames `Iterator::eq`.
impl<Root, T, F, S> Field<Root, T, F, S> {
    fn compare<N>(&self, op: Op, operand: impl Arg<T::Operand, N>) -> Filter<Root>
    where
        T: Comparable,
    {
        Filter::of(Node::is(&self.path, op, operand.into_json(self.form)))
    }

    /// The field equals `value`, or holds it among several. Only CRM methods take [`Null`](crate::Null).
    pub fn eq(self, value: impl Arg<T::Operand, OrNull>) -> Filter<Root>
    where
        F: CanFilter,
        T: Comparable,
    {
        self.compare(Op::Eq, value)
    }

    /// The field differs from `value`.
    pub fn ne(self, value: impl Arg<T::Operand, OrNull>) -> Filter<Root>
    where
        F: CanFilter,
        T: Comparable,
    {
        self.compare(Op::Ne, value)
    }

    /// The field is greater than `value`.
    pub fn gt(self, value: impl Arg<T::Operand>) -> Filter<Root>
    where
        F: CanFilter,
        T: Comparable,
        T::Operand: Ordered,
    {
        self.compare(Op::Gt, value)
    }

    /// The field is at least `value`.
    pub fn ge(self, value: impl Arg<T::Operand>) -> Filter<Root>
    where
        F: CanFilter,
        T: Comparable,
        T::Operand: Ordered,
    {
        self.compare(Op::Ge, value)
    }

    /// The field is less than `value`.
    pub fn lt(self, value: impl Arg<T::Operand>) -> Filter<Root>
    where
        F: CanFilter,
        T: Comparable,
        T::Operand: Ordered,
    {
        self.compare(Op::Lt, value)
    }

    /// The field is at most `value`.
    pub fn le(self, value: impl Arg<T::Operand>) -> Filter<Root>
    where
        F: CanFilter,
        T: Comparable,
        T::Operand: Ordered,
    {
        self.compare(Op::Le, value)
    }

    /// The field equals one of `values`. An empty list matches nothing.
    pub fn is_in(self, values: impl Arg<Vec<T::Operand>>) -> Filter<Root>
    where
        F: CanFilter,
        T: Comparable,
    {
        Filter::of(match values.into_json(self.form) {
            Value::Array(values) if !T::LISTABLE => {
                Node::any(values.into_iter().map(|value| Node::is(&self.path, Op::Eq, value)))
            }
            values => Node::is(self.path, Op::In, values),
        })
    }

    /// The field is from `low` to `high`, both included.
    pub fn between(self, low: impl Arg<T::Operand>, high: impl Arg<T::Operand>) -> Filter<Root>
    where
        F: CanFilter,
        T: Comparable,
        T::Operand: Ranged,
    {
        let bounds = vec![low.into_json(self.form), high.into_json(self.form)];
        Filter::of(Node::is(self.path, Op::Between, bounds.into()))
    }

    /// The field contains `text`. Only the classic API can search text.
    pub fn contains(self, text: impl Arg<T::Operand>) -> Filter<Root>
    where
        F: CanFilter,
        T: Comparable,
        T::Operand: Text,
    {
        self.compare(Op::Contains, text)
    }

    /// The field matches `pattern`, where `%` is any text. Only the classic API can search text.
    pub fn like(self, pattern: impl Arg<T::Operand>) -> Filter<Root>
    where
        F: CanFilter,
        T: Comparable,
        T::Operand: Text,
    {
        self.compare(Op::Like, pattern)
    }
}

impl<Root> BitAnd for Filter<Root> {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        self.and(other)
    }
}

impl<Root> BitOr for Filter<Root> {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.or(other)
    }
}

impl<Root> Not for Filter<Root> {
    type Output = Self;

    fn not(self) -> Self {
        Self::of(self.node.negated())
    }
}

impl<Root> BitAndAssign for Filter<Root> {
    fn bitand_assign(&mut self, other: Self) {
        *self = std::mem::take(self).and(other);
    }
}

impl<Root> BitOrAssign for Filter<Root> {
    fn bitor_assign(&mut self, other: Self) {
        *self = std::mem::take(self).or(other);
    }
}

impl<Root> Default for Filter<Root> {
    fn default() -> Self {
        Self::always()
    }
}

impl<Root> Clone for Filter<Root> {
    fn clone(&self) -> Self {
        Self::of(self.node.clone())
    }
}

impl<Root> fmt::Debug for Filter<Root> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Filter").field(&redact::Masked(&self.node)).finish()
    }
}
