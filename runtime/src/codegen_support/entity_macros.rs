//! The trait boilerplate of generated entities, enums, handles and input builders.
//!
//! Every function is `#[inline]` or generic, so a generated crate compiles no machine code for what nobody uses.

/// Implements `Serialize` and `Deserialize` through `Encode` and `Decode`.
#[doc(hidden)]
#[macro_export]
macro_rules! __b24_v1_serde {
    ($($name:ty),*) => {$(
        impl $crate::__v1::serde::Serialize for $name {
            fn serialize<__S: $crate::__v1::serde::Serializer>(
                &self,
                serializer: __S,
            ) -> ::core::result::Result<__S::Ok, __S::Error> {
                $crate::__private::serialize(self, serializer)
            }
        }

        impl<'de> $crate::__v1::serde::Deserialize<'de> for $name {
            fn deserialize<__D: $crate::__v1::serde::Deserializer<'de>>(
                deserializer: __D,
            ) -> ::core::result::Result<Self, __D::Error> {
                $crate::__private::deserialize(deserializer)
            }
        }
    )*};
}

/// Makes an entity of a struct that has `Option` fields, a private `__extras: Extras`, `Clone` and `Default`.
///
/// `record!(Task, custom = ["UF_"], { id: "id", title: "title" | "TITLE" });`. After `custom` may come
/// `secret = ["url"],`, the keys that `Debug` hides.
#[doc(hidden)]
#[macro_export]
macro_rules! __b24_v1_record {
    ($name:ident, custom = [$($prefix:literal),* $(,)?], $(secret = [$($secret:literal),* $(,)?],)? { $($field:ident: $key:literal $(| $alias:literal)*),* $(,)? }) => {
        impl $name {
            /// Whether the reply had `key` without a value. A field that is `None` and not null never came.
            #[inline]
            pub fn is_null(&self, key: &str) -> bool {
                self.__extras.is_null(key)
            }

            /// The custom fields that the generator was not told of.
            #[inline]
            pub fn custom(&self) -> &$crate::CustomFields {
                self.__extras.custom()
            }

            /// Any other keys that the generator was not told of.
            #[inline]
            pub fn unknown(&self) -> &$crate::serde_json::Map<::std::string::String, $crate::serde_json::Value> {
                self.__extras.unknown()
            }
        }

        impl $crate::__private::Record for $name {
            const LAYOUT: &'static $crate::__private::Layout = &$crate::__private::Layout {
                name: ::core::stringify!($name),
                fields: ::core::stringify!($($field)*),
                keys: &[$($key),*],
                custom: &[$($prefix),*],
                secret: &[$($($secret),*)?],
            };

            #[inline]
            #[allow(unreachable_code, reason = "a record may have no fields")]
            fn slot(&mut self, key: &str) -> (::core::option::Option<$crate::__private::Entry<'_>>, &mut $crate::__v1::Extras) {
                (
                    ::core::option::Option::Some(match key {
                        $($key $(| $alias)* => ($key, &mut self.$field),)*
                        _ => return (::core::option::Option::None, &mut self.__extras),
                    }),
                    &mut self.__extras,
                )
            }

            #[inline]
            fn slots(&self) -> $crate::__private::Slots<'_> {
                $crate::__private::Slots::new(&[$(&self.$field),*], &self.__extras)
            }
        }

        impl $crate::__private::Coded for $name {
            type Codec = $crate::__private::RecordCodec;
        }

        impl ::core::fmt::Debug for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::__private::debug(self, f)
            }
        }

        impl ::core::cmp::PartialEq for $name {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                $crate::__private::equal(self, other)
            }
        }

        $crate::__b24_v1_serde!($name);
    };
}

/// As `__v1::record!`, for a struct that derives nothing.
#[doc(hidden)]
#[macro_export]
macro_rules! __b24_v2_record {
    ($name:ident, custom = $custom:tt, $(secret = $secret:tt,)? { $($field:ident: $key:literal $(| $alias:literal)*),* $(,)? }) => {
        $crate::__v1::record!($name, custom = $custom, $(secret = $secret,)? { $($field: $key $(| $alias)*),* });

        impl ::core::default::Default for $name {
            #[inline]
            fn default() -> Self {
                Self { __extras: $crate::__v2::Extras::NONE, $($field: ::core::option::Option::None),* }
            }
        }

        impl ::core::clone::Clone for $name {
            #[inline]
            fn clone(&self) -> Self {
                $crate::__private::clone(self)
            }
        }
    };
}

