//! The documentation of generated items.

use proc_macro2::TokenStream;
use quote::quote;
use serde_json::Value;

use crate::model::{Field, Input, Output, Path, Request, Text, Variant};
use crate::shared::doc::{aliases, code, paragraphs, prose};
use crate::shared::names;

/// The document's own words, and then ours.
fn described(text: &Text, ours: impl IntoIterator<Item = String>) -> TokenStream {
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
    let mut docs = described(text, [origin]);
    docs.extend(aliases(&path.name, text.aliases.iter().map(String::as_str)));
    docs
}

pub(super) fn field(field: &Field, is_entity: bool) -> TokenStream {
    let answer = |yes| if yes { "yes" } else { "no" };
    let ability = |own: bool, either: bool| {
        if either && !own { "through the classic API" } else { answer(own) }
    };
    let mut facts = format!("{} on the wire.", code(&field.key));
    if is_entity && field.ty.relation().is_none() {
        let filter = ability(field.filterable, field.can_filter());
        let sort = ability(field.sortable, field.can_sort());
        facts += &format!(" Filter: {filter}. Sort: {sort}. Write: {}.", answer(field.writable));
    }
    if !field.is_read() || field.is("unselectable") {
        facts += " It cannot be selected.";
    }
    let spellings = [&field.key].into_iter().chain(&field.aliases).chain(&field.text.aliases);
    let mut docs = described(&field.text, [facts]);
    docs.extend(aliases(&field.name, spellings.map(String::as_str)));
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
    let mut docs = described(&input.text, [format!("Sets {}.", code(&input.key))]);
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
    let fact = |key: &str| request.facts.get(key).unwrap_or(&Value::Null);
    let api = if request.path.classic { "the classic API" } else { "REST 3.0" };
    let effect = if fact("effect") == "read" { "only reads" } else { "counts as a write" };
    let mut call = format!("Calls {} on {api}, which {effect}.", code(&request.method));
    if let Some(scope) = fact("scope").as_str() {
        call += &format!(" It needs the scope {}.", code(scope));
    }
    if !fact("fallback").is_null() {
        call += " A portal that lacks it is asked through the classic API.";
    }
    if let Some(successor) = fact("successor").as_str() {
        call += &format!(" Its successor on 3.0 is {}.", code(successor));
    }
    let is_paged = matches!(request.output, Output::Page { .. })
        && !matches!(fact("paging")["style"].as_str(), None | Some("none" | "first"));
    let paging = is_paged.then(|| "`send` gives one page, and `stream` every row.".to_owned());
    let notes =
        [default_select(fact("default-select")), never_returned(fact("never-returns")), paging];
    let ours =
        [call].into_iter().chain(usage.map(str::to_owned)).chain(notes.into_iter().flatten());

    let methods =
        [&request.method].into_iter().chain(request.aliases.iter().map(|alias| &alias.method));
    let mut docs = described(&request.text, ours);
    docs.extend(aliases(&request.path.name, methods.map(String::as_str)));
    docs
}

fn default_select(keys: &Value) -> Option<String> {
    let keys: Vec<_> = keys.as_array()?.iter().filter_map(Value::as_str).map(code).collect();
    (!keys.is_empty()).then(|| format!("Without `select` it returns only {}.", keys.join(", ")))
}

fn never_returned(fields: &Value) -> Option<String> {
    let field = |(key, instead): (&String, &Value)| match instead.as_str() {
        Some(path) => format!("{} (read {})", code(key), code(path)),
        None => code(key),
    };
    let fields: Vec<_> = fields.as_object()?.iter().map(field).collect();
    (!fields.is_empty()).then(|| format!("It never returns {}.", fields.join(", ")))
}
