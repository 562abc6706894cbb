use std::{fmt, marker::PhantomData};

use super::field::{Entity, Field, Handles, Many};
use crate::json::decode::Decode;

/// The fields to read, built at run time. A fixed selection is simply a tuple of fields.
///
/// Use it where a selection differs by branch, or comes from configuration.
#[must_use]
pub struct Selection<Root> {
    pub(crate) paths: Vec<String>,
    root: PhantomData<fn() -> Root>,
}

impl<Root> Selection<Root> {
    /// No fields yet.
    pub fn new() -> Self {
        Self { paths: Vec::new(), root: PhantomData }
    }

    /// Fields named by their keys or dotted paths. Only the portal checks them.
    pub fn unchecked(paths: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { paths: paths.into_iter().map(Into::into).collect(), root: PhantomData }
    }

    /// The classic mask `*`: the standard fields, less phones, e-mail addresses and custom fields on most methods.
    pub fn standard_fields() -> Self {
        Self::unchecked(["*"])
    }

    /// The classic mask `UF_*`: every custom field.
    pub fn custom_fields() -> Self {
        Self::unchecked(["UF_*"])
    }

    /// Adds `fields`.
    pub fn with(mut self, fields: impl IntoSelection<Root>) -> Self {
        self.push(fields);
        self
    }

    /// Adds `fields` in place.
    pub fn push(&mut self, fields: impl IntoSelection<Root>) {
        fields.add_to(&mut self.paths);
    }
}

impl<Root> Default for Selection<Root> {
    fn default() -> Self {
        Self::new()
    }
}

impl<Root> Clone for Selection<Root> {
    fn clone(&self) -> Self {
        Self::unchecked(&self.paths)
    }
}

impl<Root> fmt::Debug for Selection<Root> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Selection").field(&self.paths).finish()
    }
}

/// A field, a relation, a [`Selection`], or a tuple, list or `Option` of those. Tuples nest, past 16 fields.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a selection of `{Root}`",
    label = "expected a field, such as `t.id()`, or a tuple of fields"
)]
pub trait IntoSelection<Root> {
    #[doc(hidden)]
    fn add_to(self, paths: &mut Vec<String>);
}

/// A struct that is both a selection and its decoder. Derive it; see `select_as` on a request.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a selection",
    note = "derive `b24::Select` for it"
)]
pub trait Select: Decode {
    /// The entity that it selects from.
    type Entity: Entity;

    /// The fields that it needs.
    fn selection() -> Selection<Self::Entity>;
}

#[diagnostic::do_not_recommend]
impl<Root> IntoSelection<Root> for Selection<Root> {
    fn add_to(self, paths: &mut Vec<String>) {
        paths.extend(self.paths);
    }
}

#[diagnostic::do_not_recommend]
impl<Root, T, F, S> IntoSelection<Root> for Field<Root, T, F, S> {
    fn add_to(self, paths: &mut Vec<String>) {
        paths.push(self.path);
    }
}

/// Selects a relation as a whole, or at the root every field that is not a relation.
///
/// Each handles struct has its own impl, since beside a blanket one rustc blames a whole tuple for one wrong element.
pub fn select_handles<H: Handles<Entity: Entity>>(handles: H, paths: &mut Vec<String>) {
    match H::Entity::spec() {
        _ if !handles.path().is_empty() => paths.push(handles.path().to_owned()),
        Some(entity) => paths.extend(entity.scalars().map(|field| field.key.clone())),
        None => {}
    }
}

#[diagnostic::do_not_recommend]
impl<H: Handles> IntoSelection<H::Root> for Many<H> {
    fn add_to(self, paths: &mut Vec<String>) {
        paths.push(self.path().to_owned());
    }
}

macro_rules! collection {
    ($([$($generics:tt)*] $collection:ty;)*) => {
        $(#[diagnostic::do_not_recommend]
        impl<Root, T: IntoSelection<Root>, $($generics)*> IntoSelection<Root> for $collection {
            fn add_to(self, paths: &mut Vec<String>) {
                self.into_iter().for_each(|fields| fields.add_to(paths));
            }
        })*
    };
}
collection!([] Option<T>; [] Vec<T>; [const N: usize] [T; N];);

macro_rules! tuple {
    ($($element:ident)*) => {
        // Without `do_not_recommend`, so that rustc names the element at fault and not the whole tuple.
        impl<Root, $($element: IntoSelection<Root>),*> IntoSelection<Root> for ($($element,)*) {
            #[expect(non_snake_case, reason = "each element is named for its type")]
            fn add_to(self, paths: &mut Vec<String>) {
                let ($($element,)*) = self;
                $($element.add_to(paths);)*
            }
        }
    };
}
for_tuples!(tuple);
