//! The arguments that name a call. The bundled catalog says how to route and page it.

use std::{fs, io};

use b24::{Api, Call};
use clap::{Args, ValueEnum};
use serde_json::Value;

use crate::{
    failure::{Failure, Result},
    portal::Portal,
};

/// A method and its parameters, as typed on the command line.
#[derive(Args)]
pub struct CallArgs {
    /// The method's name, such as tasks.task.list
    pub method: String,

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

impl CallArgs {
    /// The call, and the client to send it with.
    pub fn call(&self, portal: &Portal) -> Result<(b24::Client, Call)> {
        let params = self.params()?;
        let client = portal.client()?;
        // Reading `specs/` for the same text would cost more time and memory than an export does.
        let catalog = &b24_api::CATALOG;
        let api = self.api.map(|api| match api {
            ApiName::V3 => Api::V3,
            ApiName::V2 => Api::V2,
        });
        let client = api.map(|api| client.pinned(api)).unwrap_or(client);
        Ok((client, Call::routed(catalog, api, &self.method, params)))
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
