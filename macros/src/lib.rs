//! The macros of the `b24` Bitrix24 client. Use them through that crate's features, not directly.
//!
//! Each derive parses its attributes, checks them, and expands to calls of `b24::__private` and `b24::__v1`. Whatever rustc explains better,
//! such as a misspelt field of an entity, is left to rustc, with the user's spans. So is whether a type is the one that
//! its name suggests: see `probe`.

mod attr;
mod catalog;
mod entity;
#[cfg(feature = "generate")]
mod generate;
mod input;
mod manifest;
mod method;
mod probe;
mod select;
mod serde_attr;
mod types;

use proc_macro::TokenStream;
use syn::parse_macro_input;

/// Declares a method that no document describes. The struct's `Serialize` gives its parameters.
///
/// | `#[b24(…)]` on the struct | Meaning |
/// |---|---|
/// | `name = "acme.invoice.get"` | the method |
/// | `api = "v3"` or `"v2"` | its API; 3.0 unless given |
/// | `effect = "read"` or `"write"` | whether it is safe to repeat; a write unless given |
/// | `output = Type` | what `send` returns; `b24::Page<Row>` for rows; `serde_json::Value` unless given |
/// | `at = "item"` | the dotted keys from `result` to the output |
/// | `paging = "offset"`, `paging(style = "start", key = "ID")` | how a stream gets the next page |
/// | `filter(dialect = "logic")` | how a typed filter is serialized |
/// | `fallback = "classic.name"`, `fallback(name = "…", at = "…")` | the classic method to use where 3.0 is missing |
/// | `positional` | the fields are sent as a list, in their order |
/// | `validate = function` | checks the whole struct before sending |
/// | `action = "…"`, `route = "PUT /api/orders/{id}"` | in place of `name`: a controller outside REST |
/// | `crate = path` | where `b24` is |
///
/// | `#[b24(…)]` on a field | It must |
/// |---|---|
/// | `required` | be sent, and not be blank or empty |
/// | `range = 1..=100` | lie in the range |
/// | `length = 1..=255` | have that many characters or elements |
/// | `validate = function`, `validate = function(arguments)` | pass `function(&field, arguments)` |
///
/// A field that is `None` is left out. Fields of type `Filter<E>`, `Selection<E>` and `Order<E>` are typed queries.
#[proc_macro_derive(Method, attributes(b24))]
pub fn derive_method(input: TokenStream) -> TokenStream {
    input::derive(&parse_macro_input!(input), method::expand, method::stub).into()
}

/// Gives a struct the field handles of a generated entity, under the keys that its serde attributes give.
///
/// | `#[b24(…)]` on a field | Meaning |
/// |---|---|
/// | `relation` | it holds another entity, or a `Vec` of them |
/// | `filterable = false`, `sortable = false` | the portal cannot; a relation takes `filterable = true` where it can |
/// | `param = "DEAL_ID"` | its name in requests, where that is not its key in replies |
/// | `form = "unix"` | how a filter's operands are written: `yn`, `bit`, `text` or `unix` |
/// | `as = String` | the type that it is compared with and selected as |
/// | `skip` | it has no handle |
///
/// On the struct, `params = "upper"` writes every key in upper snake case in requests, and `crate = path` says where
/// `b24` is.
#[proc_macro_derive(Entity, attributes(b24))]
pub fn derive_entity(input: TokenStream) -> TokenStream {
    input::derive(&parse_macro_input!(input), entity::expand, entity::stub).into()
}

/// Makes a struct both a selection and its decoder, for `select_as`. Names and types are checked against the entity.
///
/// The struct takes `#[b24(entity = Type)]`, and `crate = path` to say where `b24` is. A relation is another such
/// struct, in a `Vec` if it is to many. A field that is not an `Option` must come with a value.
///
/// | `#[b24(…)]` on a field | Meaning |
/// |---|---|
/// | `rename = title` | the entity's field, where the names differ |
/// | `custom = "UF_CRM_1"` | a field that the entity does not declare; nothing checks its name or type |
/// | `serde` | it is read by its own `Deserialize`; its type is not checked |
/// | `skip` | it is not selected, and gets its `Default` |
#[proc_macro_derive(Select, attributes(b24))]
pub fn derive_select(input: TokenStream) -> TokenStream {
    input::derive(&parse_macro_input!(input), select::expand, select::stub).into()
}

/// The body of `b24::generate!`, which passes its `$crate` first.
#[cfg(feature = "generate")]
#[doc(hidden)]
#[proc_macro]
pub fn generate(input: TokenStream) -> TokenStream {
    generate::expand(parse_macro_input!(input))
        .unwrap_or_else(syn::Error::into_compile_error)
        .into()
}
