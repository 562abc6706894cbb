//! The documentation of generated requests.

use b24_meta::{Effect, Method};
use proc_macro2::TokenStream;
use quote::quote;

use super::docs::with_text;
use super::rustdoc::{aliases, code};
use super::scope::{Scope, simple_path};
use super::unit::Unit;
use crate::model::{Output, Part, Path, Request, Type};

pub(super) fn request(request: &Request, usage: Option<&str>, scope: &Scope<'_>) -> TokenStream {
    let description = &request.description;
    let needs_filter = description.filter.needed == Some(true);
    let notes = [
        Some(returns(request, scope)),
        usage.map(str::to_owned),
        default_select(description),
        never_returned(description),
        needs_filter.then(|| "A filter that spares no record is refused.".to_owned()),
        Some(call(request)),
        other_api(request, scope),
    ];
    let mut docs = with_text(&request.text, notes.into_iter().flatten());
    if let Some(example) = scope.examples.get(&request.path.to_string()) {
        let lines = ["", "# Example", "", "```"].into_iter().chain(example.lines()).chain(["```"]);
        let lines = lines.map(|line| format!(" {line}").trim_end().to_owned());
        docs.extend(quote!(#(#[doc = #lines])*));
    }
    let methods =
        [&request.method].into_iter().chain(request.aliases.iter().map(|alias| &alias.method));
    docs.extend(aliases(&request.path.name, methods.map(String::as_str)));
    docs
}

fn returns(request: &Request, scope: &Scope<'_>) -> String {
    let record = |id: usize| described(&Type::Record(id), scope);
    let runtime = |name| scope.link(name, ["b24", name]);
    match &request.output {
        Output::Nothing => "Returns nothing.".to_owned(),
        Output::Value { ty, nullable: false } => format!("Returns {}.", described(ty, scope)),
        Output::Value { ty, nullable: true } => {
            format!("Returns {}, or `None`.", described(ty, scope))
        }
        Output::Aggregates(entity) => {
            format!("Returns {} of {}.", runtime("Aggregates"), record(*entity))
        }
        Output::Page { row, meta } => {
            let meta = meta
                .map(|meta| format!(", with {} as its `meta`", record(meta)))
                .unwrap_or_default();
            let paging = if request.has_further_pages {
                " `send` gives one page, and `stream` every row."
            } else {
                ""
            };
            format!("Returns a {} of {}{meta}.{paging}", runtime("Page"), described(row, scope))
        }
    }
}

/// A type in words, with links to the client's own items.
fn described(ty: &Type, scope: &Scope<'_>) -> String {
    match (ty, scope.model.path_of(ty)) {
        (_, Some(path)) => link(&path.name, path, scope),
        (Type::List(element), _) => format!("a `Vec` of {}", described(element, scope)),
        (Type::Map(value), _) => format!("a map from `String` to {}", described(value, scope)),
        _ => code(&simple_path(ty).join("::")),
    }
}

fn link(label: &str, path: &Path, scope: &Scope<'_>) -> String {
    scope.link(label, path.segments().chain([path.name.as_str()]))
}

fn call(request: &Request) -> String {
    let api = if request.path.classic { "the classic API" } else { "REST 3.0" };
    let effect =
        if request.description.effect == Effect::Read { "only reads" } else { "counts as a write" };
    let mut call = format!("Calls {} on {api}, which {effect}.", code(&request.method));
    call.extend(
        request
            .description
            .scope
            .iter()
            .map(|scope| format!(" It needs the scope {}.", code(scope))),
    );
    call.extend(
        request.vendor_page.iter().map(|page| format!(" See [the vendor's page]({page}).")),
    );
    call
}

/// What serves on the other API.
fn other_api(request: &Request, scope: &Scope<'_>) -> Option<String> {
    let resource = |path: &Path| Unit { classic: false, ..Unit::new(path, Part::Requests) };
    // Another resource's feature may be off, and a link to it would then be broken.
    let name = |path: &Path| match path.to_string() {
        label if resource(path) == resource(&request.path) => link(&label, path, scope),
        label => code(&label),
    };
    let others = request.counterparts.iter().map(name).collect::<Vec<_>>().join(" or ");
    let Method { fallback, successor, .. } = &request.description;
    Some(match (request.path.classic, others.is_empty()) {
        (true, true) => format!("Its successor on 3.0 is {}.", code(successor.as_ref()?)),
        (true, false) => format!("On REST 3.0 there is {others}."),
        (false, true) if fallback.is_some() => FALLS_BACK.to_owned(),
        (false, false) if fallback.is_some() => {
            format!("{FALLS_BACK} To ask that API yourself, use {others}.")
        }
        (false, true) => "It does not fall back to the classic API.".to_owned(),
        (false, false) => {
            format!("It does not fall back: on a portal that lacks it, use {others}.")
        }
    })
}

const FALLS_BACK: &str = "On a portal that lacks it, it falls back to the classic API.";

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
