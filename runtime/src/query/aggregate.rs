use std::{fmt, marker::PhantomData};

use serde_json::{Map, Value};

use super::{
    field::{Entity, Field},
    marker::{CanFilter, Numeric},
};
use crate::{
    Decimal, Result,
    json::{
        decode::{self, Decode, Decoded},
        encode::{Encode, Form},
        invalid::Encoded,
        reader::Reader,
    },
};

/// A function of one field over the matching records, whose value is a `T`.
#[must_use]
pub struct Aggregate<Root, T> {
    function: &'static str,
    field: String,
    marker: PhantomData<fn() -> (Root, T)>,
}

impl<Root, T> fmt::Debug for Aggregate<Root, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}({})", self.function, self.field)
    }
}

macro_rules! functions {
    ($($(#[$doc:meta])* $name:ident = $function:literal -> $value:ty $(where $bound:path)?;)*) => {
        /// Aggregates. CRM methods can only count ids.
        impl<Root, T, F, S> Field<Root, T, F, S> {
            $($(#[$doc])*
            pub fn $name(self) -> Aggregate<Root, $value>
            where
                F: CanFilter,
                $(T: $bound,)?
            {
                Aggregate { function: $function, field: self.path, marker: PhantomData }
            })*
        }
    };
}
functions! {
    /// How many records have a value.
    count = "count" -> i64;
    /// How many different values there are.
    count_distinct = "countDistinct" -> i64;
    /// The sum.
    sum = "sum" -> Decimal where Numeric;
    /// The mean.
    avg = "avg" -> Decimal where Numeric;
    /// The smallest value.
    min = "min" -> T;
    /// The largest value.
    max = "max" -> T;
}

/// One [`Aggregate`], or a tuple of them.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an aggregate of `{Root}`",
    label = "expected a function of a field, such as `t.id().count()`, or a tuple of those"
)]
pub trait IntoAggregates<Root> {
    #[doc(hidden)]
    fn add_to(self, functions: &mut Vec<(&'static str, String)>);
}

#[diagnostic::do_not_recommend]
impl<Root, T> IntoAggregates<Root> for Aggregate<Root, T> {
    fn add_to(self, functions: &mut Vec<(&'static str, String)>) {
        functions.push((self.function, self.field));
    }
}

macro_rules! tuple {
    ($($element:ident)*) => {
        #[diagnostic::do_not_recommend]
        impl<Root, $($element: IntoAggregates<Root>),*> IntoAggregates<Root> for ($($element,)*) {
            #[expect(non_snake_case, reason = "each element is named for its type")]
            fn add_to(self, functions: &mut Vec<(&'static str, String)>) {
                let ($($element,)*) = self;
                $($element.add_to(functions);)*
            }
        }
    };
}
for_tuples!(tuple);

/// The answer of an `aggregate` method.
pub struct Aggregates<Root> {
    values: Map<String, Value>,
    root: PhantomData<fn() -> Root>,
}

impl<Root: Entity> Aggregates<Root> {
    /// The value of one of the functions that were asked for, such as `get(|d| d.id().count())`.
    /// `None` if it was not asked for, or has no value over no records.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Decode`](crate::ErrorKind::Decode) if the portal's value is not of the function's type.
    pub fn get<T: Decode>(
        &self,
        pick: impl FnOnce(Root::Fields) -> Aggregate<Root, T>,
    ) -> Result<Option<T>> {
        let Aggregate { function, field, .. } = pick(Root::fields());
        decode::typed(&field, self.values.get(function).and_then(|fields| fields.get(&field)))
    }
}

impl<Root> Decode for Aggregates<Root> {
    fn decode(json: &mut Reader<'_>) -> Decoded<Self> {
        let values = std::collections::BTreeMap::<String, Value>::decode(json)?;
        Ok(values.map(|values| Self { values: values.into_iter().collect(), root: PhantomData }))
    }
}

impl<Root> Encode for Aggregates<Root> {
    fn encode(&self, _: Form) -> Encoded {
        Ok(Value::Object(self.values.clone()))
    }
}

impl<Root> serde::Serialize for Aggregates<Root> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.values.serialize(serializer)
    }
}

impl<Root> Clone for Aggregates<Root> {
    fn clone(&self) -> Self {
        Self { values: self.values.clone(), root: PhantomData }
    }
}

impl<Root> PartialEq for Aggregates<Root> {
    fn eq(&self, other: &Self) -> bool {
        self.values == other.values
    }
}

impl<Root> fmt::Debug for Aggregates<Root> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Aggregates({})", Value::Object(self.values.clone()))
    }
}
