//! The options on a struct that derives `Method`.

use std::num::NonZeroU32;

use b24_meta::{Api, Dialect, Effect, FilterSyntax, Method, MethodRule, Paging, PagingStyle};
use heck::ToSnakeCase;
use syn::{DeriveInput, Error, LitInt, LitStr, Result, Type, meta::ParseNestedMeta, token::Paren};

use super::param::Validator;
use crate::attr::{self, Options, Texts};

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

pub(super) struct Declaration {
    pub given: Options,
    /// The value of `name`, `action` or `route`.
    pub target: LitStr,
    pub api: Api,
    pub output: Option<Type>,
    pub component: Option<String>,
    pub mode: Option<String>,
    pub validators: Vec<Validator>,
    /// What the options say for the catalog. The parameters and the output add the rest.
    pub description: Method,
}

impl Declaration {
    /// A method counts as a write until it is declared otherwise, and many that list or count never are.
    pub(super) fn is_known_write(&self, returns_page: bool) -> bool {
        let target = self.target.value();
        let verb = target.rsplit(['.', '/']).next().unwrap_or_default().to_snake_case();
        // The last word is matched whole, or `forget` and `discount` would pass for reads.
        let is_named =
            |read: &&str| verb.starts_with(read) || verb.rsplit('_').next() == Some(read);
        let looks_like_read = returns_page
            || target.starts_with("GET ")
            || ["list", "get", "search", "find", "count", "aggregate"].iter().any(is_named);
        self.description.effect == Effect::Write && (self.given.has("effect") || !looks_like_read)
    }

    pub(super) fn parse(item: &DeriveInput) -> Result<Self> {
        let (mut target, mut output, mut component, mut mode) = (None, None, None, None);
        let (mut api, mut style, mut dialect) = (Api::V3, None, None);
        let (mut validators, mut description) = (Vec::new(), Method::default());
        let given = Options::parse(&item.attrs, KNOWN, |key, meta| {
            match key {
                "name" => target = Some(method_name(meta)?),
                "action" => target = Some(attr::text(meta, "vendor:module.Controller.action")?),
                "route" => target = Some(attr::text(meta, "GET /api/orders/{id}")?),
                "api" => api = attr::keyword(meta, |_| true)?.0,
                "effect" => description.effect = attr::keyword::<Effect>(meta, |_| true)?.0,
                "output" => output = Some(attr::value(meta, "Type")?),
                "at" => description.at = keys(meta)?,
                "component" => component = Some(attr::text(meta, "vendor:component")?.value()),
                "mode" => mode = Some(attr::choice(meta, &["class", "ajax"])?.value()),
                "validate" => validators.push(Validator::parse(meta)?),
                "paging" => description.paging = paging(meta, &mut style)?,
                "filter" => description.filter = filter(meta, &mut dialect)?,
                "fallback" => description.fallback = Some(fallback(meta)?),
                _ => attr::flag(meta)?,
            }
            Ok(())
        })?;
        let unnamed = "name the method: `#[b24(name = \"acme.invoice.get\")]`";
        let target = target.ok_or_else(|| Error::new(item.ident.span(), unnamed))?;
        let declaration =
            Self { given, target, api, output, component, mode, validators, description };
        declaration.check_target()?;
        declaration.check_api(style, dialect)?;
        Ok(declaration)
    }

