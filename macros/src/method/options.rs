//! The options on a struct that derives `Method`.

use std::num::NonZeroU32;

use syn::{DeriveInput, Error, LitInt, LitStr, Result, Type, meta::ParseNestedMeta, token::Paren};

use super::param::Validator;
use crate::{
    attr::{self, Options, Texts},
    catalog::Json,
};

const KNOWN: &[&str] = &[
    "name",
    "api",
    "effect",
    "output",
    "at",
    "paging",
    "filter",
    "fallback",
    "positional",
    "validate",
    "action",
    "component",
    "mode",
    "json",
    "route",
    "bare",
    "crate",
];
const OF_REST: &[&str] = &["api", "paging", "filter", "fallback", "positional"];
const OF_ACTION: &[&str] = &["component", "mode", "json"];
const STYLES: &[&str] = &["offset", "start", "cursor", "tail", "pages", "first", "none"];
const V3_DIALECTS: &[&str] = &["tree", "flat", "bare"];
const V2_DIALECTS: &[&str] = &["prefix", "logic", "subfilter", "equal"];

pub(super) struct Declaration {
    pub given: Options,
    /// The value of `name`, `action` or `route`.
    pub target: LitStr,
    pub classic: bool,
    pub reads: bool,
    pub output: Option<Type>,
    pub at: Vec<String>,
    pub component: Option<String>,
    pub mode: Option<String>,
    pub validators: Vec<Validator>,
    /// The parameter that a stream sets, which needs no field.
    pub paged_by: Option<String>,
    /// `paging`, `filter` and `fallback`, as the catalog spells them.
    pub details: Vec<(&'static str, Json)>,
}

impl Declaration {
    pub(super) fn parse(item: &DeriveInput) -> Result<Self> {
        let (mut target, mut output, mut component, mut mode) = (None, None, None, None);
        let (mut classic, mut reads, mut style, mut dialect, mut paged_by) =
            (false, false, None, None, None);
        let (mut at, mut validators, mut details) = (Vec::new(), Vec::new(), Vec::new());
        let given = Options::parse(&item.attrs, KNOWN, |key, meta| {
            match key {
                "name" => target = Some(method_name(meta)?),
                "action" => target = Some(attr::text(meta, "vendor:module.Controller.action")?),
                "route" => target = Some(attr::text(meta, "GET /api/orders/{id}")?),
                "api" => classic = attr::choice(meta, &["v3", "v2"])?.value() == "v2",
                "effect" => reads = attr::choice(meta, &["read", "write"])?.value() == "read",
                "output" => output = Some(attr::value(meta, "Type")?),
                "at" => at = keys(meta)?,
                "component" => component = Some(attr::text(meta, "vendor:component")?.value()),
                "mode" => mode = Some(attr::choice(meta, &["class", "ajax"])?.value()),
                "validate" => validators.push(Validator::parse(meta)?),
                "paging" => details.push(("paging", paging(meta, &mut style, &mut paged_by)?)),
                "filter" => details.push(("filter", filter(meta, &mut dialect)?)),
                "fallback" => details.push(("fallback", fallback(meta)?)),
                _ => attr::flag(meta)?,
            }
            Ok(())
        })?;
        let unnamed = "name the method: `#[b24(name = \"acme.invoice.get\")]`";
        let target = target.ok_or_else(|| Error::new(item.ident.span(), unnamed))?;
        let declaration = Self {
            given,
            target,
            classic,
            reads,
            output,
            at,
            component,
            mode,
            validators,
            paged_by,
            details,
        };
        declaration.check_target()?;
        declaration.check_api(style, dialect)?;
        Ok(declaration)
    }

    fn check_target(&self) -> Result<()> {
        let given = &self.given;
        given.exclusive("name", &["action", "route"])?;
        given.exclusive("action", &["route"])?;
        given.exclusive("action", OF_REST)?;
        given.exclusive("route", OF_REST)?;
        if !given.has("action") {
            given.forbid(OF_ACTION, "is for an `action`")?;
        }
        if !given.has("component") {
            given.forbid(&["mode"], "is for a `component`")?;
        }
        Ok(())
    }