/// Makes an open enum of one that has unit variants and `Unknown(String)` or `Unknown(i64)`.
///
/// `open_enum!(Status: text { Pending = "pending" });`, `open_enum!(Colour: int { Red = 45 });`
#[doc(hidden)]
#[macro_export]
macro_rules! __b24_v1_open_enum {
    ($name:ident: text { $($variant:ident = $wire:literal),* $(,)? }) => {
        impl $name {
            /// The value as the portal writes it.
            #[inline]
            pub fn as_str(&self) -> &str {
                match self {
                    $(Self::$variant => $wire,)*
                    Self::Unknown(text) => text,
                }
            }
        }

        impl ::core::convert::From<&str> for $name {
            #[inline]
            fn from(text: &str) -> Self {
                match text {
                    $($wire => Self::$variant,)*
                    _ => Self::Unknown(::core::convert::From::from(text)),
                }
            }
        }

        impl $crate::__private::Coded for $name {
            type Codec = $crate::__private::TextEnumCodec;
        }

        $crate::__v1::open_enum!(@shared $name, as_str);
    };
    ($name:ident: int { $($variant:ident = $wire:literal),* $(,)? }) => {
        impl $name {
            /// The number that the portal stores.
            #[inline]
            pub fn value(&self) -> i64 {
                match self {
                    $(Self::$variant => $wire,)*
                    Self::Unknown(number) => *number,
                }
            }
        }

        impl ::core::convert::From<i64> for $name {
            #[inline]
            fn from(number: i64) -> Self {
                match number {
                    $($wire => Self::$variant,)*
                    _ => Self::Unknown(number),
                }
            }
        }

        impl $crate::__private::Decode for $name {
            #[inline]
            fn decode(json: &mut $crate::__private::Reader<'_>) -> $crate::__private::Decoded<Self> {
                $crate::__private::decode_int_enum(json)
            }
        }

        impl $crate::__private::Encode for $name {
            #[inline]
            fn encode(&self, form: $crate::__v1::Form) -> $crate::__private::Encoded {
                $crate::__private::Encode::encode(&self.value(), form)
            }
        }

        $crate::__v1::open_enum!(@shared $name, value);
    };
    (@shared $name:ident, $wire:ident) => {
        impl ::core::fmt::Display for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(&self.$wire(), f)
            }
        }

        impl $crate::marker::Comparable for $name {
            type Operand = Self;
        }

        $crate::__b24_v1_serde!($name);
    };
}

/// As `__v1::open_enum!`, for an enum that derives only `Clone`, `Debug` and `PartialEq`.
#[doc(hidden)]
#[macro_export]
macro_rules! __b24_v2_open_enum {
    ($name:ident: text $variants:tt) => {
        $crate::__v1::open_enum!($name: text $variants);
        $crate::__v2::open_enum!(@hash $name, as_str);
    };
    ($name:ident: int $variants:tt) => {
        $crate::__v1::open_enum!($name: int $variants);
        $crate::__v2::open_enum!(@hash $name, value);
    };
    (@hash $name:ident, $wire:ident) => {
        impl ::core::cmp::Eq for $name {}

        impl ::core::hash::Hash for $name {
            fn hash<__H: ::core::hash::Hasher>(&self, state: &mut __H) {
                ::core::hash::Hash::hash(&self.$wire(), state);
            }
        }
    };
}

