//! The link to the vendor's page of a method.

use super::extensions::Extensions;
use crate::document::ext;

const SITE: &str = "https://apidocs.bitrix24.com/";

/// The whole URL. It is written into rustdoc as it is, so a path that is not plain is dropped.
pub(super) fn url(extensions: &mut Extensions<'_>) -> Option<String> {
    let value = extensions.owner.get(ext::DOCS).filter(|value| !value.is_null())?;
    let path = value.as_str().filter(|path| ext::is_docs_path(path));
    if path.is_none() {
        // The value is not shown, since a URL that was pasted there may be a webhook's.
        extensions.warn(format_args!("{}: {}", ext::DOCS, ext::DOCS_PATH_RULE));
    }
    path.map(|path| format!("{SITE}{path}"))
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    /// The link of a method with this `x-b24-docs`, and the number of warnings.
    fn read(docs: &Value) -> (Option<String>, usize) {
        let post = json!({ "x-b24-method": "acme.get", "x-b24-docs": docs });
        let document = json!({ "paths": { "/acme.get": { "post": post } } });
        let mut warnings = Vec::new();
        let docs = crate::typed::read(&document, None, &mut warnings).operations.remove(0).docs;
        (docs, warnings.len())
    }

    #[test]
    fn a_plain_path_becomes_a_url() {
        let url = "https://apidocs.bitrix24.com/api-reference/acme/acme-getAll_2.html";
        assert_eq!(read(&json!("api-reference/acme/acme-getAll_2.html")), (Some(url.into()), 0));
        assert_eq!(read(&Value::Null), (None, 0));
    }

    #[test]
    fn any_other_value_gives_a_warning_and_no_link() {
        let paths = [
            "",
            "/a",
            "a/",
            "a//b",
            "../a",
            "a/./b",
            "a..b",
            "a b",
            "a\nb",
            "a)b",
            "a]b",
            "a>b",
            "a`b",
            "a\\b",
            "a?b",
            "a#b",
            "%2e%2e/a",
            "https://a.test/b",
            "страница",
        ];
        for value in paths.map(Value::from).into_iter().chain([json!(1), json!(["a"])]) {
            assert_eq!(read(&value), (None, 1), "{value}");
        }
    }
}
