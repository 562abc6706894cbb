use std::sync::Arc;

use serde_json::Value;

use crate::Request;

/// The channel that a call came through.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Api {
    /// REST 3.0, under `/rest/api/`.
    V3,
    /// The classic API, under `/rest/`.
    Classic,
    /// A D7 AJAX action or a site's own route.
    Site,
}

/// One command, sent alone or inside a batch, as handlers and hooks see it.
#[derive(Clone, Debug)]
pub struct Call {
    pub(crate) api: Api,
    pub(crate) method: String,
    pub(crate) params: Value,
    pub(crate) request: Arc<Request>,
    pub(crate) caller: Caller,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Caller {
    /// Whether an application's token, and not a webhook, authorised the call.
    pub is_app: bool,
    /// The `auth_connector` of the HTTP request. That of a batch's command counts for nothing.
    pub connector: String,
    /// A download link up to its file id. It embeds the credential, as a portal's does.
    pub download_base: Arc<str>,
}

impl Call {
    /// The API that was called.
    pub fn api(&self) -> Api {
        self.api
    }

    /// The name of the method or action, or the route's pattern.
    pub fn method(&self) -> &str {
        &self.method
    }

    /// The parameters as an object, with batch references resolved. Those from a query or a form are strings.
    pub fn params(&self) -> &Value {
        &self.params
    }

    /// The HTTP request that carried the command.
    pub fn request(&self) -> &Request {
        &self.request
    }

    /// A parameter by its exact name. Null counts as absent.
    pub(crate) fn param(&self, name: &str) -> Option<&Value> {
        self.params.get(name).filter(|value| !value.is_null())
    }

    pub(crate) fn download_url(&self, file: &Value) -> String {
        format!("{}{}", self.caller.download_base, crate::php::to_text(file))
    }

    /// Another command of the same request.
    pub(crate) fn sibling(&self, method: &str, params: Value) -> Self {
        let (request, caller) = (self.request.clone(), self.caller.clone());
        Self { api: self.api, method: method.to_owned(), params, request, caller }
    }
}
