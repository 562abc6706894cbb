//! Reads `#[b24(…)]`, and reports the mistakes made in it.

use b24_meta::Keyword;
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{
    Attribute, Error, LitStr, Path, Result, Token, ext::IdentExt, meta::ParseNestedMeta,
    parse::Parse, spanned::Spanned,
};

const REPEATABLE: [&str; 2] = ["validate", "overlay"];

/// The options of one place: those that it takes, and those that were given.
pub(crate) struct Options {
    known: &'static [&'static str],
    given: Vec<(String, Span)>,
}

impl Options {
    /// Calls `read` with each option of every `#[b24(…)]` in `attrs`.
    pub(crate) fn parse(
        attrs: &[Attribute],
        known: &'static [&'static str],
        mut read: impl FnMut(&str, &ParseNestedMeta) -> Result<()>,
    ) -> Result<Self> {
        let mut options = Self { known, given: Vec::new() };
        for attr in attrs.iter().filter(|attr| attr.path().is_ident("b24")) {
            attr.parse_nested_meta(|meta| match &*options.record(&meta)? {
                "crate" => value::<Path>(&meta, "path::to::b24").map(drop),
                key => read(key, &meta),
            })?;
        }
        Ok(options)
    }

    /// Calls `read` with each option inside `outer(…)`.
    pub(crate) fn parse_within(
        outer: &ParseNestedMeta,
        known: &'static [&'static str],
        mut read: impl FnMut(&str, &ParseNestedMeta) -> Result<()>,
    ) -> Result<Self> {
        let mut options = Self { known, given: Vec::new() };
        outer.parse_nested_meta(|meta| read(&options.record(&meta)?, &meta))?;
        Ok(options)
    }

    /// Calls `read` with each of the options in `tokens`.
    #[cfg(feature = "generate")]
    pub(crate) fn parse_list(
        tokens: TokenStream,
        known: &'static [&'static str],
        mut read: impl FnMut(&str, &ParseNestedMeta) -> Result<()>,
    ) -> Result<Self> {
        let mut options = Self { known, given: Vec::new() };
        syn::parse::Parser::parse2(
            syn::meta::parser(|meta| read(&options.record(&meta)?, &meta)),
            tokens,
        )?;
        Ok(options)
    }

    fn record(&mut self, meta: &ParseNestedMeta) -> Result<String> {
        let key = key(meta);
        if !self.known.contains(&&*key) {
            return Err(unknown(&meta.path, "option", &key, self.known));
        }
        if !REPEATABLE.contains(&&*key) && self.span(&key).is_some() {
            return Err(Error::new_spanned(&meta.path, format!("`{key}` is given twice")));
        }
        self.given.push((key.clone(), meta.path.span()));
        Ok(key)
    }

    /// Where `key` is, if it was given.
    pub(crate) fn span(&self, key: &str) -> Option<Span> {
        self.given.iter().find(|(given, _)| given == key).map(|(_, span)| *span)
    }

    pub(crate) fn has(&self, key: &str) -> bool {
        self.span(key).is_some()
    }

    /// Fails at the first of `keys` that was given, with `problem` after its name.
    pub(crate) fn forbid(&self, keys: &[&str], problem: &str) -> Result<()> {
        let found = self.given.iter().find(|(key, _)| keys.contains(&&**key));
        found.map_or(Ok(()), |(key, span)| Err(Error::new(*span, format!("`{key}` {problem}"))))
    }

    /// Fails if `key` was given beside one of `others`.
    pub(crate) fn exclusive(&self, key: &str, others: &[&str]) -> Result<()> {
        if self.has(key) {
            self.forbid(others, &format!("does not go with `{key}`"))
        } else {
            Ok(())
        }
    }
}

pub(crate) fn key(meta: &ParseNestedMeta) -> String {
    let last = meta.path.segments.last();
    last.map(|segment| segment.ident.unraw().to_string()).unwrap_or_default()
}

fn unknown(at: &dyn ToTokens, what: &str, given: &str, known: &[&str]) -> Error {
    let distance = |name: &&&str| strsim::osa_distance(&given.to_lowercase(), &name.to_lowercase());
    let nearest =
        known.iter().min_by_key(distance).filter(|name| distance(name) <= name.len().div_ceil(3));
    let hint = match nearest.filter(|name| name.len() > 2 || distance(name) == 0) {
        Some(name) => format!("did you mean `{name}`?"),
        None if known.is_empty() => "there are none".to_owned(),
        None => format!("expected one of `{}`", known.join("`, `")),
    };
    Error::new_spanned(at, format!("unknown {what} `{given}`; {hint}"))
}

