//! The documentation of generated items.

use proc_macro2::TokenStream;
use quote::quote;

use super::rustdoc::{aliases, code, paragraphs, prose};
use crate::model::{Field, Input, Path, Text, Variant};
use crate::names;

/// The document's own words, and then ours.
pub(super) fn with_text(text: &Text, ours: impl IntoIterator<Item = String>) -> TokenStream {
    let theirs = text.paragraphs.iter().map(|paragraph| prose(paragraph));
    let deprecated = text.deprecated.then(|| "The portal marks it as deprecated.".to_owned());
    paragraphs(theirs.chain(ours).chain(deprecated))
}

pub(super) fn module(segments: &[&str]) -> TokenStream {
    let (api, segments) = match segments {
        ["v2"] => return paragraphs(["The classic API."]),
        ["v2", rest @ ..] => ("classic", rest),
        _ => ("REST 3.0", segments),
    };
    let (contents, modules) = match segments {
        ["model", rest @ ..] => ("Records and enums", rest),
        ["fields", rest @ ..] => ("Handles for `select`, `filter` and `order`", rest),
        ["input", rest @ ..] => ("Builders for the inputs", rest),
        _ => ("Requests", segments),
    };
    let modules: Vec<_> = modules.iter().map(|module| names::bare(module)).collect();
    let within =
        if modules.is_empty() { String::new() } else { format!(", in `{}`", modules.join(".")) };
    paragraphs([format!("{contents} of the {api} API{within}.")])
}

/// For a record, an enum or a builder.
pub(super) fn item(text: &Text, path: &Path, place: &str) -> TokenStream {
    let origin = match place.rsplit_once('/') {
        Some((owner, key)) => format!("The {} of {}.", code(key), code(owner)),
        None => format!("The schema {}.", code(place)),
    };
    let mut docs = with_text(text, [origin]);
    docs.extend(aliases(&path.name, text.aliases.iter().map(String::as_str)));
    docs
}

pub(super) fn field(field: &Field, is_entity: bool) -> TokenStream {
    let answer = |yes| if yes { "yes" } else { "no" };
    let ability = |own: bool, either: bool| {
        if either && !own { "through the classic API" } else { answer(own) }
    };
    let mut notes = format!("{} on the wire.", code(&field.key));
    if is_entity && field.ty.relation().is_none() {
        let filter = ability(field.description.filterable, field.can_filter());
        let sort = ability(field.description.sortable, field.can_sort());
        notes += &format!(
            " Filter: {filter}. Sort: {sort}. Write: {}.",
            answer(field.description.writable)
        );
    }
    if !field.is_read() || field.description.unselectable {
        notes += " It cannot be selected.";
    }
    let rule = field.description.fallback.iter();
    let classic_names =
        rule.flat_map(|rule| [&rule.name, &rule.query_name, &rule.select_name]).flatten();
    let other_names = [&field.key]
        .into_iter()
        .chain(&field.aliases)
        .chain(&field.text.aliases)
        .chain(classic_names);
    let mut docs = with_text(&field.text, [notes]);
    docs.extend(aliases(&field.name, other_names.map(String::as_str)));
    docs
}

pub(super) fn variant(variant: &Variant) -> TokenStream {
    let value = variant.value.as_str().map_or_else(|| variant.value.to_string(), str::to_owned);
    let label = variant.label.as_deref();
    let docs =
        paragraphs(label.map(prose).into_iter().chain([format!("{} on the wire.", code(&value))]));
    let aliases = aliases(&variant.name, label.into_iter().flat_map(|label| [label, &value]));
    quote!(#docs #aliases)
}

pub(super) fn setter(input: &Input) -> TokenStream {
    let null = if input.nullable { ", or with `b24::Null` makes it empty" } else { "" };
    let mut docs = with_text(&input.text, [format!("Sets {}{null}.", code(&input.key))]);
    docs.extend(aliases(&input.name, input.text.aliases.iter().map(String::as_str)));
    docs
}

/// `summary`, and a list of the arguments that have a description.
pub(super) fn constructor<'a>(
    summary: &str,
    arguments: impl Iterator<Item = &'a Input>,
) -> TokenStream {
    let mut docs = paragraphs([summary]);
    let described = arguments.filter(|input| !input.text.paragraphs.is_empty());
    for (position, input) in described.enumerate() {
        let about = prose(&input.text.paragraphs.join(" "));
        let line = format!(" - `{}`: {about}", names::bare(&input.name));
        let line = line.trim_end();
        docs.extend((position == 0).then(|| quote!(#[doc = ""])));
        docs.extend(quote!(#[doc = #line]));
    }
    docs
}
