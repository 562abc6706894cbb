//! The two kinds of type that descriptions are made of.

/// An enum whose values are words in JSON.
///
/// With `unknown = Variant`, any other word reads as that variant. Without it, such a word makes its record unreadable.
macro_rules! keywords {
    (
        $(#[$attribute:meta])*
        pub enum $name:ident $((unknown = $unknown:ident))? {
            $($(#[$variant_attribute:meta])* $variant:ident = $word:literal,)*
        }
    ) => {
        #[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
        #[cfg_attr(feature = "json", derive(serde::Deserialize, serde::Serialize))]
        $(#[$attribute])*
        pub enum $name {
            $($(#[$variant_attribute])* #[cfg_attr(feature = "json", serde(rename = $word))] $variant,)*
        }

        impl $crate::Keyword for $name {
            const ALL: &[Self] = &[$(Self::$variant),*];
            const NAMES: &[&str] = &[$($word),*];

            fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $word,)*
                }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad($crate::Keyword::name(*self))
            }
        }

        impl $crate::Write for $name {
            fn write(&self, out: &mut String) {
                $crate::Keyword::name(*self).write(out);
            }
        }

        #[cfg(feature = "json")]
        impl $crate::Read for $name {
            fn read(json: &$crate::Value, reader: &mut $crate::Reader) -> Option<Self> {
                reader.keyword(json)$(.or(Some(Self::$unknown)))?
            }
        }
    };
}

/// A struct that is an object in JSON, with its keys in the order declared. A key is left out while it has its default.
///
/// `(unknown_keys = ignored)` lets an older runtime read a newer description. `(unknown_keys = refused)` is for rules,
/// which must be followed exactly or not at all. After a key may come:
///
/// - `always`: it is written even with its default;
/// - `required`: the same, and the record is unreadable without it;
/// - `or(EXPR)`: an unreadable value counts as `EXPR`, and does not make the record unreadable.
macro_rules! record {
    (
        $(#[$attribute:meta])*
        pub struct $name:ident (unknown_keys = $unknown_keys:ident) {
            $(
                $(#[$field_attribute:meta])*
                $key:literal $($mode:ident $(($replacement:expr))?)? => $field:ident: $type:ty $(= $default:expr)?,
            )*
        }
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Debug, PartialEq)]
        pub struct $name {
            $($(#[$field_attribute])* pub $field: $type,)*
        }

        impl $name {
            /// Every key.
            pub const KEYS: &[&str] = &[$($key),*];
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: record!(@default $($default)?),)* }
            }
        }

        impl $crate::Write for $name {
            fn write(&self, out: &mut String) {
                let default = Self::default();
                let members = [$(
                    (record!(@is_always_written $($mode)?) || self.$field != default.$field)
                        .then_some(($key, &self.$field as &dyn $crate::Write)),
                )*];
                $crate::write::object(members.into_iter().flatten(), out);
            }
        }

        #[cfg(feature = "json")]
        impl $crate::Read for $name {
            fn read(json: &$crate::Value, reader: &mut $crate::Reader) -> Option<Self> {
                let (mut record, mut is_readable) = (Self::default(), true);
                for (key, json) in reader.object(json)? {
                    is_readable &= match key.as_str() {
                        $($key if json.is_null() => true,)*
                        $($key => {
                            let value = reader.member(key, json)$($(.or(Some($replacement)))?)?;
                            value.map(|value| record.$field = value).is_some()
                        })*
                        _ => {
                            reader.note_unknown_key(key, Self::KEYS);
                            record!(@unknown_keys $unknown_keys)
                        }
                    };
                }
                $($(record!(@require $mode, $key, json, reader, is_readable);)?)*
                is_readable.then_some(record)
            }
        }
    };
    (@default) => { Default::default() };
    (@default $default:expr) => { $default.into() };
    (@is_always_written $(or)?) => { false };
    (@is_always_written $mode:ident) => { true };
    (@unknown_keys ignored) => { true };
    (@unknown_keys refused) => { false };
    (@require required, $key:literal, $json:ident, $reader:ident, $is_readable:ident) => {
        $is_readable &= $reader.require($json, $key);
    };
    (@require $($other:tt)*) => {};
}
