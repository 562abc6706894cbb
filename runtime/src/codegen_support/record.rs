//! The shared body of every generated entity: reading, writing, comparing and printing.
//!
//! An entity only lists its fields. Everything else is done here once, without generics, which keeps a generated crate
//! quick to build.

use std::{any::Any, fmt};

use serde_json::{Map, Value};

use crate::{
    CustomFields, Decimal,
    error::mismatch::Mismatch,
    json::{
        codec::{Decoder, Encoder},
        decode::{Decode, Decoded, nothing},
        encode::{Encode, Form},
        invalid::Encoded,
        reader::Reader,
    },
    redact,
};

/// One `Option` field of an entity.
pub trait Slot: Any {
    /// Reads the field, and tells whether it got a value.
    fn fill(&mut self, json: &mut Reader<'_>) -> Result<bool, Mismatch>;
    /// The value as JSON, if there is one.
    fn stored(&self) -> Option<Encoded>;
    /// The value for printing, if there is one.
    fn shown(&self) -> Option<&dyn fmt::Debug>;
    /// Whether `other` is the same field with the same value.
    fn same(&self, other: &dyn Slot) -> bool;
    /// Takes the value of `other`, which is the same field of another record.
    fn copy(&mut self, other: &dyn Slot);
}

impl<T: Clone + Decode + Encode + fmt::Debug + PartialEq + 'static> Slot for Option<T> {
    fn fill(&mut self, json: &mut Reader<'_>) -> Result<bool, Mismatch> {
        // A second name for the key must not erase what the first one brought.
        if let Some(value) = T::decode(json)? {
            *self = Some(value);
        }
        Ok(self.is_some())
    }

    fn stored(&self) -> Option<Encoded> {
        Some(self.as_ref()?.encode(Form::Stored))
    }

    fn shown(&self) -> Option<&dyn fmt::Debug> {
        self.as_ref().map(|value| value as &dyn fmt::Debug)
    }

    fn same(&self, other: &dyn Slot) -> bool {
        (other as &dyn Any).downcast_ref() == Some(self)
    }

    fn copy(&mut self, other: &dyn Slot) {
        *self = (other as &dyn Any).downcast_ref::<Self>().cloned().flatten();
    }
}

/// What an entity holds beside its declared fields.
#[derive(Clone, Default)]
pub struct Extras {
    nulls: Vec<&'static str>,
    /// Boxed, since most rows have none and entities are moved often.
    undeclared: Option<Box<Undeclared>>,
}

#[derive(Clone, Default, PartialEq)]
struct Undeclared {
    custom: CustomFields,
    unknown: Map<String, Value>,
}

impl Extras {
    /// Nothing.
    pub const NONE: Self = Self { nulls: Vec::new(), undeclared: None };

    /// Whether `key` came without a value.
    pub fn is_null(&self, key: &str) -> bool {
        let undeclared = || self.custom().raw(key).or_else(|| self.unknown().get(key));
        self.nulls.contains(&key) || undeclared().is_some_and(Value::is_null)
    }

    /// Custom fields that the generator was not told of.
    pub fn custom(&self) -> &CustomFields {
        &self.undeclared().custom
    }

    /// Any other keys that the generator was not told of.
    pub fn unknown(&self) -> &Map<String, Value> {
        &self.undeclared().unknown
    }

    fn undeclared(&self) -> &Undeclared {
        static NONE: std::sync::LazyLock<Undeclared> =
            std::sync::LazyLock::new(Undeclared::default);
        self.undeclared.as_deref().unwrap_or(&NONE)
    }
}

/// The names of an entity and of its fields, in the order of [`Record::slots`].
pub struct Layout {
    /// The entity's Rust name.
    pub name: &'static str,
    /// The Rust names of its fields, with white space between them. One text builds faster than a list.
    pub fields: &'static str,
    /// The main key of each field.
    pub keys: &'static [&'static str],
    /// Prefixes of the keys that are custom fields.
    pub custom: &'static [&'static str],
    /// Keys that `Debug` hides.
    pub secret: &'static [&'static str],
}

/// A field's main key, and the field.
pub type Entry<'a> = (&'static str, &'a mut dyn Slot);

/// Every field of a record, and the rest.
pub struct Slots<'a>(Vec<&'a dyn Slot>, &'a Extras);

impl<'a> Slots<'a> {
    /// These fields and extras.
    pub fn new(fields: &[&'a dyn Slot], extras: &'a Extras) -> Self {
        Self(fields.to_vec(), extras)
    }
}

/// A struct of optional fields, implemented by `record!`.
pub trait Record: Default {
    /// Its names.
    const LAYOUT: &'static Layout;
    /// The field that `key` fills, if there is one, and the rest.
    fn slot(&mut self, key: &str) -> (Option<Entry<'_>>, &mut Extras);
    /// Every field, and the rest.
    fn slots(&self) -> Slots<'_>;
}

/// A [`Record`] behind a pointer, so that the functions below are compiled once and not for each type.
pub trait AnyRecord {
    /// As [`Record::LAYOUT`].
    fn layout(&self) -> &'static Layout;
    /// As [`Record::slot`].
    fn slot(&mut self, key: &str) -> (Option<Entry<'_>>, &mut Extras);
    /// As [`Record::slots`].
    fn slots(&self) -> Slots<'_>;
}

impl<T: Record> AnyRecord for T {
    fn layout(&self) -> &'static Layout {
        T::LAYOUT
    }

    fn slot(&mut self, key: &str) -> (Option<Entry<'_>>, &mut Extras) {
        Record::slot(self, key)
    }