    /// The parameter that a stream sets, which needs no field.
    pub(super) fn paged_by(&self) -> Option<&str> {
        let Paging { style, number, .. } = &self.description.paging;
        match style {
            Some(PagingStyle::Cursor | PagingStyle::Offset) => Some("pagination"),
            _ => number.split('.').next().filter(|key| !key.is_empty()),
        }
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
        if self.api == Api::V2 {
            self.given
                .forbid(&["fallback"], "is for a 3.0 method, and this one is classic already")?;
        } else {
            self.given.forbid(&["positional"], "is for the classic API; add `api = \"v2\"`")?;
        }
        let Method { paging, filter, .. } = &self.description;
        let choices = [
            style.zip(paging.style.and_then(PagingStyle::api)),
            dialect.zip(filter.dialect.map(Dialect::api)),
        ];
        match choices.into_iter().flatten().find(|(_, api)| *api != self.api) {
            Some((choice, api)) => {
                let message = format!("`{}` is for methods with `api = \"{api}\"`", choice.value());
                Err(Error::new(choice.span(), message))
            }
            None => Ok(()),
        }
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

/// `literal` is set to where the style is written.
fn paging(meta: &ParseNestedMeta, literal: &mut Option<LitStr>) -> Result<Paging> {
    let mut paging = Paging::default();
    let mut style = |meta: &ParseNestedMeta| {
        let (style, text) = attr::keyword(meta, |_| true)?;
        *literal = Some(text);
        Result::Ok(Some(style))
    };
    if meta.input.peek(Paren) {
        Options::parse_within(meta, Paging::KEYS, |key, meta| {
            let name = || attr::text(meta, "name").map(|name| name.value());
            match key {
                "style" => paging.style = style(meta)?,
                "size" => {
                    let size: NonZeroU32 = attr::value::<LitInt>(meta, "50")?.base10_parse()?;
                    paging.size = Some(size.get().into());
                }
                "aligned" => paging.aligned = attr::flag(meta).map(|()| true)?,
                "sort" => paging.sort = Some(pair(meta, "sort", r#"["SORT", "ORDER"]"#)?),
                "bounds" => {
                    paging.bounds = Some(pair(meta, "bounds", r#"["LAST_ID", "FIRST_ID"]"#)?);
                }
                "number" => paging.number = keys(meta)?.join("."),
                "limit" => paging.limit = name()?,
                "key" => paging.key = Some(name()?),
                "next" => paging.next = Some(name()?),
                "more" => paging.more = Some(name()?),
                "truncated" => paging.truncated = Some(name()?),
                _ => return Err(meta.error(format_args!("a derive cannot set `{key}`"))),
            }
            Ok(())
        })?;
    } else {
        paging.style = style(meta)?;
    }
    let example = match paging.style {
        None => "style = \"offset\"",
        Some(PagingStyle::Cursor) if paging.next.is_none() => {
            "style = \"cursor\", next = \"nextCursor\""
        }
        Some(PagingStyle::Pages) if paging.number.is_empty() => {
            "style = \"pages\", number = \"page\""
        }
        Some(PagingStyle::Before) if paging.bounds.is_none() => {
            r#"style = "before", bounds = ["LAST_ID", "FIRST_ID"]"#
        }
        Some(_) => return Ok(paging),
    };
    Err(Error::new_spanned(&meta.path, format!("expected `paging({example})`")))
}

fn pair(meta: &ParseNestedMeta, key: &str, example: &str) -> Result<[String; 2]> {
    let names = attr::value::<Texts>(meta, example)?.values();
    names
        .try_into()
        .map_err(|_| Error::new_spanned(&meta.path, format!("expected `{key} = {example}`")))
}

/// `literal` is set to where the dialect is written.
fn filter(meta: &ParseNestedMeta, literal: &mut Option<LitStr>) -> Result<FilterSyntax> {
    if !meta.input.peek(Paren) {
        return Err(Error::new_spanned(&meta.path, "expected `filter(dialect = \"logic\")`"));
    }
    let mut filter = FilterSyntax::default();
    Options::parse_within(meta, &["dialect", "required", "equals", "in", "not"], |key, meta| {
        let prefix = || attr::value::<LitStr>(meta, "\"=\"").map(|prefix| Some(prefix.value()));
        match key {
            "dialect" => (filter.dialect, *literal) = Some(attr::keyword(meta, |_| true)?).unzip(),
            "required" => filter.required = attr::value::<Texts>(meta, "[\"dealId\"]")?.values(),
            "equals" => filter.equals = prefix()?,
            "in" => filter.among = prefix()?,
            _ => filter.not = prefix()?,
        }
        Ok(())
    })?;
    Ok(filter)
}

fn fallback(meta: &ParseNestedMeta) -> Result<MethodRule> {
    let mut rule = MethodRule { same: true, ..MethodRule::default() };
    if !meta.input.peek(Paren) {
        rule.method = Some(method_name(meta)?.value());
        return Ok(rule);
    }
    Options::parse_within(meta, &["name", "at", "dialect"], |key, meta| {
        let is_classic = |dialect: Dialect| dialect.api() == Api::V2;
        match key {
            "name" => rule.method = Some(method_name(meta)?.value()),
            "at" => rule.at = keys(meta)?,
            _ => rule.filter.dialect = Some(attr::keyword(meta, is_classic)?.0),
        }
        Ok(())
    })?;
    if rule.method.is_none() {
        return Err(Error::new_spanned(&meta.path, "`fallback` needs the classic method's `name`"));
    }
    Ok(rule)
}
