//! The documentation of generated items.

use b24_meta::{Effect, Method};
use proc_macro2::TokenStream;
use quote::quote;

use super::rustdoc::{aliases, code, paragraphs, prose};
use crate::model::{Field, Input, Output, Path, Request, Text, Variant};
use crate::names;

/// The document's own words, and then ours.
fn with_text(text: &Text, ours: impl IntoIterator<Item = String>) -> TokenStream {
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
    let other_names = [&field.key].into_iter().chain(&field.aliases).chain(&field.text.aliases);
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
    let mut docs = with_text(&input.text, [format!("Sets {}.", code(&input.key))]);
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

pub(super) fn request(request: &Request, usage: Option<&str>) -> TokenStream {
    let description = &request.description;
    let api = if request.path.classic { "the classic API" } else { "REST 3.0" };
    let effect =
        if description.effect == Effect::Read { "only reads" } else { "counts as a write" };
    let mut call = format!("Calls {} on {api}, which {effect}.", code(&request.method));
    if let Some(scope) = &description.scope {
        call += &format!(" It needs the scope {}.", code(scope));
    }
    if description.fallback.is_some() {
        call += " A portal that lacks it is asked through the classic API.";
    }
    if let Some(successor) = &description.successor {
        call += &format!(" Its successor on 3.0 is {}.", code(successor));
    }
    let is_paged = matches!(request.output, Output::Page { .. }) && request.has_further_pages;
    let paging = is_paged.then(|| "`send` gives one page, and `stream` every row.".to_owned());
    let notes = [
        default_select(description),
        never_returned(description),
        description
            .filter
            .needed
            .filter(|needed| *needed)
            .map(|_| "A filter that spares no record is refused.".to_owned()),
        paging,
    ];
    let ours =
        [call].into_iter().chain(usage.map(str::to_owned)).chain(notes.into_iter().flatten());

    let methods =
        [&request.method].into_iter().chain(request.aliases.iter().map(|alias| &alias.method));
    let mut docs = with_text(&request.text, ours);
    docs.extend(aliases(&request.path.name, methods.map(String::as_str)));
    docs
}

fn default_select(method: &Method) -> Option<String> {
    let keys: Vec<_> = method.default_select.as_ref()?.iter().map(|key| code(key)).collect();
    if method.effect == Effect::Read && !method.returns_rows {
        return Some("Without `select` it reads every field that is not a relation.".to_owned());
    }
    (!keys.is_empty()).then(|| format!("Without `select` it returns only {}.", keys.join(", ")))
}

/// The client reads a dropped field through its substitute, so only those without one are named.
fn never_returned(method: &Method) -> Option<String> {
    let dropped = method.never_returns.iter().filter(|(_, substitute)| substitute.is_none());
    let fields = dropped.map(|(key, _)| code(key)).collect::<Vec<_>>().join(", ");
    let instead = match method.fallback {
        Some(_) => "; if they are selected, the classic API is asked where it has them",
        None => "",
    };
    (!fields.is_empty()).then(|| format!("REST 3.0 never returns {fields}{instead}."))
}
