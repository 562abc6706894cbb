//! Tokens to source text.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// Formats tokens as source text. It takes a closure, so that it can make the tokens again if they do not parse.
pub(crate) type Render = fn(&mut dyn FnMut() -> TokenStream) -> String;

/// The text with a line for each item and no more care, which is enough for a compiler and its messages.
pub(crate) fn plain(tokens: &mut dyn FnMut() -> TokenStream) -> String {
    let mut text = String::new();
    push_lines(tokens(), &mut text);
    text
}

fn push_lines(tokens: TokenStream, text: &mut String) {
    let mut line = Vec::new();
    let end_line = |line: &mut Vec<TokenTree>, text: &mut String, ending: &str| {
        *text += &line.drain(..).collect::<TokenStream>().to_string();
        *text += ending;
    };
    for token in tokens {
        match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
                end_line(&mut line, text, " {\n");
                let inner = group.stream();
                drop(group);
                push_lines(inner, text);
                *text += "}\n";
            }
            TokenTree::Punct(mark) if mark.as_char() == ';' => end_line(&mut line, text, ";\n"),
            other => line.push(other),
        }
    }
    end_line(&mut line, text, "");
}

/// Adds `outline`, with each `mod name;` given the next of the bodies. No literal of ours spans lines.
pub(super) fn inline_modules(outline: &str, bodies: Vec<String>, text: &mut String) {
    let mut bodies = bodies.into_iter();
    for line in outline.lines() {
        let Some(head) = line.strip_suffix(';') else {
            text.extend([line, "\n"]);
            continue;
        };
        let indent = &head[..head.len() - head.trim_start().len()];
        text.extend([head, " {\n"]);
        for line in bodies.next().unwrap_or_default().lines() {
            if !line.is_empty() {
                text.extend([indent, "    ", line]);
            }
            text.push('\n');
        }
        text.extend([indent, "}\n"]);
    }
}

#[cfg(not(feature = "format"))]
pub(crate) use self::plain as readable;

/// The text as a person would lay it out.
#[cfg(feature = "format")]
pub(crate) fn readable(tokens: &mut dyn FnMut() -> TokenStream) -> String {
    use super::macros;

    // Tokens that do not parse would be a fault of ours, which rustc reports better than we could.
    let Ok(mut file) = syn::parse2::<syn::File>(tokens()) else { return plain(tokens) };
    let mut arguments = Vec::new();
    macros::take_arguments(&mut file.items, &mut arguments);
    let (dense, mut arguments) = (prettyplease::unparse(&file), arguments.into_iter());
    let mut text = String::with_capacity(dense.len() + dense.len() / 4);
    let mut follows_item = false;
    for line in dense.lines() {
        let start = line.trim_start();
        let is_doc = start.starts_with("///");
        if follows_item && ["///", "#[", "impl"].iter().any(|opening| start.starts_with(opening)) {
            text.push('\n');
        }
        follows_item = !is_doc && line.ends_with(['}', ';']);
        match line.strip_suffix(macros::PLACEHOLDER).filter(|_| !is_doc) {
            Some(opening) => {
                text.push_str(opening);
                let indent = &line[..line.len() - start.len()];
                macros::push_arguments(arguments.next().unwrap_or_default(), indent, &mut text);
                text.push_str(");\n");
            }
            None => text.extend([line, "\n"]),
        }
    }
    text
}
