//! The shared body of every struct that derives `Select`.
//!
//! The derive writes one function, [`Selected::visit`], that names each field's handle once. It runs both to collect
//! the paths and to read a row, so the two cannot drift, and a mistake in a field is reported once.

use std::{any::TypeId, ops::Range};

use super::{output::Output, probe::Probe};
use crate::{
    Field, IntoSelection, Many, Selection,
    catalog::EntitySpec,
    codegen_support::record::Record,
    error::mismatch::Mismatch,
    json::{
        decode::{Decode, Decoded, nothing},
        reader::Reader,
    },
    query::field::{Entity, Handles, join},
    values::custom,
    wire::payload::Read,
};

/// A struct that derives `Select`.
pub trait Selected: Sized + 'static {
    /// Shows each field to `visit`, and builds the struct if that was reading a row.
    fn visit(visit: &mut Visit<'_, '_>) -> Decoded<Self>;
}

/// One field of such a struct, which holds a `T`.
pub struct Column<T> {
    key: String,
    name: fn(&mut Names),
    decode: fn(&mut Reader<'_>) -> Decoded<T>,
    require: Read<T>,
}

impl<T> Column<T> {
    fn new(key: String, name: fn(&mut Names)) -> Self
    where
        T: Decode,
    {
        Self { key, name, decode: T::decode, require: T::require }
    }

    /// Suggests an `Option` if that would have read the value at `json` as `None`.
    #[cold]
    fn explain(&self, mismatch: Mismatch, mut json: Reader<'_>) -> Mismatch {
        // A record is not read again, which would double the work at each level above the failure.
        let has_members = json.is_container() && !json.is_empty_container();
        if !has_members && matches!((self.decode)(&mut json), Ok(None)) {
            mismatch.with_cure("make the field an `Option` if it may be empty")
        } else {
            mismatch
        }
    }
}

/// A field that the entity does not declare.
pub fn unchecked<T: Custom>(key: &str) -> Column<T> {
    T::column(key.to_owned())
}

/// A field or a relation that is read through serde.
fn through_serde<T: Output, Root>(field: impl IntoSelection<Root>) -> Column<T> {
    let decode = |json: &mut Reader<'_>| {
        let is_nothing = nothing::<()>(&mut json.clone(), "").is_ok();
        T::read(json).map(Some).or_else(|error| if is_nothing { Ok(None) } else { Err(error) })
    };
    let key = Selection::new().with(field).paths.pop().unwrap_or_default();
    Column { key, name: Names::whole, decode, require: T::read }
}

impl<T> Probe<Option<T>> {
    /// Reads a field of this type through serde.
    pub fn __through_serde<Root>(
        self,
        visit: &mut Visit<'_, '_>,
        field: impl IntoSelection<Root>,
    ) -> Decoded<Option<T>>
    where
        T: Output,
    {
        visit.optional(through_serde(field))
    }
}

/// A field that is not an `Option`, whatever its type is named.
pub trait NotOptional<T>: Sized {
    /// Reads a field of this type through serde.
    fn __through_serde<Root>(
        self,
        visit: &mut Visit<'_, '_>,
        field: impl IntoSelection<Root>,
    ) -> Decoded<T>
    where
        T: Output,
    {
        visit.required(through_serde(field))
    }
}

impl<T> NotOptional<T> for Probe<T> {}

/// The type that can hold a field of type `T`.
#[diagnostic::on_unimplemented(
    message = "this field of the entity cannot be read as `{Self}`",
    label = "the entity has `{T}` here",
    note = "write `{T}` or `Option<{T}>`; to read a type of your own, add `#[b24(serde)]` to the field"
)]
pub trait Holds<T>: Sized {
    /// The column for the field `key`.
    fn column(key: String) -> Column<Self>;
}

#[diagnostic::do_not_recommend]
impl<T: Decode> Holds<T> for T {
    fn column(key: String) -> Column<Self> {
        Column::new(key, Names::whole)
    }
}

