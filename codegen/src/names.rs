//! Wire names to Rust names.
//!
//! Each function looks at one name and nothing else, so a document that gains an item renames no other. The usual
//! casing gets the plain name, another regular casing gets trailing underscores, and a wire name that the Rust name
//! cannot be turned back into gets a hash. Every result is a valid identifier that passes rustc's case lints.

use deunicode::deunicode;
use heck::{ToSnakeCase, ToUpperCamelCase};

const KEYWORDS: &[&str] = &[
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn",
    "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let",
    "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref", "return",
    "static", "struct", "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use",
    "virtual", "where", "while", "yield",
];

/// Keywords that have no raw form, and methods that a getter or a setter would hide.
const TAKEN: &[&str] = &[
    "self",
    "super",
    "crate",
    "new",
    "custom",
    "clone",
    "clone_from",
    "default",
    "into",
    "try_into",
    "to_owned",
    "eq",
    "ne",
    "fmt",
];

/// What the generated root, or the user's module around it, has beside the API's modules.
pub const TAKEN_AT_ROOT: &[&str] =
    &["model", "fields", "input", "v2", "b24", "std", "core", "alloc"];

#[derive(Clone, Copy, PartialEq)]
enum Casing {
    /// `title`, `createdBy`
    Camel,
    /// `created_by`
    Snake,
    /// `TITLE`, `CREATED_BY`
    Upper,
    Other,
}

fn casing(key: &str) -> Casing {
    let bytes = key.as_bytes();
    let words_of = |letter: fn(&u8) -> bool| {
        let word = |word: &[u8]| {
            !word.is_empty() && word.iter().all(|byte| letter(byte) || byte.is_ascii_digit())
        };
        bytes.first().is_some_and(letter) && bytes.split(|&byte| byte == b'_').all(word)
    };
    if bytes.first().is_some_and(u8::is_ascii_lowercase)
        && bytes.iter().all(u8::is_ascii_alphanumeric)
        && !bytes.windows(2).any(|pair| pair.iter().all(u8::is_ascii_uppercase))
    {
        Casing::Camel
    } else if words_of(u8::is_ascii_lowercase) {
        Casing::Snake
    } else if words_of(u8::is_ascii_uppercase) {
        Casing::Upper
    } else {
        Casing::Other
    }
}

/// Five characters that stand for `key` for good. The first is a digit, so they never read as a word.
#[must_use]
pub fn hash(key: &str) -> String {
    let step = |hash: u32, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    let fnv = key.bytes().fold(0x811c_9dc5, step);
    format!("{}{:04x}", (fnv >> 16) % 10, fnv & 0xffff)
}

/// Whether `name` is one of Rust's keywords.
#[must_use]
pub fn is_keyword(name: &str) -> bool {
    KEYWORDS.contains(&name) || matches!(name, "self" | "super" | "crate")
}

/// A name without its `r#`.
#[must_use]
pub fn bare(name: &str) -> &str {
    name.strip_prefix("r#").unwrap_or(name)
}

/// The words of any text in ASCII snake case, starting with a letter.
#[must_use]
pub fn words(text: &str) -> String {
    let words = deunicode(text).to_snake_case();
    if words.starts_with(|c: char| c.is_ascii_lowercase()) { words } else { format!("n{words}") }
}

fn escaped(name: String, taken: &[&str]) -> String {
    if TAKEN.contains(&name.as_str()) || taken.contains(&name.as_str()) {
        name + "_"
    } else if KEYWORDS.contains(&name.as_str()) {
        format!("r#{name}")
    } else {
        name
    }
}

/// The field or setter for a portal's `key`. `taken` lists further names that it must not be.
#[must_use]
pub fn member(key: &str, taken: &[&str]) -> String {
    // `UF_*` keys own the plain names that start with `uf_`.
    let contested =
        |name: &str| name.starts_with("uf_") || TAKEN.contains(&name) || taken.contains(&name);
    match casing(key) {
        Casing::Camel => match split_at_capitals(key) {
            name if contested(&name) => name + "_",
            name => escaped(name, taken),
        },
        Casing::Snake if !contested(key) => format!("{key}_"),
        Casing::Upper if key.starts_with("UF_") => key.to_ascii_lowercase(),
        Casing::Upper => key.to_ascii_lowercase() + "__",
        _ => format!("{}_{}", words(key), hash(key)),
    }
}

/// The module for a segment of a portal's method. Methods are in lower case, so here snake case is the usual casing.
#[must_use]
pub fn module(segment: &str, taken: &[&str]) -> String {
    match casing(segment) {
        Casing::Snake => segment.to_owned(),
        Casing::Camel if segment.contains(char::is_uppercase) => split_at_capitals(segment) + "_",
        Casing::Upper => segment.to_ascii_lowercase() + "__",
        Casing::Camel | Casing::Other => member(segment, taken),
    }
}

