//! The shared methods and trait boilerplate of generated requests.
//!
//! A request is `struct Get<Row = Task>(Params, PhantomData<fn() -> Row>)` if it has `select_as`, and otherwise
//! `struct Add(Params)`. All but `request!` are used inside its `impl` block.

/// Implements `Request`, `Clone` and `Debug`, and for rows `ListRequest`. The method's `CATALOG` must be in scope.
///
/// `request!(Add => Task);`, `request!(Get<Row> => Row);`, `request!(List<Row> => page Row);`,
/// `request!(List => page Note, ListMeta);`
#[doc(hidden)]
#[macro_export]
macro_rules! __b24_v1_request {
    ($name:ident $(<$generic:ident>)? => $($output:tt)*) => {
        impl$(<$generic>)? $crate::__private::GeneratedClient for $name$(<$generic>)? {
            const CATALOG: &'static $crate::__v1::Catalog = &CATALOG;
        }

        $crate::__v2::request!(@in Self: $name $(<$generic>)? => $($output)*);
    };
}

/// As `__v1::request!`, but the `__Client` of `client!` must be in scope.
#[doc(hidden)]
#[macro_export]
macro_rules! __b24_v2_request {
    ($name:ident $($rest:tt)*) => {
        $crate::__v2::request!(@in __Client: $name $($rest)*);
    };
    (@in $client:ident: $name:ident $(<$generic:ident>)? => page $row:ty) => {
        $crate::__v2::request!(@shape $client: $name $(<$generic>)?, $crate::__private::OnlyRows<$row>);
    };
    (@in $client:ident: $name:ident $(<$generic:ident>)? => page $row:ty, $meta:ty) => {
        $crate::__v2::request!(@shape $client: $name $(<$generic>)?, $crate::__private::RowsWithMeta<$row, $meta>);
    };
    (@in $client:ident: $name:ident $(<$generic:ident>)? => $output:ty) => {
        $crate::__v2::request!(@shape $client: $name $(<$generic>)?, $crate::__private::OneValue<$output>);
    };
    (@shape $client:ident: $name:ident $(<$generic:ident>)?, $shape:ty) => {
        impl$(<$generic>)? $crate::__private::GeneratedRequest for $name$(<$generic>)? {
            type Shape = $shape;
            type Client = $client;

            #[inline]
            fn call(self) -> $crate::Call {
                self.0.into_call()
            }
        }

        impl$(<$generic>)? ::core::clone::Clone for $name$(<$generic>)? {
            #[inline]
            fn clone(&self) -> Self {
                Self(::core::clone::Clone::clone(&self.0) $(, ::core::marker::PhantomData::<fn() -> $generic>)?)
            }
        }

        impl$(<$generic>)? ::core::fmt::Debug for $name$(<$generic>)? {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Debug::fmt(&self.0, f)
            }
        }
    };
}

/// `select` and `select_all`.
#[doc(hidden)]
#[macro_export]
macro_rules! __b24_v1_select {
    ($entity:ty) => {
        /// Adds fields to read, such as `|t| (t.id(), t.responsible().name())`. The others stay `None`.
        pub fn select<__S: $crate::IntoSelection<$entity>>(
            mut self,
            pick: impl ::core::ops::FnOnce(<$entity as $crate::Entity>::Fields) -> __S,
        ) -> Self {
            self.0.pick_fields::<$entity, _>(pick);
            self
        }

        /// Reads every known field that is not a relation.
        #[inline]
        pub fn select_all(mut self) -> Self {
            self.0.select_all();
            self
        }
    };
}

/// `select_as`, on a request that is generic over its row.
#[doc(hidden)]
#[macro_export]
macro_rules! __b24_v1_select_as {
    ($name:ident, $entity:ty) => {
        /// Reads the fields of a struct that derives `b24::Select`, into that struct.
        pub fn select_as<__S: $crate::Select<Entity = $entity>>(self) -> $name<__S> {
            $name(self.0.select_as::<__S>(), ::core::marker::PhantomData)
        }
    };
}

/// `filter`.
#[doc(hidden)]
#[macro_export]
macro_rules! __b24_v1_filter {
    ($entity:ty) => {
        /// Keeps the records that match, such as `|t| t.id().gt(5) | t.id().eq(1)`. Each call narrows further.
        pub fn filter(
            mut self,
            build: impl ::core::ops::FnOnce(
                <$entity as $crate::Entity>::Fields,
            ) -> $crate::Filter<$entity>,
        ) -> Self {
            self.0.pick_filter::<$entity>(build);
            self
        }
    };
}