/// Makes `struct Handles<Root, F, S>(Prefix<Root, F, S>)` the handles of an entity.
///
/// `handles!(Task for model::Task, CATALOG.entity("tasks.Task"));`
#[doc(hidden)]
#[macro_export]
macro_rules! __b24_v1_handles {
    ($name:ident for $entity:ty, $spec:expr) => {
        impl<__Root, __F, __S> $name<__Root, __F, __S> {
            /// A custom field that the generator was not told of, such as `custom::<i64>("UF_CRM_1")`.
            /// Only the portal checks its name and type.
            pub fn custom<__T>(&self, key: &str) -> $crate::Field<__Root, __T, __F, __S> {
                self.0.field(key)
            }
        }

        #[doc(hidden)]
        impl<__Root, __F, __S> ::core::ops::Deref for $name<__Root, __F, __S> {
            type Target = $crate::__private::Position<__Root>;

            fn deref(&self) -> &$crate::__private::Position<__Root> {
                &self.0.position
            }
        }

        impl<__Root, __F, __S> $crate::__private::Handles for $name<__Root, __F, __S> {
            type Root = __Root;
            type Entity = $entity;

            fn at(path: ::std::string::String) -> Self {
                Self($crate::__v1::Prefix::new(path))
            }
        }

        #[diagnostic::do_not_recommend]
        impl<__Root, __F, __S> $crate::IntoSelection<__Root> for $name<__Root, __F, __S> {
            fn add_to(self, paths: &mut ::std::vec::Vec<::std::string::String>) {
                $crate::__private::select_handles(self, paths);
            }
        }

        #[diagnostic::do_not_recommend]
        impl $crate::__private::Related for $entity {
            type Under<__Root> = Self::Joined<__Root, $crate::marker::NotFilterable>;
            type Joined<__Root, __F> = $name<__Root, __F, $crate::marker::NotSortable>;
        }

        #[diagnostic::do_not_recommend]
        impl $crate::Entity for $entity {
            type Fields = $name<Self, $crate::marker::Filterable, $crate::marker::Sortable>;

            #[inline]
            fn spec() -> ::core::option::Option<&'static $crate::__private::EntitySpec> {
                $spec
            }
        }
    };
}

/// Makes an input builder of `struct Builder(Fields)`. The form, if given, adds the setter of custom fields.
///
/// `input!(AddFields);`, `input!(AddFields, custom = Plain);`
#[doc(hidden)]
#[macro_export]
macro_rules! __b24_v1_input {
    ($name:ident $(, custom = $form:ident)?) => {
        $(impl $name {
            $crate::__v1::custom!($form);
        })?

        impl $crate::__private::Builder for $name {
            #[inline]
            fn fields(&self) -> &$crate::__v1::Fields {
                &self.0
            }
        }

        impl $crate::__private::Coded for $name {
            type Codec = $crate::__private::BuilderCodec;
        }
    };
}

/// `Debug` for an input builder that holds secrets under these keys, at any depth.
///
/// `masked!(InstallFields, ["token"]);`
#[doc(hidden)]
#[macro_export]
macro_rules! __b24_v1_masked {
    ($name:ident, [$($key:literal),* $(,)?]) => {
        impl ::core::fmt::Debug for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.debug_tuple(::core::stringify!($name)).field(&self.0.masked(&[$($key),*])).finish()
            }
        }
    };
}

/// Lets a record that was read stand for the builder of the same schema.
///
/// `resend!(model::Cursor => Cursor { id: "id" as Plain });`
#[doc(hidden)]
#[macro_export]
macro_rules! __b24_v1_resend {
    ($record:path => $name:ident { $($field:ident: $key:literal as $form:ident),* $(,)? }) => {
        impl ::core::convert::From<&$record> for $name {
            #[inline]
            fn from(_record: &$record) -> Self {
                Self($crate::__v1::Fields::new()$(.copy($key, _record.$field.as_ref(), $crate::__v1::Form::$form))*)
            }
        }

        $crate::__v1::resend!(@args $name, $record: $record, &$record);
        $crate::__v1::resend!(@args $name, $record: ::std::boxed::Box<$record>, &::std::boxed::Box<$record>);
    };
    (@args $name:ident, $record:ty: $($given:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<__N> $crate::Arg<$name, __N> for $given {
            fn into_json(self, _: $crate::__v1::Form) -> $crate::__private::Encoded {
                let record: &$record = &self;
                <$name as ::core::convert::From<&$record>>::from(record).0.encoded()
            }
        }
    )*};
}

/// Lets a cursor that was read go back in a parameter that has no type.
///
/// `resend_as_json!(ListCursor);`
#[doc(hidden)]
#[macro_export]
macro_rules! __b24_v2_resend_as_json {
    ($record:ident) => {
        $crate::__v2::resend_as_json!(@args $record: $record, &$record, ::std::boxed::Box<$record>, &::std::boxed::Box<$record>);
    };
    (@args $record:ty: $($given:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<__N> $crate::Arg<$crate::serde_json::Value, __N> for $given {
            fn into_json(self, form: $crate::__v2::Form) -> $crate::__private::Encoded {
                <$record as $crate::__private::Encode>::encode(&self, form)
            }
        }
    )*};
}
