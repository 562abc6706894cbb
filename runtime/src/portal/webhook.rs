//! Reads a webhook URL as people paste it. No message here repeats the input, which is a secret.

use url::Url;

use super::address;
use crate::{Error, Result};

const SHAPE: &str = "it should look like https://HOST/rest/USER_ID/SECRET/";

#[derive(Clone)]
pub(crate) struct Webhook {
    /// Everything before `/rest/`.
    pub root: Url,
    pub user_id: String,
    pub secret: String,
}

impl Webhook {
    pub(crate) fn parse(pasted: &str) -> Result<Self> {
        let invalid = |problem: &str| Error::config(format!("the webhook URL {problem}; {SHAPE}"));
        let text = pasted
            .trim_matches(|c: char| c.is_whitespace() || "\"'`<>\u{feff}\u{200b}".contains(c));
        if text.is_empty() {
            return Err(invalid("is empty"));
        }
        let mut root =
            address::parse(text).map_err(|error| invalid(&format!("cannot be read ({error})")))?;
        if !matches!(root.scheme(), "http" | "https") {
            return Err(invalid("is not an HTTP address"));
        }
        if !root.username().is_empty() || root.password().is_some() {
            return Err(invalid("has a user name before the host"));
        }
        let path = root.path().to_owned();
        let segments: Vec<&str> = path.split('/').filter(|segment| !segment.is_empty()).collect();
        let rest = segments
            .iter()
            .position(|segment| *segment == "rest")
            .ok_or_else(|| invalid("has no /rest/"))?;
        let credential = &segments[rest + 1..];
        let (user_id, secret) = match credential.strip_prefix(&["api"]).unwrap_or(credential) {
            [user_id, ..] if !user_id.bytes().all(|byte| byte.is_ascii_digit()) => {
                return Err(invalid("has no user id after /rest/"));
            }
            [user_id, secret] | [user_id, secret, _] => (user_id, secret),
            [] | [_] => return Err(invalid("lacks the user id or the secret")),
            _ => return Err(invalid("goes on after the secret and the method")),
        };
        if !secret.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte)) {
            return Err(invalid("has something other than the secret after the user id"));
        }
        root.set_path(&segments[..rest].join("/"));
        root.set_query(None);
        root.set_fragment(None);
        Ok(Self { root, user_id: (*user_id).to_owned(), secret: (*secret).to_owned() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_pasted_form_is_the_same_webhook() {
        for pasted in [
            "https://acme.example/rest/7/k3y5ecret",
            "https://acme.example/rest/api/7/k3y5ecret/",
            " \"https://ACME.example/rest/7/k3y5ecret/profile.json?ID=1\"\r\n",
            "\u{feff}acme.example//rest/api/7/k3y5ecret/tasks.task.get/\u{a0}",
        ] {
            let Webhook { root, user_id, secret } = Webhook::parse(pasted).unwrap();
            assert_eq!(
                (root.as_str(), &*user_id, &*secret),
                ("https://acme.example/", "7", "k3y5ecret")
            );
        }
        assert_eq!(
            Webhook::parse("http://[::1]:81/b24/rest/7/k").unwrap().root.as_str(),
            "http://[::1]:81/b24"
        );
    }

    #[test]
    fn a_bad_one_is_explained_without_being_repeated() {
        for pasted in [
            "",
            "k3y5ecret",
            "https://acme.example/rest/k3y5ecret/",
            "https://acme.example/rest/7/profile.json",
            "ftp://acme.example/rest/7/k3y5ecret",
            "https://me:k3y5ecret@acme.example/rest/7/k3y5ecret",
            "https://acme.example:k3y5ecret/rest/7/k3y5ecret",
        ] {
            let message = format!("{:?}", Webhook::parse(pasted).err().unwrap());
            assert!(message.contains(SHAPE) && !message.contains("k3y5ecret"), "{message}");
        }
    }
}