/// A type that a custom field can be read as.
#[diagnostic::on_unimplemented(
    message = "a custom field cannot be read as `{Self}`",
    label = "expected a number, text, a date, a value such as `b24::Money`, or a `Vec` of those",
    note = "to read a type of your own, add `serde` beside `custom`"
)]
pub trait Custom: Sized {
    /// The column for the field `key`.
    fn column(key: String) -> Column<Self>;
}

#[diagnostic::do_not_recommend]
impl<T: Decode> Custom for T {
    fn column(key: String) -> Column<Self> {
        Column::new(key, Names::whole)
    }
}

/// A type that can hold one related `E`.
#[diagnostic::on_unimplemented(
    message = "this relation holds one `{E}`, which cannot be read as `{Self}`",
    label = "not a selection of `{E}`",
    note = "use a struct with `#[derive(b24::Select)]` and `#[b24(entity = {E})]`, alone or in an `Option`"
)]
pub trait Part<E>: Decode {
    /// Adds the paths that it needs.
    fn name(names: &mut Names);
}

#[diagnostic::do_not_recommend]
impl<E: Record + Decode> Part<E> for E {
    fn name(names: &mut Names) {
        names.whole();
    }
}

/// A type that can hold several related `E`.
#[diagnostic::on_unimplemented(
    message = "this relation holds a list of `{E}`, which cannot be read as `{Self}`",
    label = "not a `Vec` of a selection of `{E}`",
    note = "use a `Vec` of a struct with `#[derive(b24::Select)]` and `#[b24(entity = {E})]`"
)]
pub trait Parts<E>: Sized {
    /// The column for the relation `key`.
    fn column(key: String) -> Column<Self>;
}

#[diagnostic::do_not_recommend]
impl<E, P: Part<E>> Parts<E> for Vec<P> {
    fn column(key: String) -> Column<Self> {
        Column::new(key, P::name)
    }
}

// Three methods of one name, so that each kind of handle words its own error.
impl<Root, T, F, S> Field<Root, T, F, S> {
    #[doc(hidden)]
    pub fn __column<U: Holds<T>>(self) -> Column<U> {
        U::column(self.path)
    }
}

impl<H: Handles> Many<H> {
    #[doc(hidden)]
    pub fn __column<U: Parts<H::Entity>>(self) -> Column<U> {
        U::column(self.path().to_owned())
    }
}

/// The handles of a to-one relation.
pub trait Relation: Handles + Sized {
    /// The column that reads it as a `U`.
    fn __column<U: Part<Self::Entity>>(self) -> Column<U> {
        Column::new(self.path().to_owned(), U::name)
    }
}

impl<H: Handles> Relation for H {}

/// The paths collected so far.
#[derive(Default)]
pub struct Names {
    prefix: String,
    paths: Vec<String>,
    /// The structs that are being entered, outermost first.
    within: Vec<TypeId>,
}

impl Names {
    fn whole(&mut self) {
        self.paths.push(self.prefix.clone());
    }

    /// Adds the fields of `S`. A struct that holds itself is followed once.
    pub fn add_all<S: Selected>(&mut self) {
        let id = TypeId::of::<S>();
        if self.within.iter().filter(|outer| **outer == id).count() < 2 {
            self.within.push(id);
            // Collecting reads nothing, so it cannot fail.
            let _ = S::visit(&mut Visit(Purpose::Name(self)));
            self.within.pop();
        }
    }

    fn under(&mut self, key: &str, name: fn(&mut Self)) {
        let inner = join(&self.prefix, key);
        let outer = std::mem::replace(&mut self.prefix, inner);
        name(self);
        self.prefix = outer;
    }
}

/// One pass over a struct's fields. Its methods yield `None` while paths are being collected.
pub struct Visit<'v, 'json>(Purpose<'v, 'json>);

