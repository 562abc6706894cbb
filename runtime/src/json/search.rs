//! Finds members by searching JSON text for their key, which takes a fraction of the time that parsing it does.

use memchr::memmem::Finder;

use super::reader::Reader;

/// A key to search for.
pub(crate) struct Key(Finder<'static>);

impl Key {
    /// `None` if `key` has a character that the text may hold as an escape.
    pub(crate) fn new(key: &str) -> Option<Self> {
        let is_plain = key.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        is_plain.then(|| Self(Finder::new(&["\"", key, "\""].concat()).into_owned()))
    }

    /// The values under this key in the valid `json`, at any depth, and those under a key that ends in a quote and this one.
    pub(crate) fn values<'a>(&'a self, json: &'a str) -> impl Iterator<Item = Reader<'a>> {
        let mut rest = json;
        std::iter::from_fn(move || {
            loop {
                rest = rest.get(self.0.find(rest.as_bytes())? + self.0.needle().len()..)?;
                if let Some(value) = rest.trim_ascii_start().strip_prefix(':') {
                    return Some(Reader::new(value));
                }
            }
        })
    }
}
