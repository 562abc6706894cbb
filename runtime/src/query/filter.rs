use std::{
    fmt,
    marker::PhantomData,
    mem::discriminant,
    ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, Not},
};

use serde_json::Value;

use super::{
    arg::Arg,
    field::{Field, Position},
    marker::{CanFilter, Comparable, OrNull, Ordered, Ranged, RelationOperand, Text},
    node::{Node, Operator},
};
use crate::{
    json::{
        encode::Form,
        invalid::{self, Encoded, Invalid},
    },
    redact,
};

/// Filters are walked by recursion, and a prepared one is read back by a JSON parser that stops at 128 levels.
const MAX_DEPTH: usize = 50;

/// A condition on records of the entity `Root`.
///
/// Make one by comparing a [`Field`], and join them with `&`, `|` and `!`, or with [`and`](Self::and),
/// [`or`](Self::or) and [`not`](Self::not). A filter that nothing can match, such as `is_in([])`, costs no request.
/// One whose groups nest more than 50 deep is refused when it is sent.
///
/// ```
/// use b24::{Entity, Null};
/// use b24_api::{crm::deal, model::crm::Deal};
///
/// # let owner = Some(7);
/// let d = Deal::fields();
/// let mut filter = d.opportunity().ge(5_000) | d.company_id().ne(Null);
/// if let Some(owner) = owner {
///     filter &= d.assigned_by_id().eq(owner);
/// }
/// let request = deal::List::new().filter(|_| filter);
/// ```
#[must_use]
pub struct Filter<Root> {
    /// An error if an operand cannot be sent, or groups nest too deep.
    pub(crate) node: Result<Node, Invalid>,
    /// How deep its groups nest. It is kept, since measuring at every step would take quadratic time.
    depth: usize,
    root: PhantomData<fn() -> Root>,
}

impl<Root> Filter<Root> {
    fn flat(node: Result<Node, Invalid>) -> Self {
        Self { node, depth: 0, root: PhantomData }
    }

    fn nested(node: Node, depth: usize) -> Self {
        match node {
            Node::True | Node::False | Node::Is(_) => Self::flat(Ok(node)),
            _ if depth > MAX_DEPTH => {
                let reason = format!("groups may nest at most {MAX_DEPTH} deep");
                Self::flat(Err(Invalid::new(reason).under("depth")))
            }
            _ => Self { node: Ok(node), depth, root: PhantomData },
        }
    }

    /// A group takes in the members of one of its own kind, so only another kind adds a level.
    fn join(self, other: Self, group: fn(Node, Node) -> Node) -> Self {
        let (left, right) = match (self.node, other.node) {
            (Ok(left), Ok(right)) => (left, right),
            (left, right) => {
                let mut all = left.err().unwrap_or_default();
                all.0.extend(right.err().unwrap_or_default().0);
                return Self::flat(Err(all));
            }
        };
        let parts = [(discriminant(&left), self.depth), (discriminant(&right), other.depth)];
        let node = group(left, right);
        let [left, right] =
            parts.map(|(kind, depth)| depth + usize::from(kind != discriminant(&node)));
        Self::nested(node, left.max(right))
    }

    /// Matches every record: the start of a filter that is built up with `&=`.
    pub fn always() -> Self {
        Self::flat(Ok(Node::True))
    }

    /// Matches no record: the start of a filter that is built up with `|=`.
    pub fn never() -> Self {
        Self::flat(Ok(Node::False))
    }

    /// Matches where all of `filters` do; everywhere if there are none.
    pub fn all(filters: impl IntoIterator<Item = Self>) -> Self {
        filters.into_iter().fold(Self::always(), Self::and)
    }

    /// Matches where any of `filters` does; nowhere if there are none.
    pub fn any(filters: impl IntoIterator<Item = Self>) -> Self {
        filters.into_iter().fold(Self::never(), Self::or)
    }

    /// Matches where both do.
    pub fn and(self, other: Self) -> Self {
        self.join(other, Node::and)
    }

    /// Matches where either does.
    pub fn or(self, other: Self) -> Self {
        self.join(other, Node::or)
    }

    /// Matches where this does not. As in SQL, a comparison with an empty field holds neither way.
    #[expect(clippy::should_implement_trait, reason = "it does; this one needs no import")]
    pub fn not(self) -> Self {
        !self
    }
}

/// Comparisons. Timestamps are cut to whole seconds, as the portal cuts its own.
///
/// The bounds sit on each method, not on the block: otherwise rustc reports `Iterator::eq`.
impl<Root, T, F, S> Field<Root, T, F, S> {
    fn compare<N>(&self, op: Operator, operand: impl Arg<T::Operand, N>) -> Filter<Root>
    where
        T: Comparable,
    {
        self.condition(operand.into_json(self.form), |path, value| Node::is(path, op, value))
    }

