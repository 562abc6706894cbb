//! Handles that name an entity's fields in selections, filters and orders.

use std::{fmt, marker::PhantomData, ops::Deref};

use super::marker::{Filterable, NotFilterable, NotSortable, Sortable};
use crate::{Multifield, catalog::EntitySpec, json::encode::Form};

/// A kind of record that has field handles. The generator and `derive(Entity)` implement it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an entity",
    note = "use a type from the generated `model` module, or derive `b24::Entity`"
)]
pub trait Entity: Sized + 'static {
    /// The handles that the closures of `select`, `filter` and `order` receive.
    type Fields: Handles<Root = Self, Entity = Self>;

    /// Those handles, for building a filter or a selection away from a request.
    #[must_use]
    fn fields() -> Self::Fields {
        Handles::at(String::new())
    }

    #[doc(hidden)]
    fn spec() -> Option<&'static EntitySpec> {
        None
    }
}

/// The handles of one entity, reached from a root entity.
pub trait Handles: Deref<Target = Position<<Self as Handles>::Root>> {
    /// The entity that is being queried.
    type Root;
    /// The entity whose fields these are.
    type Entity;
    /// The handles under the dotted `path`.
    fn at(path: String) -> Self;
    /// That path, which is empty at the root.
    fn path(&self) -> &str {
        &self.deref().path
    }
}

/// Where handles are, from the entity `Root`. They dereference to it, which gives them its methods at no cost to a build.
pub struct Position<Root> {
    path: String,
    root: PhantomData<fn() -> Root>,
}

/// An entity whose handles can be reached from another entity.
#[diagnostic::on_unimplemented(
    message = "a relation must hold an entity, and `{Self}` is not one",
    label = "not an entity",
    note = "use a type from the generated `model` module, or derive `b24::Entity`"
)]
pub trait Related: Entity {
    /// Its handles under `Root`.
    type Under<Root>: Handles<Root = Root, Entity = Self>;
    /// The same, where filters reach through the relation.
    type Joined<Root, F>: Handles<Root = Root, Entity = Self>;

    /// Its description. A derive asks here, so that a type which is no entity gets one compile error and not two.
    #[must_use]
    fn related_spec() -> Option<&'static EntitySpec> {
        Self::spec()
    }
}

/// The inside of every handles struct: the path so far, and what fields below it may be used for.
pub struct Prefix<Root, F, S> {
    /// The path so far.
    pub position: Position<Root>,
    marker: Uses<Root, (), F, S>,
}

impl<Root, F, S> Prefix<Root, F, S> {
    /// The prefix for `path`.
    pub fn new(path: String) -> Self {
        Self { position: Position { path, root: PhantomData }, marker: PhantomData }
    }

    /// The field `key`.
    pub fn field<T, Filter, Sort>(&self, key: &str) -> Field<Root, T, Filter, Sort> {
        self.field_as(key, Form::Plain)
    }

    /// The field `key`, whose operands are written in `form`.
    pub fn field_as<T, Filter, Sort>(&self, key: &str, form: Form) -> Field<Root, T, Filter, Sort> {
        Field { path: join(&self.position.path, key), form, marker: PhantomData }
    }

    /// The to-one relation `key`.
    pub fn one<H: Handles>(&self, key: &str) -> H {
        H::at(join(&self.position.path, key))
    }

    /// The to-many relation `key`.
    pub fn many<H: Handles>(&self, key: &str) -> Many<H> {
        Many(self.one(key))
    }
}

pub(crate) fn join(prefix: &str, key: &str) -> String {
    if prefix.is_empty() { key.to_owned() } else { format!("{prefix}.{key}") }
}

/// The first field of a path, and the rest.
pub(crate) fn split(path: &str) -> (&str, Option<&str>) {
    path.split_once('.').map_or((path, None), |(head, rest)| (head, Some(rest)))
}

/// A to-many relation. It has the handles of its element, `H`.
pub struct Many<H>(H);

impl<H> Deref for Many<H> {
    type Target = H;

    fn deref(&self) -> &H {
        &self.0
    }
}

/// A field of type `T`, of the entity `Root` or of a record related to it.
///
/// Name it in a selection, compare it to make a [`Filter`](crate::Filter), or sort by it. `F` and `S` say whether the
/// portal filters and sorts by it. Compare with methods such as [`eq`](Self::eq) and [`ge`](Self::ge), since Rust's `==` and
/// `>=` can only give a `bool`.
///
/// ```
/// use b24_api::crm::deal;
///
/// # let since = b24::jiff::Timestamp::UNIX_EPOCH;
/// let request = deal::List::new()
///     .select(|d| (d.title(), d.company().title()))
///     .filter(|d| d.updated_time().ge(since))
///     .order(|d| d.updated_time().asc());
/// ```
// Rustc quotes the declaration when an operator is used on a field, and offers no other way to name the cure.
#[rustfmt::skip]
pub struct Field< // For `==`, `!=`, `>`, `>=`, `<` and `<=`, write `.eq(x)`, `.ne(x)`, `.gt(x)`, `.ge(x)`, `.lt(x)` and `.le(x)`.
    Root, T, F = NotFilterable, S = NotSortable> {
    pub(crate) path: String,
    pub(crate) form: Form,
    marker: Uses<Root, T, F, S>,
}

type Uses<Root, T, F, S> = PhantomData<(fn() -> Root, fn() -> T, fn(F, S))>;

impl<Root, T> Field<Root, T, Filterable, Sortable> {
    /// A field named at run time, by its key in replies or by a dotted path. Only the portal checks it.
    pub fn unchecked(path: impl Into<String>) -> Self {
        Self { path: path.into(), form: Form::Plain, marker: PhantomData }
    }
}

impl<Root, T, F, S> Field<Root, T, F, S> {
    /// The dotted path from the root entity, such as `responsible.name`.
    #[must_use]
    pub fn path(&self) -> &str {
        &self.path
    }
}

impl<Root, F, S> Field<Root, Vec<Multifield>, F, S> {
    /// The number or address of each row. Only 3.0 has this path.
    #[must_use]
    pub fn value(&self) -> Field<Root, String, F> {
        Prefix::<Root, F, S>::new(self.path.clone()).field("value")
    }
}

impl<Root, T, F, S> Clone for Field<Root, T, F, S> {
    fn clone(&self) -> Self {
        Self { path: self.path.clone(), form: self.form, marker: PhantomData }
    }
}

impl<Root, T, F, S> fmt::Debug for Field<Root, T, F, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Field").field(&self.path).finish()
    }
}
