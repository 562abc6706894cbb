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
            #[inline]
            fn layout(&self) -> &'static $crate::__private::Layout {
                &$crate::__private::Layout {
                    name: ::core::stringify!($name),
                    fields: &[$((::core::stringify!($field), $key)),*],
                    custom: &[$($prefix),*],
                    secret: &[$($($secret),*)?],
                }
            }

            #[inline]
            fn slot(&mut self, key: &str) -> ::core::option::Option<(&'static str, &mut dyn $crate::__private::Slot)> {
                match key {
                    $($key $(| $alias)* => ::core::option::Option::Some(($key, &mut self.$field)),)*
                    _ => ::core::option::Option::None,
                }
            }

            #[inline]
            fn slots(&self) -> (::std::vec::Vec<&dyn $crate::__private::Slot>, &$crate::__v1::Extras) {
                let slots: &[&dyn $crate::__private::Slot] = &[$(&self.$field),*];
                (slots.to_vec(), &self.__extras)
            }

            #[inline]
            fn extras_mut(&mut self) -> &mut $crate::__v1::Extras {
                &mut self.__extras
            }
        }

        impl $crate::__private::Decode for $name {
            #[inline]
            fn decode(json: &mut $crate::__private::Reader<'_>) -> $crate::__private::Decoded<Self> {
                $crate::__private::decode_record(json)
            }

            #[inline]
            fn require(json: &mut $crate::__private::Reader<'_>) -> ::core::result::Result<Self, $crate::__private::Mismatch> {
                $crate::__private::require_record(json)
            }
        }

        impl $crate::__private::Encode for $name {
            #[inline]
            fn encode(&self, _: $crate::__v1::Form) -> $crate::__private::Encoded {
                $crate::__private::to_json(self)
            }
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

        $crate::__v1::open_enum!(@shared $name, as_str, |json| {
            $crate::__private::enum_text(json).map(|text| text.as_deref().map(Self::from))
        });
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

        $crate::__v1::open_enum!(@shared $name, value, |json| {
            <i64 as $crate::__private::Decode>::decode(json).map(|number| number.map(Self::from))
        });
    };
    (@shared $name:ident, $wire:ident, |$json:ident| $decode:block) => {
        impl $crate::__private::Decode for $name {
            #[inline]
            fn decode($json: &mut $crate::__private::Reader<'_>) -> $crate::__private::Decoded<Self> $decode
        }

        impl $crate::__private::Encode for $name {
            #[inline]
            fn encode(&self, form: $crate::__v1::Form) -> $crate::__private::Encoded {
                $crate::__private::enum_json(::core::convert::From::from(self.$wire()), form)
            }
        }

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

            // Without these, rustc says that the relation "is not an iterator".
            #[doc(hidden)]
            pub fn eq(
                &self,
                value: impl $crate::marker::RelationOperand,
            ) -> $crate::Filter<__Root> {
                value.refuse()
            }

            #[doc(hidden)]
            pub fn ne(
                &self,
                value: impl $crate::marker::RelationOperand,
            ) -> $crate::Filter<__Root> {
                value.refuse()
            }
        }

        impl<__Root, __F, __S> $crate::__private::Handles for $name<__Root, __F, __S> {
            type Root = __Root;
            type Entity = $entity;

            fn at(path: ::std::string::String) -> Self {
                Self($crate::__v1::Prefix::new(path))
            }

            fn path(&self) -> &str {
                self.0.path()
            }
        }

        #[diagnostic::do_not_recommend]
        impl<__Root, __F, __S> $crate::IntoSelection<__Root> for $name<__Root, __F, __S> {
            fn add_to(self, paths: &mut ::std::vec::Vec<::std::string::String>) {
                self.0.select(<$entity as $crate::Entity>::spec(), paths);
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

        impl $crate::__private::Encode for $name {
            #[inline]
            fn encode(&self, _: $crate::__v1::Form) -> $crate::__private::Encoded {
                self.0.encoded()
            }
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
