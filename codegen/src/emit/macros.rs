//! Lays out the arguments of the runtime's macros. prettyplease would fill lines with their tokens, so that one new field
//! would move all the others in a diff.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use quote::quote;

/// What stands for a macro's arguments while the file is formatted.
pub(super) const PLACEHOLDER: &str = "__ARGUMENTS);";

/// Takes the arguments out of each macro that is an item, in the order of the text.
pub(super) fn take_arguments(items: &mut [syn::Item], taken: &mut Vec<TokenStream>) {
    for item in items {
        match item {
            syn::Item::Macro(item) => {
                taken.push(std::mem::replace(&mut item.mac.tokens, quote!(__ARGUMENTS)))
            }
            syn::Item::Mod(syn::ItemMod { content: Some((_, items)), .. }) => {
                take_arguments(items, taken)
            }
            _ => {}
        }
    }
}

/// Adds the arguments of a macro whose line starts with `indent`. Braces get a line for each member.
pub(super) fn push_arguments(tokens: TokenStream, indent: &str, text: &mut String) {
    push_tokens(tokens, indent, " ", text);
}

fn push_tokens(tokens: TokenStream, indent: &str, after_comma: &str, text: &mut String) {
    // What goes before the next token, unless that one hugs its left neighbour.
    let mut gap = "";
    let mut tokens = tokens.into_iter();
    while let Some(token) = tokens.next() {
        let mut word = token_text(&token, indent);
        if matches!(&token, TokenTree::Punct(mark) if mark.spacing() == Spacing::Joint) {
            word.extend(tokens.next().map(|next| next.to_string()));
        }
        let hugs_left = matches!(&*word, "," | ":" | "." | "<" | ">")
            || word == "::" && !text.ends_with([',', '>']);
        let is_call = word.starts_with('(') && text.ends_with(char::is_alphanumeric);
        if !hugs_left && !is_call {
            text.push_str(gap);
        }
        text.push_str(&word);
        gap = match &*word {
            "," => after_comma,
            "." | "<" | "::" => "",
            _ => " ",
        };
    }
}

fn token_text(token: &TokenTree, indent: &str) -> String {
    let TokenTree::Group(group) = token else { return token.to_string() };
    let mut inside = String::new();
    if group.delimiter() == Delimiter::Brace && !group.stream().is_empty() {
        let line = format!("\n{indent}    ");
        push_tokens(group.stream(), indent, &line, &mut inside);
        return format!("{{{line}{inside},\n{indent}}}");
    }
    push_tokens(group.stream(), indent, " ", &mut inside);
    match group.delimiter() {
        Delimiter::Brace => "{}".to_owned(),
        Delimiter::Bracket => format!("[{inside}]"),
        Delimiter::Parenthesis => format!("({inside})"),
        Delimiter::None => inside,
    }
}