    fn condition(&self, operand: Encoded, node: impl FnOnce(&str, Value) -> Node) -> Filter<Root> {
        let has_unknown_form =
            self.form == Form::Unknown && operand.as_ref().is_ok_and(|value| !value.is_null());
        let reason = "serde writes this field through a module whose form a filter cannot know; \
                      name it with `#[b24(form = \"unix\")]`, or `\"plain\"` for ISO 8601";
        let operand = if has_unknown_form { Err(Invalid::new(reason)) } else { operand };
        let operand = operand.map_err(|invalid| invalid.under(&self.path));
        Filter::flat(operand.map(|value| node(&self.path, value)))
    }

    /// The field equals `value`, or holds it among several. With [`Null`](crate::Null), the field is empty.
    pub fn eq(self, value: impl Arg<T::Operand, OrNull>) -> Filter<Root>
    where
        F: CanFilter,
        T: Comparable,
    {
        self.compare(Operator::Eq, value)
    }

    /// The field differs from `value`.
    pub fn ne(self, value: impl Arg<T::Operand, OrNull>) -> Filter<Root>
    where
        F: CanFilter,
        T: Comparable,
    {
        self.compare(Operator::Ne, value)
    }

    /// The field is greater than `value`.
    pub fn gt(self, value: impl Arg<T::Operand>) -> Filter<Root>
    where
        F: CanFilter,
        T: Comparable,
        T::Operand: Ordered,
    {
        self.compare(Operator::Gt, value)
    }

    /// The field is at least `value`.
    pub fn ge(self, value: impl Arg<T::Operand>) -> Filter<Root>
    where
        F: CanFilter,
        T: Comparable,
        T::Operand: Ordered,
    {
        self.compare(Operator::Ge, value)
    }

    /// The field is less than `value`.
    pub fn lt(self, value: impl Arg<T::Operand>) -> Filter<Root>
    where
        F: CanFilter,
        T: Comparable,
        T::Operand: Ordered,
    {
        self.compare(Operator::Lt, value)
    }

    /// The field is at most `value`.
    pub fn le(self, value: impl Arg<T::Operand>) -> Filter<Root>
    where
        F: CanFilter,
        T: Comparable,
        T::Operand: Ordered,
    {
        self.compare(Operator::Le, value)
    }

    /// The field equals one of `values`. An empty list matches nothing.
    pub fn is_in(self, values: impl Arg<Vec<T::Operand>>) -> Filter<Root>
    where
        F: CanFilter,
        T: Comparable,
    {
        self.condition(values.into_json(self.form), |path, values| match values {
            Value::Array(values) if !T::LISTABLE => {
                Node::any(values.into_iter().map(|value| Node::is(path, Operator::Eq, value)))
            }
            values => Node::is(path, Operator::In, values),
        })
    }

    /// The field is from `low` to `high`, both included.
    pub fn between(self, low: impl Arg<T::Operand>, high: impl Arg<T::Operand>) -> Filter<Root>
    where
        F: CanFilter,
        T: Comparable,
        T::Operand: Ranged,
    {
        let bounds = invalid::list([low.into_json(self.form), high.into_json(self.form)]);
        self.condition(bounds, |path, bounds| Node::is(path, Operator::Between, bounds))
    }

    /// The field contains `text`. Only the classic API can search text.
    pub fn contains(self, text: impl Arg<T::Operand>) -> Filter<Root>
    where
        F: CanFilter,
        T: Comparable,
        T::Operand: Text,
    {
        self.compare(Operator::Contains, text)
    }

    /// The field matches `pattern`, where `%` is any text. Only the classic API can search text.
    pub fn like(self, pattern: impl Arg<T::Operand>) -> Filter<Root>
    where
        F: CanFilter,
        T: Comparable,
        T::Operand: Text,
    {
        self.compare(Operator::Like, pattern)
    }
}

// Without these, rustc says that a relation "is not an iterator".
#[doc(hidden)]
impl<Root> Position<Root> {
    pub fn eq(&self, value: impl RelationOperand) -> Filter<Root> {
        value.refuse()
    }

    pub fn ne(&self, value: impl RelationOperand) -> Filter<Root> {
        value.refuse()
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
        let Ok(node) = self.node else { return self };
        let unwraps = matches!(node, Node::Not(_));
        Self::nested(
            node.negated(),
            if unwraps { self.depth.saturating_sub(1) } else { self.depth + 1 },
        )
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
        Self { node: self.node.clone(), ..*self }
    }
}

impl<Root> fmt::Debug for Filter<Root> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown: &dyn fmt::Debug = match &self.node {
            Ok(node) => node,
            Err(invalid) => invalid,
        };
        f.debug_tuple("Filter").field(&redact::Masked(shown)).finish()
    }
}
