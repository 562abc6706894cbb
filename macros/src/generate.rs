//! `generate!`.

use std::path::{MAIN_SEPARATOR, PathBuf};

use b24_codegen::Config;
use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::quote;
use syn::{
    Error, LitBool, LitStr, Result, Token,
    parse::{Parse, ParseStream},
};

use crate::attr::{self, Options, Texts};

/// Stands for the runtime in the generator's output, since `$crate` cannot be written as text.
const RUNTIME: &str = "__b24_runtime";

/// `$crate; "document", options`.
pub(crate) struct Invocation {
    runtime: TokenTree,
    document: Option<LitStr>,
    options: TokenStream,
}

impl Parse for Invocation {
    fn parse(input: ParseStream) -> Result<Self> {
        let (runtime, _) = (input.parse()?, input.parse::<Token![;]>()?);
        let document: Option<LitStr> = input.parse()?;
        if document.is_some() && !input.is_empty() {
            input.parse::<Token![,]>()?;
        }
        Ok(Self { runtime, document, options: input.parse()? })
    }
}

pub(crate) fn expand(invocation: Invocation) -> Result<TokenStream> {
    let Invocation { runtime, document, options } = invocation;
    let root = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let locate = |file: &LitStr| {
        let missing =
            format!("cannot find `{}`; the path starts at the folder of Cargo.toml", file.value());
        Some(root.join(file.value()))
            .filter(|path| path.exists())
            .ok_or_else(|| Error::new(file.span(), missing))
    };
    let (mut only, mut overlays, mut classic) = (Vec::new(), Vec::new(), false);
    Options::parse_list(options, &["only", "classic", "overlay"], |key, meta| {
        match key {
            "only" => only = attr::value::<Texts>(meta, "[\"tasks.*\"]")?.0,
            "overlay" => overlays.extend(attr::value::<Texts>(meta, "\"overlay.yaml\"")?.0),
            _ => classic = attr::flag(meta).is_ok() || attr::value::<LitBool>(meta, "true")?.value,
        }
        Ok(())
    })?;

    let mut config =
        document.as_ref().map(locate).transpose()?.map_or_else(Config::bundled, Config::new);
    config = config.only(only.iter().map(LitStr::value)).classic(classic).runtime_name(RUNTIME);
    for overlay in &overlays {
        config = config.overlay(locate(overlay)?);
    }
    // Including a file is the only stable way to make rustc, and so Cargo, watch it.
    let watched: Vec<_> = config.input_files().map(|path| path.display().to_string()).collect();
    let relative = |text: String| text.replace(&format!("{}{MAIN_SEPARATOR}", root.display()), "");
    let items = config.to_tokens().map_or_else(
        |error| {
            let message = relative(error.to_string());
            let named =
                only.iter().chain(&overlays).find(|literal| message.contains(&literal.value()));
            Error::new(
                named.or(document.as_ref()).map_or_else(Span::call_site, LitStr::span),
                message,
            )
            .into_compile_error()
        },
        |(items, warnings)| {
            // A macro has no stable way to warn.
            warnings
                .iter()
                .for_each(|warning| eprintln!("warning: b24: {}", relative(warning.to_string())));
            with_runtime(items, &runtime)
        },
    );
    Ok(quote!(#(const _: &[u8] = ::core::include_bytes!(#watched);)* #items))
}

/// Puts `runtime` in the place of each `::RUNTIME`.
fn with_runtime(items: TokenStream, runtime: &TokenTree) -> TokenStream {
    let mut tokens = Vec::new();
    for token in items {
        match token {
            TokenTree::Ident(name) if name == RUNTIME => {
                tokens.truncate(tokens.len().saturating_sub("::".len()));
                tokens.push(runtime.clone());
            }
            TokenTree::Group(group) => {
                tokens.push(
                    Group::new(group.delimiter(), with_runtime(group.stream(), runtime)).into(),
                );
            }
            other => tokens.push(other),
        }
    }
    tokens.into_iter().collect()
}
