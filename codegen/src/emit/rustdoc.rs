//! A document's text as rustdoc text: never code, a link, HTML or anything that reorders a line.

use proc_macro2::TokenStream;
use quote::quote;

/// One `#[doc]` paragraph for each text that is not empty. The texts are Markdown: see [`prose`] and [`code`].
#[must_use]
pub fn paragraphs<T: AsRef<str>>(texts: impl IntoIterator<Item = T>) -> TokenStream {
    let mut docs = TokenStream::new();
    for text in texts.into_iter().filter(|text| !text.as_ref().is_empty()) {
        if !docs.is_empty() {
            docs.extend(quote!(#[doc = ""]));
        }
        let line = format!(" {}", text.as_ref());
        docs.extend(quote!(#[doc = #line]));
    }
    docs
}

/// Makes the item called `name` searchable by those of `aliases` that rustdoc accepts.
#[must_use]
pub fn aliases<'a>(name: &str, aliases: impl IntoIterator<Item = &'a str>) -> TokenStream {
    let refused = |c: char| is_hidden(c) || c == '"' || c == '\'' || c.is_whitespace() && c != ' ';
    let mut kept = Vec::new();
    for alias in aliases.into_iter().map(str::trim) {
        // The search ignores case, so a change of case alone adds nothing.
        let is_new =
            !alias.eq_ignore_ascii_case(crate::names::bare(name)) && !kept.contains(&alias);
        if is_new && !alias.is_empty() && !alias.contains(refused) {
            kept.push(alias);
        }
    }
    quote!(#(#[doc(alias = #kept)])*)
}

fn is_hidden(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{ad}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}')
        || matches!(c, '\u{2060}'..='\u{2069}' | '\u{feff}')
}

/// A code span that shows `text`, with what a span cannot hold escaped.
#[must_use]
pub fn code(text: &str) -> String {
    if text.trim().is_empty() {
        return format!("`{text:?}`");
    }
    let mut span = String::from("`");
    for c in text.chars() {
        if c == '`' || is_hidden(c) { span.extend(c.escape_unicode()) } else { span.push(c) }
    }
    span + "`"
}

/// Any text as one line of Markdown that shows it as it is. Only its simple code spans keep their meaning.
#[must_use]
pub fn prose(text: &str) -> String {
    let visible: String = text.chars().filter(|&c| c.is_whitespace() || !is_hidden(c)).collect();
    let line = visible.split_whitespace().collect::<Vec<_>>().join(" ");
    let has_spans = !line.contains("``") && line.matches('`').count().is_multiple_of(2);
    let mut markdown = String::with_capacity(line.len());
    if has_spans {
        for (position, piece) in line.split('`').enumerate() {
            if position % 2 == 1 {
                push_code(&mut markdown, piece)
            } else {
                push_text(&mut markdown, piece)
            }
        }
    } else {
        push_text(&mut markdown, &line);
    }
    markdown
}

fn push_code(markdown: &mut String, text: &str) {
    // Backticks that touch would read as one longer fence.
    markdown.extend(markdown.ends_with('`').then_some(' '));
    markdown.push_str(&code(text));
}

fn push_text(markdown: &mut String, text: &str) {
    for word in text.split_inclusive(' ') {
        // rustdoc warns of an address in plain text.
        if word.contains("://") {
            push_code(markdown, word.trim_end());
            markdown.push_str(&word[word.trim_end().len()..]);
            continue;
        }
        for c in word.chars() {
            let opens_a_list = match c {
                '-' | '+' => markdown.is_empty(),
                '.' | ')' => markdown.bytes().all(|byte| byte.is_ascii_digit()),
                _ => false,
            };
            markdown.extend((opens_a_list || "\\`*_[]<>#|~&^".contains(c)).then_some('\\'));
            markdown.push(c);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_text() {
        for (text, markdown) in [
            ("Sets `id`.", "Sets `id`."),
            ("a\n\n    panic!()\n```\nb", r"a panic!() \`\`\` b"),
            ("[a](b) <i>", r"\[a\](b) \<i\>"),
            ("1. first", r"1\. first"),
            ("see https://a.b/c now", "see `https://a.b/c` now"),
            ("a\u{202e}b\0", "ab"),
        ] {
            assert_eq!(prose(text), markdown);
        }
        assert_eq!(code("a`\n"), r"`a\u{60}\u{a}`");
    }
}