enum Purpose<'v, 'json> {
    Name(&'v mut Names),
    Read(&'v mut Row<'json>),
}

impl Visit<'_, '_> {
    /// The handles of the struct's entity.
    pub fn handles<E: Entity>(&mut self) -> E::Fields {
        if let Purpose::Read(row) = &mut self.0 {
            row.entity = E::spec();
        }
        E::fields()
    }

    /// A field that must have a value.
    pub fn required<T>(&mut self, column: Column<T>) -> Decoded<T> {
        let missing = || {
            Mismatch::new(
                "the field is missing; make it an `Option` if the portal may leave it out",
            )
        };
        self.take(&column, |json| {
            let json = json.ok_or_else(missing)?;
            let start = json.clone();
            (column.require)(json).map_err(|mismatch| column.explain(mismatch, start))
        })
    }

    /// A field that may be missing or empty.
    pub fn optional<T>(&mut self, column: Column<T>) -> Decoded<Option<T>> {
        self.take(&column, |json| {
            let Some(json) = json else { return Ok(None) };
            (column.decode)(json).or_else(|mismatch| match json.leniency() {
                Some(leniency) => {
                    leniency.warn_once("a selection", &column.key, &mismatch);
                    Ok(None)
                }
                None => Err(mismatch),
            })
        })
    }

    fn take<T, U>(
        &mut self,
        column: &Column<T>,
        read: impl FnOnce(Option<&mut Reader<'_>>) -> Result<U, Mismatch>,
    ) -> Decoded<U> {
        match &mut self.0 {
            Purpose::Name(names) => {
                names.under(&column.key, column.name);
                Ok(None)
            }
            Purpose::Read(row) => read(row.find(&column.key).as_mut())
                .map(Some)
                .map_err(|mismatch| mismatch.under(&column.key)),
        }
    }
}

/// Where each member of one object starts.
struct Row<'json> {
    entity: Option<&'static EntitySpec>,
    /// Every key, end to end.
    keys: String,
    members: Vec<(Range<usize>, Reader<'json>)>,
}

impl<'json> Row<'json> {
    fn index(json: &mut Reader<'json>) -> Result<Self, Mismatch> {
        if json.peek() != b'{' && !json.is_empty_container() {
            return Err(Mismatch::expected("an object", json.raw()));
        }
        let (mut keys, mut members) = (String::with_capacity(128), Vec::with_capacity(16));
        json.members(&mut |key, value| {
            let start = keys.len();
            keys.push_str(key.unwrap_or_default());
            members.push((start..keys.len(), value.clone()));
            value.raw();
            Ok(())
        })?;
        Ok(Self { entity: None, keys, members })
    }

    fn get(&self, key: &str) -> Option<Reader<'json>> {
        let member = self.members.iter().find(|(range, _)| self.keys[range.clone()] == *key);
        member.map(|(_, value)| value.clone())
    }

    fn find(&self, key: &str) -> Option<Reader<'json>> {
        self.get(key).or_else(|| match self.entity?.field(key) {
            Some(field) => field.aliases.iter().find_map(|alias| self.get(alias)),
            None => custom::reply_keys(key).iter().find_map(|key| self.get(key)),
        })
    }
}

/// The paths of `S`.
pub fn selection<S: Selected, E>() -> Selection<E> {
    let mut names = Names::default();
    names.add_all::<S>();
    Selection::unchecked(names.paths)
}

/// Reads an `S` that a field holds.
pub fn decode_selected<S: Selected>(json: &mut Reader<'_>) -> Decoded<S> {
    if json.peek() != b'{' || json.is_empty_container() {
        return nothing(json, "an object");
    }
    require_selected(json).map(Some)
}

/// Reads an `S` that must be there.
pub fn require_selected<S: Selected>(json: &mut Reader<'_>) -> Result<S, Mismatch> {
    json.refuse_missing_record()?;
    let mut row = Row::index(json)?;
    S::visit(&mut Visit(Purpose::Read(&mut row)))?
        .ok_or_else(|| Mismatch::new("the row was not read"))
}