/// `order`.
#[doc(hidden)]
#[macro_export]
macro_rules! __b24_v1_order {
    ($entity:ty) => {
        /// Sorts the rows, such as `|t| t.id().desc()`. In a tuple, earlier keys come first.
        pub fn order<__O: $crate::IntoOrder<$entity>>(
            mut self,
            pick: impl ::core::ops::FnOnce(<$entity as $crate::Entity>::Fields) -> __O,
        ) -> Self {
            self.0.pick_order::<$entity, _>(pick);
            self
        }
    };
}

/// `limit`, `offset` and `page`, or the one that is named.
#[doc(hidden)]
#[macro_export]
macro_rules! __b24_v1_pagination {
    () => {
        $crate::__v1::pagination!(limit);
        $crate::__v1::pagination!(offset);
        $crate::__v1::pagination!(page);
    };
    (limit) => {
        /// Asks for at most this many rows in one reply. The portal may send fewer without saying so.
        #[inline]
        pub fn limit(mut self, rows: u64) -> Self {
            self.0.pagination("limit", rows);
            self
        }
    };
    (offset) => {
        /// Skips this many rows.
        #[inline]
        pub fn offset(mut self, rows: u64) -> Self {
            self.0.pagination("offset", rows);
            self
        }
    };
    (page) => {
        /// Asks for this page, counted from 1. It wins over `offset`.
        #[inline]
        pub fn page(mut self, number: u64) -> Self {
            self.0.pagination("page", number);
            self
        }
    };
}

/// The classic `start`.
#[doc(hidden)]
#[macro_export]
macro_rules! __b24_v1_start {
    () => {
        /// Skips this many rows, in steps of 50. `-1` skips none and spares the portal its count.
        #[inline]
        pub fn start(mut self, rows: i64) -> Self {
            self.0.start(rows);
            self
        }
    };
}

/// `cursor` and `limit` of a `tail` method.
#[doc(hidden)]
#[macro_export]
macro_rules! __b24_v1_cursor {
    ($entity:ty) => {
        /// Starts past a value, such as `|e| e.id().after(100)`. The filter must not name the same field.
        pub fn cursor(
            mut self,
            pick: impl ::core::ops::FnOnce(
                <$entity as $crate::Entity>::Fields,
            ) -> $crate::Cursor<$entity>,
        ) -> Self {
            self.0.pick_cursor::<$entity>(pick);
            self
        }

        /// Asks for at most this many rows in one reply. It needs a `cursor`.
        #[inline]
        pub fn limit(mut self, rows: u64) -> Self {
            self.0.cursor_limit(rows);
            self
        }
    };
}

/// `select` of an `aggregate` method.
#[doc(hidden)]
#[macro_export]
macro_rules! __b24_v1_aggregate {
    ($entity:ty) => {
        /// Adds functions to work out, such as `|d| d.id().count()`.
        pub fn select<__A: $crate::IntoAggregates<$entity>>(
            mut self,
            pick: impl ::core::ops::FnOnce(<$entity as $crate::Entity>::Fields) -> __A,
        ) -> Self {
            self.0.pick_aggregates::<$entity, _>(pick);
            self
        }
    };
}

/// `custom`, on a request whose parameters are an entity's fields.
#[doc(hidden)]
#[macro_export]
macro_rules! __b24_v1_custom {
    ($form:ident) => {
        /// Sets a custom field that the generator was not told of, such as `custom::<i64>("UF_CRM_1", 45)`.
        pub fn custom<__T>(
            mut self,
            key: &str,
            value: impl $crate::Arg<__T, $crate::marker::OrNull>,
        ) -> Self {
            self.0 = self.0.set_as(key, value, $crate::__v1::Form::$form);
            self
        }
    };
}

/// The marker that makes a `FieldList` or a `FieldGet` one method.
///
/// `describing!(__ListMethod, model::Field, CATALOG, "tasks.task.field.list");`
#[doc(hidden)]
#[macro_export]
macro_rules! __b24_v1_describing {
    ($marker:ident, $field:ty, $catalog:expr, $method:literal) => {
        #[doc(hidden)]
        #[allow(missing_debug_implementations)]
        pub enum $marker {}

        impl $crate::__private::FieldInfoMethod for $marker {
            type Field = $field;
            const METHOD: (&'static $crate::__v1::Catalog, &'static str) = (&$catalog, $method);
        }
    };
}

/// Declares the `__Client` by which requests name their catalog.
///
/// `client!(CATALOG);`
#[doc(hidden)]
#[macro_export]
macro_rules! __b24_v2_client {
    ($catalog:ident) => {
        #[doc(hidden)]
        #[allow(dead_code, missing_debug_implementations)]
        pub enum __Client {}

        impl $crate::__private::GeneratedClient for __Client {
            const CATALOG: &'static $crate::__v2::Catalog = &$catalog;
        }
    };
}
