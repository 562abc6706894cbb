use std::{
    any::TypeId,
    fmt,
    marker::PhantomData,
    sync::{Arc, Mutex},
};

use serde_json::{Value, json};

use crate::{
    Effect, Entity, Field, Page, Ref, Reply, Result,
    json::{decode::Decode, encode::Encode},
    pipeline::batch::reference::Source,
    wire::envelope::Envelope,
};

/// The values that a batch's handles have referred to, with the batch's id.
pub(super) struct Sources {
    pub batch: u64,
    list: Mutex<Vec<Source>>,
}

impl Sources {
    pub(super) fn new() -> Self {
        Self { batch: fastrand::u64(..), list: Mutex::default() }
    }

    pub(super) fn list(&self) -> std::sync::MutexGuard<'_, Vec<Source>> {
        crate::sync::lock(&self.list)
    }
}

type DecodeReply<T> = fn(&str, &[String], Effect, Envelope) -> Result<Reply<T>>;

/// A command of a [`Batch`](crate::Batch) that yields a `T`.
///
/// Before the batch is sent it gives [`Ref`]s for later commands. Afterwards it is exchanged for the command's outcome by
/// [`BatchResults::take`](crate::BatchResults::take).
pub struct Handle<T> {
    pub(super) sources: Arc<Sources>,
    pub(super) index: usize,
    /// The keys from the reply's `result` to the `T`.
    pub(super) at: &'static [String],
    pub(super) decode: DecodeReply<T>,
}

impl<T> Handle<T> {
    /// The command's position in its batch, from 0.
    #[must_use]
    pub fn index(&self) -> usize {
        self.index
    }

    /// The command's whole value, such as the id that an `add` returns.
    #[must_use]
    pub fn value(&self) -> Ref<T>
    where
        T: Decode + Encode + 'static,
    {
        self.refer::<T, _>(None, "")
    }

    /// The value at a dotted path inside the command's value, such as `at::<i64>("item.id")` on a [`Call`](crate::Call).
    /// Rows are numbered from 0. Nothing checks the type until the value is there.
    #[must_use]
    pub fn at<V: Decode + Encode + 'static>(&self, path: &str) -> Ref<V> {
        self.refer::<V, _>(None, path)
    }

    fn refer<Element: Decode + Encode + 'static, V>(
        &self,
        rows: Option<RowChoice>,
        path: &str,
    ) -> Ref<V> {
        let first = (rows == Some(RowChoice::First)).then_some("0");
        let keys = first.into_iter().chain(path.split('.').filter(|key| !key.is_empty()));
        let source = Source {
            command: self.index,
            at: self.at,
            path: keys.map(str::to_owned).collect(),
            column: rows == Some(RowChoice::All),
            is_plain: [TypeId::of::<i64>(), TypeId::of::<String>()]
                .contains(&TypeId::of::<Element>()),
            convert: |json, form| Ok(Element::decode(json)?.map(|value| value.encode(form))),
        };
        let mut sources = self.sources.list();
        sources.push(source);
        let target: Value = json!({ "batch": self.sources.batch, "source": sources.len() - 1 });
        Ref { target, value: PhantomData }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum RowChoice {
    First,
    All,
}

impl<E: Entity> Handle<E> {
    /// A field of the record, such as `|t| t.responsible_id()`. A command that uses it is skipped if it is empty.
    #[must_use]
    pub fn field<V: Decode + Encode + 'static, F, S>(
        &self,
        pick: impl FnOnce(E::Fields) -> Field<E, V, F, S>,
    ) -> Ref<V> {
        self.refer::<V, _>(None, pick(E::fields()).path())
    }
}

impl<E: Entity, Meta> Handle<Page<E, Meta>> {
    /// A field of the first row. A command that uses it is skipped if there is no row, or the field is empty.
    #[must_use]
    pub fn first<V: Decode + Encode + 'static, F, S>(
        &self,
        pick: impl FnOnce(E::Fields) -> Field<E, V, F, S>,
    ) -> Ref<V> {
        self.refer::<V, _>(Some(RowChoice::First), pick(E::fields()).path())
    }

    /// A field of every row of the page, as `is_in` takes it. Rows where it is empty are left out.
    #[must_use]
    pub fn column<V: Decode + Encode + 'static, F, S>(
        &self,
        pick: impl FnOnce(E::Fields) -> Field<E, V, F, S>,
    ) -> Ref<Vec<V>> {
        self.refer::<V, _>(Some(RowChoice::All), pick(E::fields()).path())
    }
}

impl<T> fmt::Debug for Handle<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Handle").field(&self.index).finish()
    }
}