fn split_at_capitals(key: &str) -> String {
    let mut name = String::with_capacity(key.len() + 4);
    for c in key.chars() {
        name.extend(c.is_ascii_uppercase().then_some('_'));
        name.push(c.to_ascii_lowercase());
    }
    name
}

/// The field, setter or module for a name that a person chose or checked, in whatever case.
#[must_use]
pub fn chosen_member(name: &str, taken: &[&str]) -> String {
    let name = bare(name);
    let stem = name.trim_end_matches('_');
    let is_ready = !stem.contains(char::is_uppercase) && casing(stem) != Casing::Other;
    escaped(if is_ready { name.to_owned() } else { words(name) }, taken)
}

fn pascal(text: &str) -> String {
    words(text).to_upper_camel_case()
}

fn hashed_type(key: &str) -> String {
    pascal(key) + &hash(key)
}

/// Whether case alone can show where the words of `key` start, which `a_1` beside `a1` defeats.
fn has_clear_words(key: &str) -> bool {
    key.split('_').all(|word| word.starts_with(|c: char| c.is_ascii_alphabetic()))
}

fn capitalized(word: &str) -> String {
    let mut chars = word.chars();
    chars.next().map(|c| c.to_ascii_uppercase()).into_iter().chain(chars).collect()
}

fn joined(snake: &str) -> String {
    snake.split('_').map(capitalized).collect()
}

/// The request type for the last segment of a portal's method.
#[must_use]
pub fn request(segment: &str) -> String {
    match casing(segment) {
        Casing::Camel => type_name(&capitalized(segment)),
        Casing::Snake if has_clear_words(segment) => joined(segment) + "_",
        _ => hashed_type(segment),
    }
}

/// The type that a document calls `name`.
#[must_use]
pub fn type_name(name: &str) -> String {
    let stem = name.trim_end_matches('_');
    let is_digit = |c: char| c.is_ascii_digit();
    // rustc's lint lets an underscore stand between digits.
    let between_digits = |(at, _): (usize, _)| {
        stem[..at].ends_with(is_digit) && stem[at..][1..].starts_with(is_digit)
    };
    let is_ready = stem.starts_with(|c: char| c.is_ascii_uppercase())
        && stem.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        && stem.match_indices('_').all(between_digits);
    match name {
        "Self" => "Self_".to_owned(),
        _ if is_ready => name.to_owned(),
        _ => hashed_type(name),
    }
}

/// The type or variant for a name that a person chose or checked, in whatever case.
#[must_use]
pub fn chosen_type(name: &str) -> String {
    let ready = type_name(name);
    if ready == name { ready } else { type_name(&pascal(name)) }
}

/// The type of what is written inline in the member `member` of the type `owner`, such as `AddFields`.
#[must_use]
pub fn inline_type(owner: &str, member: &str) -> String {
    let (outer, inner) = (owner.trim_end_matches('_'), bare(member).trim_end_matches('_'));
    let decoration = [&owner[outer.len()..], &bare(member)[inner.len()..]].concat();
    format!("{outer}{}{decoration}", joined(inner))
}

/// The variant for a portal's text value.
#[must_use]
pub fn variant(value: &str) -> String {
    let lower = value.to_ascii_lowercase();
    let contested = matches!(lower.as_str(), "unknown" | "self");
    match casing(value) {
        _ if !value.is_empty() && value.bytes().all(|byte| byte.is_ascii_digit()) => {
            format!("_{value}")
        }
        _ if !has_clear_words(value) => hashed_type(value),
        Casing::Camel | Casing::Snake if value == lower => chosen_variant(&joined(value)),
        Casing::Camel => capitalized(value) + "__",
        Casing::Upper if !contested => joined(&lower) + "_",
        _ => hashed_type(value),
    }
}

/// The variant for a name that a person chose or checked.
#[must_use]
pub fn chosen_variant(name: &str) -> String {
    let name = chosen_type(name);
    if name == "Unknown" { name + "_" } else { name }
}

/// The variant for a number that has no name.
#[must_use]
pub fn numbered_variant(value: i64) -> String {
    format!("{}{}", if value < 0 { "Minus" } else { "Value" }, value.unsigned_abs())
}

/// Whether Windows keeps this file name for a device.
#[must_use]
pub fn is_device(name: &str) -> bool {
    matches!(name.as_bytes(), b"con" | b"prn" | b"aux" | b"nul")
        || matches!(name.as_bytes(), [b'c', b'o', b'm', n] | [b'l', b'p', b't', n] if n.is_ascii_digit())
}