    fn slots(&self) -> Slots<'_> {
        Record::slots(self)
    }
}

/// The codec of records.
pub enum RecordCodec {}

impl<T: Record> Decoder<T> for RecordCodec {
    fn decode(json: &mut Reader<'_>) -> Decoded<T> {
        let mut record = T::default();
        Ok(fill(&mut record, json)?.then_some(record))
    }

    /// As a row, `[]` is how PHP writes an object with no fields.
    fn require(json: &mut Reader<'_>) -> Result<T, Mismatch> {
        json.refuse_missing_record()?;
        if json.peek() == b'[' && !json.is_empty_container() {
            // Sources disagree on whether some `get` methods wrap their one record in a list.
            let mut records = Vec::new();
            json.members(&mut |_, json| Self::require(json).map(|record| records.push(record)))?;
            let several = || Mismatch::new("expected an object, found a list of several");
            return records.pop().filter(|_| records.is_empty()).ok_or_else(several);
        }
        if json.peek() != b'{' && !json.is_empty_container() {
            return Err(Mismatch::expected("an object", json.raw()));
        }
        let mut record = T::default();
        fill(&mut record, json)?;
        Ok(record)
    }
}

impl<T: Record> Encoder<T> for RecordCodec {
    fn encode(record: &T, _: Form) -> Encoded {
        to_json(record)
    }
}

/// Fills `record`, and tells whether there was an object. In a field, `[]` is nothing.
fn fill(record: &mut dyn AnyRecord, json: &mut Reader<'_>) -> Result<bool, Mismatch> {
    if json.peek() != b'{' {
        return nothing::<()>(json, "an object").map(|_| false);
    }
    let layout = record.layout();
    json.members(&mut |key, json| {
        let key = key.unwrap_or_default();
        let (field, extras) = record.slot(key);
        let is_custom = match field {
            None => layout.custom.iter().any(|prefix| key.starts_with(prefix)),
            Some((main_key, slot)) => {
                let lenient = json.leniency().map(|leniency| (leniency, json.clone()));
                match (slot.fill(json), lenient) {
                    (Ok(true), _) => return Ok(()),
                    (Ok(false), _) => {
                        extras.nulls.push(main_key);
                        return Ok(());
                    }
                    (Err(mismatch), None) => return Err(mismatch),
                    (Err(mismatch), Some((leniency, start))) => {
                        let hidden =
                            layout.secret.contains(&main_key).then(|| Mismatch::new(redact::MASK));
                        leniency.warn_once(layout.name, main_key, &hidden.unwrap_or(mismatch));
                        *json = start;
                        false
                    }
                }
            }
        };
        let rest = extras.undeclared.get_or_insert_default();
        let map = if is_custom { &mut rest.custom.0 } else { &mut rest.unknown };
        map.insert(key.to_owned(), Decimal::keeping_digits(json)?);
        Ok(())
    })?;
    Ok(true)
}

/// A copy of `record`.
pub fn clone<T: Record>(record: &T) -> T {
    let mut blank = T::default();
    copy(record, &mut blank);
    blank
}

fn copy(record: &dyn AnyRecord, blank: &mut dyn AnyRecord) {
    let Slots(slots, extras) = record.slots();
    for (key, slot) in record.layout().keys.iter().zip(slots) {
        if slot.shown().is_some()
            && let (Some((_, target)), _) = blank.slot(key)
        {
            target.copy(slot);
        }
    }
    blank.slot("").1.clone_from(extras);
}

/// Everything that came, under its wire names.
fn to_json(record: &dyn AnyRecord) -> Encoded {
    let Slots(slots, extras) = record.slots();
    let mut object = Map::new();
    for (&key, slot) in record.layout().keys.iter().zip(slots) {
        if let Some(value) =
            slot.stored().or_else(|| extras.is_null(key).then_some(Ok(Value::Null)))
        {
            object.insert(key.to_owned(), value.map_err(|invalid| invalid.under(key))?);
        }
    }
    object.extend(extras.custom().0.clone());
    object.extend(extras.unknown().clone());
    Ok(Value::Object(object))
}

/// Compares values, nulls and undeclared keys, whatever order they came in.
pub fn equal(left: &dyn AnyRecord, right: &dyn AnyRecord) -> bool {
    let (Slots(left_slots, left_rest), Slots(right_slots, right_rest)) =
        (left.slots(), right.slots());
    let pairs = left_slots.into_iter().zip(right_slots);
    left_rest.undeclared() == right_rest.undeclared()
        && left.layout().keys.iter().zip(pairs).all(|(key, (left, right))| {
            left.same(right)
                && (left.shown().is_some() || left_rest.is_null(key) == right_rest.is_null(key))
        })
}

/// Prints the fields that came, with secrets masked.
pub fn debug(record: &dyn AnyRecord, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let Slots(slots, extras) = record.slots();
    let layout = record.layout();
    let mut out = f.debug_struct(layout.name);
    for ((name, &key), slot) in layout.fields.split_whitespace().zip(layout.keys).zip(slots) {
        let name = name.trim_start_matches("r#");
        match slot.shown() {
            Some(_) if layout.secret.contains(&key) => {
                out.field(name, &format_args!("{}", redact::MASK))
            }
            Some(value) => out.field(name, &redact::Member { key, value }),
            None if extras.is_null(key) => out.field(name, &format_args!("null")),
            None => continue,
        };
    }
    for (key, value) in extras.custom().0.iter().chain(extras.unknown()) {
        let value: &dyn fmt::Debug =
            if layout.secret.contains(&key.as_str()) { &redact::MASK } else { value };
        out.field(&key.escape_debug().to_string(), &redact::Member { key, value });
    }
    out.finish()
}
