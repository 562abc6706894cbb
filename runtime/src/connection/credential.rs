//! What a client signs its requests with.

use std::sync::Arc;

use bytes::Bytes;
use http::{HeaderValue, header::AUTHORIZATION};
use url::Url;

use crate::{
    Api, Error, Result,
    auth::{secret::Secret, session::Session},
    portal::address,
    transport::sender,
    wire::outgoing::{CONNECTOR, Outgoing},
};

pub(super) const KEY_HEADER: &str = "idempotency-key";

pub(crate) enum Credential {
    Webhook { user_id: String, secret: Secret },
    OAuth(Arc<Session>),
}

impl Credential {
    /// The webhook's secret, or the access token as it is now.
    pub(super) fn secret(&self) -> Secret {
        match self {
            Self::Webhook { secret, .. } => secret.clone(),
            Self::OAuth(session) => session.access_token(),
        }
    }

    pub(super) fn session(&self) -> Option<&Arc<Session>> {
        match self {
            Self::Webhook { .. } => None,
            Self::OAuth(session) => Some(session),
        }
    }

    pub(super) fn url(&self, root: &Url, outgoing: &Outgoing) -> Url {
        let mut path = vec!["rest"];
        path.extend((outgoing.api == Api::V3).then_some("api"));
        if let Self::Webhook { user_id, secret } = self {
            path.extend([user_id, secret.expose()]);
        }
        path.push(&outgoing.method);
        let mut url = address::under(root, path);
        // For a webhook it is an ordinary parameter, which a positional method would take for its first one.
        let is_read = outgoing.api == Api::V3 || self.session().is_some();
        if let Some(name) = outgoing.connector_in_url.as_ref().filter(|_| is_read) {
            url.query_pairs_mut().append_pair(CONNECTOR, name);
        }
        url
    }

    /// A token goes in a header: in the body it would spoil a 3.0 batch, and change the bytes of a resent write.
    pub(super) fn request(
        &self,
        url: &Url,
        secret: &Secret,
        outgoing: &Outgoing,
    ) -> Result<http::Request<Bytes>> {
        let mut request = sender::post(url, "application/json");
        if let Self::OAuth(_) = self {
            let mut bearer =
                HeaderValue::try_from(format!("Bearer {}", secret.expose())).map_err(|_| {
                    Error::config("the access token holds characters that no token has")
                })?;
            bearer.set_sensitive(true);
            request = request.header(AUTHORIZATION, bearer);
        }
        if let Some(key) = &outgoing.key {
            request = request.header(KEY_HEADER, key);
        }
        Ok(request.body(outgoing.body.clone())?)
    }
}
