//! Reads what `#[serde(…)]` says about keys. Mistakes in it are serde's to report, so they are passed over here.

use proc_macro2::Ident;
use syn::{Attribute, LitStr, Result, Token, ext::IdentExt, meta::ParseNestedMeta, token::Paren};

use crate::attr::{self, Tokens};

/// Which half of `rename(serialize = …, deserialize = …)` counts.
#[derive(Clone, Copy)]
pub(crate) enum Direction {
    Serialize,
    Deserialize,
}

/// The serde options of a struct or of a field, each with its string if it has one.
pub(crate) struct Serde(Vec<(String, Option<String>)>);

impl Serde {
    pub(crate) fn parse(attrs: &[Attribute], direction: Direction) -> Self {
        let mut options = Vec::new();
        for attr in attrs.iter().filter(|attr| attr.path().is_ident("serde")) {
            let _ = attr.parse_nested_meta(|meta| {
                options.push((attr::key(&meta), text(&meta, direction)?));
                Ok(())
            });
        }
        Self(options)
    }

    pub(crate) fn has(&self, key: &str) -> bool {
        self.0.iter().any(|(given, _)| given == key)
    }

    pub(crate) fn values(&self, key: &'static str) -> impl Iterator<Item = &str> {
        self.0.iter().filter(move |(given, _)| given == key).filter_map(|(_, text)| text.as_deref())
    }

    /// The key of the field `name`, which has these options, in a struct that has the options `container`.
    pub(crate) fn key(&self, name: &Ident, container: &Self) -> String {
        let by_rule = || rename(&name.unraw().to_string(), container.values("rename_all").next());
        self.values("rename").next().map_or_else(by_rule, str::to_owned)
    }
}

fn text(meta: &ParseNestedMeta, direction: Direction) -> Result<Option<String>> {
    if meta.input.peek(Token![=]) {
        let Tokens(value) = meta.value()?.parse()?;
        return Ok(syn::parse2::<LitStr>(value).ok().map(|text| text.value()));
    }
    let mut found = None;
    if meta.input.peek(Paren) {
        let wanted = match direction {
            Direction::Serialize => "serialize",
            Direction::Deserialize => "deserialize",
        };
        meta.parse_nested_meta(|half| {
            let text = text(&half, direction)?;
            if half.path.is_ident(wanted) {
                found = text;
            }
            Ok(())
        })?;
    }
    Ok(found)
}

/// Serde's own rules, which differ from heck's around digits, capitals and doubled underscores.
fn rename(field: &str, rule: Option<&str>) -> String {
    let first = |word: &str, change: fn(&char) -> char| {
        let mut letters = word.chars();
        letters.next().iter().map(change).chain(letters).collect::<String>()
    };
    let pascal =
        || field.split('_').map(|word| first(word, char::to_ascii_uppercase)).collect::<String>();
    match rule.unwrap_or_default() {
        "UPPERCASE" | "SCREAMING_SNAKE_CASE" => field.to_ascii_uppercase(),
        "PascalCase" => pascal(),
        "camelCase" => first(&pascal(), char::to_ascii_lowercase),
        "kebab-case" => field.replace('_', "-"),
        "SCREAMING-KEBAB-CASE" => field.to_ascii_uppercase().replace('_', "-"),
        _ => field.to_owned(),
    }
}
