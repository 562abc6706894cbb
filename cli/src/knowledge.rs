//! Untyped calls, with what `specs/` knows of their methods.

use std::{fs, io};

use b24::{__v1::Catalog, Api, Call};
use b24_codegen::Config;
use clap::{Args, ValueEnum};
use serde_json::Value;

use crate::failure::{Failure, Result};

/// A method and its parameters, as typed on the command line.
#[derive(Args)]
pub struct Invocation {
    /// The method's name, such as tasks.task.list
    method: String,

    /// The parameters as JSON; @FILE reads them from a file, and - from stdin
    #[arg(value_name = "JSON")]
    params: Option<String>,

    /// Use this API and no other. By default it is 3.0, with a fallback to the classic API
    #[arg(long)]
    api: Option<ApiName>,
}

#[derive(Clone, Copy, ValueEnum)]
enum ApiName {
    /// REST 3.0
    V3,
    /// The classic API
    V2,
}

/// How to make a call: `first`, and then `second` if the portal does not have that method.
pub struct Attempts {
    pub client: b24::Client,
    pub first: Call,
    pub second: Option<Call>,
}

impl Invocation {
    pub fn attempts(&self, portal: &crate::Portal) -> Result<Attempts> {
        let params = self.params()?;
        let client = portal.client()?;
        let catalog = Catalog::leak(Config::bundled().model()?.catalog_text());
        let is_known = |api| catalog.method(api, &self.method).is_some();
        let call = |api| Call::new(api, &self.method, &params).described_by(catalog);
        let only = |client, api| Attempts { client, first: call(api), second: None };
        Ok(match self.api {
            Some(ApiName::V3) => only(client.pinned(Api::V3), Api::V3),
            Some(ApiName::V2) => only(client, Api::V2),
            None if is_classic_only(&params) && is_known(Api::V2) => only(client, Api::V2),
            None if is_known(Api::V3) || is_v3_only(&params) => only(client, Api::V3),
            None if is_known(Api::V2) => only(client, Api::V2),
            None => Attempts { client, first: call(Api::V3), second: Some(call(Api::V2)) },
        })
    }

    fn params(&self) -> Result<Value> {
        let Some(argument) = &self.params else { return Ok(Value::Null) };
        let (origin, text) = match argument.strip_prefix('@') {
            Some(path) => (path, fs::read_to_string(path)),
            None if argument == "-" => ("stdin", io::read_to_string(io::stdin())),
            None => ("the parameters", Ok(argument.clone())),
        };
        let text =
            text.map_err(|error| Failure::new(format_args!("cannot read {origin}: {error}")))?;
        match serde_json::from_str(text.trim_start_matches('\u{feff}')) {
            Ok(params @ (Value::Object(_) | Value::Array(_))) => Ok(params),
            Ok(_) => Err(Failure::usage(format_args!("{origin} must be a JSON object or list"))),
            Err(error) => Err(Failure::usage(format_args!(
                "cannot read {origin} as JSON: {error}; mind the shell's quoting, or pass @FILE"
            ))),
        }
    }
}

/// The classic API would ignore these parameters, and so act on more rows than were meant.
fn is_v3_only(params: &Value) -> bool {
    let is_condition = |first: &Value| !first.is_object() || first.get("conditions").is_some();
    let filter = &params["filter"];
    filter.get(0).is_some_and(is_condition)
        || filter.get("conditions").or(params.get("pagination")).is_some()
}

/// 3.0 would refuse these parameters, or ignore them.
fn is_classic_only(params: &Value) -> bool {
    let is_map = params["filter"].as_object().is_some_and(|filter| !filter.is_empty());
    !is_v3_only(params) && (is_map || params.get("start").or(params.get("cmd")).is_some())
}