    fn check_api(&self, style: Option<LitStr>, dialect: Option<LitStr>) -> Result<()> {
        let (api, foreign_styles, foreign_dialects) = if self.classic {
            self.given
                .forbid(&["fallback"], "is for a 3.0 method, and this one is classic already")?;
            ("v3", &["offset", "cursor", "tail"][..], V3_DIALECTS)
        } else {
            self.given.forbid(&["positional"], "is for the classic API; add `api = \"v2\"`")?;
            ("v2", &["start"][..], V2_DIALECTS)
        };
        for (choice, foreign) in [(style, foreign_styles), (dialect, foreign_dialects)] {
            if let Some(choice) = choice.filter(|choice| foreign.contains(&&*choice.value())) {
                let message = format!("`{}` is for methods with `api = \"{api}\"`", choice.value());
                return Err(Error::new(choice.span(), message));
            }
        }
        Ok(())
    }
}

fn method_name(meta: &ParseNestedMeta) -> Result<LitStr> {
    let name = attr::text(meta, "acme.invoice.get")?;
    let is_word = |word: &str| {
        !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "_-:".contains(c))
    };
    if !name.value().split('.').all(is_word) {
        return Err(Error::new(
            name.span(),
            "expected a method's name, such as \"acme.invoice.get\"",
        ));
    }
    Ok(name)
}

fn keys(meta: &ParseNestedMeta) -> Result<Vec<String>> {
    let path = attr::text(meta, "item")?;
    let keys: Vec<_> = path.value().split('.').map(str::to_owned).collect();
    if keys.iter().any(String::is_empty) {
        return Err(Error::new(
            path.span(),
            "expected keys joined by dots, such as \"item\" or \"data.items\"",
        ));
    }
    Ok(keys)
}

fn paging(
    meta: &ParseNestedMeta,
    style: &mut Option<LitStr>,
    paged_by: &mut Option<String>,
) -> Result<Json> {
    let mut members = Vec::new();
    if meta.input.peek(Paren) {
        let known = &[
            "style",
            "key",
            "size",
            "aligned",
            "next",
            "more",
            "truncated",
            "number",
            "limit",
            "sort",
        ];
        Options::parse_within(meta, known, |key, meta| {
            let value = match key {
                "style" => return attr::choice(meta, STYLES).map(|text| *style = Some(text)),
                "size" => {
                    attr::value::<LitInt>(meta, "50")?.base10_parse::<NonZeroU32>()?.get().into()
                }
                "aligned" => attr::flag(meta).map(|()| true)?.into(),
                "sort" => attr::value::<Texts>(meta, "[\"SORT\", \"ORDER\"]")?.json(),
                "number" => {
                    let path = keys(meta)?;
                    *paged_by = path.first().cloned();
                    path.join(".").into()
                }
                _ => attr::text(meta, "name")?.value().into(),
            };
            members.push((key.to_owned(), value));
            Ok(())
        })?;
    } else {
        *style = Some(attr::choice(meta, STYLES)?);
    }
    let lacks = |key: &str| members.iter().all(|(given, _)| given != key);
    let fail =
        |example| Err(Error::new_spanned(&meta.path, format!("expected `paging({example})`")));
    let Some(style) = style.as_ref().map(LitStr::value) else { return fail("style = \"offset\"") };
    match &*style {
        "cursor" if lacks("next") => return fail("style = \"cursor\", next = \"nextCursor\""),
        "pages" if lacks("number") => return fail("style = \"pages\", number = \"page\""),
        "cursor" | "offset" => *paged_by = Some("pagination".to_owned()),
        _ => {}
    }
    members.push(("style".to_owned(), style.into()));
    Ok(Json::object(members))
}

fn filter(meta: &ParseNestedMeta, dialect: &mut Option<LitStr>) -> Result<Json> {
    if !meta.input.peek(Paren) {
        return Err(Error::new_spanned(&meta.path, "expected `filter(dialect = \"logic\")`"));
    }
    let mut members = Vec::new();
    Options::parse_within(meta, &["dialect", "required", "equals", "in", "not"], |key, meta| {
        let value = match key {
            "dialect" => dialect
                .insert(attr::choice(meta, &[V3_DIALECTS, V2_DIALECTS].concat())?)
                .value()
                .into(),
            "required" => attr::value::<Texts>(meta, "[\"dealId\"]")?.json(),
            _ => attr::value::<LitStr>(meta, "\"=\"")?.value().into(),
        };
        members.push((key.to_owned(), value));
        Ok(())
    })?;
    Ok(Json::object(members))
}

fn fallback(meta: &ParseNestedMeta) -> Result<Json> {
    let mut members = vec![("same", true.into())];
    if !meta.input.peek(Paren) {
        members.push(("method", method_name(meta)?.value().into()));
        return Ok(Json::object(members));
    }
    let given = Options::parse_within(meta, &["name", "at", "dialect"], |key, meta| {
        members.push(match key {
            "name" => ("method", method_name(meta)?.value().into()),
            "at" => ("at", Json::list(keys(meta)?)),
            _ => (
                "filter",
                Json::object([("dialect", attr::choice(meta, V2_DIALECTS)?.value().into())]),
            ),
        });
        Ok(())
    })?;
    if !given.has("name") {
        return Err(Error::new_spanned(&meta.path, "`fallback` needs the classic method's `name`"));
    }
    Ok(Json::object(members))
}
