//! The options that say which portal to talk to, and how.

use std::{fs, path::PathBuf, time::Duration};

use b24::{Client, ErrorKind, Plan};
use clap::Args;

use crate::failure::{Failure, Result, with_causes};

#[derive(Args)]
pub struct Portal {
    /// An incoming webhook's URL. Prefer the variable: other users of this machine can see arguments
    #[arg(
        long = "portal",
        value_name = "URL",
        env = "B24_WEBHOOK_URL",
        hide_env_values = true,
        global = true
    )]
    webhook: Option<String>,

    /// Also trust the certificate, or the authority, in this PEM file
    #[arg(long, value_name = "FILE", env = "B24_ROOT_CERTIFICATE", global = true)]
    root_certificate: Option<PathBuf>,

    /// Present the certificate in this PEM file, which also holds its key
    #[arg(long, value_name = "FILE", env = "B24_CLIENT_CERTIFICATE", global = true)]
    client_certificate: Option<PathBuf>,

    /// Allow plain HTTP beyond this machine, which shows the webhook to the network
    #[arg(long, global = true)]
    allow_http: bool,

    /// The limits to keep within: standard, enterprise or self-hosted [default: standard]
    #[arg(long, env = "B24_PLAN", global = true)]
    plan: Option<Plan>,

    /// How long one request may take [default: 75]
    #[arg(long, value_name = "SECONDS", value_parser = clap::value_parser!(u32).range(1..), global = true)]
    timeout: Option<u32>,
}

impl Portal {
    pub fn client(&self) -> Result<Client> {
        let webhook = self.webhook.as_deref().filter(|url| !url.trim().is_empty()).ok_or_else(|| {
            Failure::usage("no portal is given; set B24_WEBHOOK_URL to an incoming webhook's URL, or pass --portal")
        })?;
        let mut builder = Client::builder().webhook(webhook).allow_http(self.allow_http);
        if let Some(plan) = &self.plan {
            builder = builder.plan(plan.clone());
        }
        if let Some(seconds) = self.timeout {
            builder = builder.timeout(Duration::from_secs(seconds.into()));
        }
        let read = |path: &PathBuf| {
            fs::read(path).map_err(|error| {
                Failure::new(format_args!("cannot read {}: {error}", path.display()))
            })
        };
        if let Some(path) = &self.root_certificate {
            builder = builder.root_certificate(read(path)?);
        }
        if let Some(path) = &self.client_certificate {
            builder = builder.client_certificate(read(path)?);
        }
        builder.build().map_err(|error| match error.kind() {
            ErrorKind::Config => Failure::usage(with_causes(&error)),
            _ => error.into(),
        })
    }
}