/// The value of `key = value`. Any mistake is answered with `example`.
pub(crate) fn value<T: Parse>(meta: &ParseNestedMeta, example: &str) -> Result<T> {
    let expected = |span| Error::new(span, format!("expected `{} = {example}`", key(meta)));
    let input = meta
        .value()
        .ok()
        .filter(|input| !input.is_empty())
        .ok_or_else(|| expected(meta.path.span()))?;
    let span = input.span();
    input.parse().map_err(|_| expected(span))
}

/// A string that is not empty.
pub(crate) fn text(meta: &ParseNestedMeta, example: &str) -> Result<LitStr> {
    let text: LitStr = value(meta, &format!("{example:?}"))?;
    if text.value().is_empty() {
        return Err(Error::new(text.span(), format!("`{}` cannot be empty", key(meta))));
    }
    Ok(text)
}

/// One of the strings `choices`.
pub(crate) fn choice(meta: &ParseNestedMeta, choices: &[&str]) -> Result<LitStr> {
    let text = text(meta, choices[0])?;
    among(&text, &key(meta), &text.value(), choices).map(|()| text)
}

/// One of the keywords that `is_allowed` here, with its literal.
pub(crate) fn keyword<K: Keyword>(
    meta: &ParseNestedMeta,
    is_allowed: fn(K) -> bool,
) -> Result<(K, LitStr)> {
    let allowed: Vec<_> = K::ALL.iter().copied().filter(|keyword| is_allowed(*keyword)).collect();
    let names: Vec<_> = allowed.iter().map(|keyword| keyword.name()).collect();
    let text = text(meta, names[0])?;
    match allowed.into_iter().find(|keyword| keyword.name() == text.value()) {
        Some(keyword) => Ok((keyword, text)),
        None => Err(unknown(&text, &key(meta), &text.value(), &names)),
    }
}

/// Fails at `literal` unless `given` is one of `choices`.
pub(crate) fn among(literal: &LitStr, what: &str, given: &str, choices: &[&str]) -> Result<()> {
    if choices.contains(&given) { Ok(()) } else { Err(unknown(literal, what, given, choices)) }
}

/// An option that is only a word.
pub(crate) fn flag(meta: &ParseNestedMeta) -> Result<()> {
    if meta.input.is_empty() || meta.input.peek(Token![,]) {
        return Ok(());
    }
    Err(Error::new_spanned(&meta.path, format!("`{}` takes no value", key(meta))))
}

/// `["a", "b"]`, or one string alone.
pub(crate) struct Texts(pub Vec<LitStr>);

impl Texts {
    pub(crate) fn values(&self) -> Vec<String> {
        self.0.iter().map(LitStr::value).collect()
    }
}

impl Parse for Texts {
    fn parse(input: syn::parse::ParseStream) -> Result<Self> {
        if input.peek(LitStr) {
            return Ok(Self(vec![input.parse()?]));
        }
        let list;
        syn::bracketed!(list in input);
        Ok(Self(list.parse_terminated(<LitStr as Parse>::parse, Token![,])?.into_iter().collect()))
    }
}

/// The tokens of one expression, which rustc will parse.
pub(crate) struct Tokens(pub TokenStream);

impl Parse for Tokens {
    fn parse(input: syn::parse::ParseStream) -> Result<Self> {
        let mut tokens = TokenStream::new();
        while !input.is_empty() && !input.peek(Token![,]) {
            tokens.extend([input.parse::<TokenTree>()?]);
        }
        Ok(Self(tokens))
    }
}

/// The value of `wanted = value`, whatever mistakes stand beside it.
pub(crate) fn peek<T: Parse>(attrs: &[Attribute], wanted: &str) -> Option<T> {
    let lists = attrs.iter().filter(|attr| attr.path().is_ident("b24"));
    let mut lists = lists.filter_map(|attr| attr.meta.require_list().ok());
    lists.find_map(|list| {
        let tokens: Vec<_> = list.tokens.clone().into_iter().collect();
        let is_comma =
            |token: &TokenTree| matches!(token, TokenTree::Punct(mark) if mark.as_char() == ',');
        tokens.split(is_comma).find_map(|option| match option {
            [TokenTree::Ident(key), TokenTree::Punct(_), value @ ..] if key == wanted => {
                syn::parse2(value.iter().cloned().collect()).ok()
            }
            _ => None,
        })
    })
}
