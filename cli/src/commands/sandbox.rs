use std::path::PathBuf;

use clap::Args;

use crate::{failure::Result, files, terminal};

const EXAMPLES: &str = "Examples:
  b24gen sandbox --port 8024
  b24gen sandbox --spec portal.json --empty
  b24gen sandbox --without-v3 --tls sandbox-ca.pem";

/// Serves a fake portal on loopback, and prints its webhook
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Sandbox {
    /// Serve the methods of this document or snapshot [default: the bundled specs]
    #[arg(long, value_name = "FILE")]
    spec: Option<PathBuf>,

    /// The port to listen on [default: any that is free]
    #[arg(long)]
    port: Option<u16>,

    /// Start without the sample users, tasks and CRM records
    #[arg(long)]
    empty: bool,

    /// Add this many made-up deals, to try an export at scale
    #[arg(long, value_name = "COUNT", default_value_t = 0)]
    deals: u32,

    /// Play a portal that has only the classic API
    #[arg(long)]
    without_v3: bool,

    /// Make these 3.0 methods unknown; a name may end in `*`
    #[arg(long, value_name = "METHOD", value_delimiter = ',')]
    hide: Vec<String>,

    /// Silently cut every 3.0 page to this many rows
    #[arg(long, value_name = "ROWS")]
    page_cap: Option<usize>,

    /// Call as a user who is not an administrator
    #[arg(long)]
    plain_user: bool,

    /// Grant only these scopes
    #[arg(long, value_name = "SCOPE", value_delimiter = ',')]
    scopes: Option<Vec<String>>,

    /// Limit requests as a cloud portal does: 50 at once, then two a second
    #[arg(long)]
    rate_limit: bool,

    /// Serve HTTPS, and write the throwaway certificate authority to this file
    #[arg(long, value_name = "FILE")]
    tls: Option<PathBuf>,
}

impl Sandbox {
    pub async fn run(self) -> Result {
        let sandbox = self.builder()?.start()?;
        for number in 1..=self.deals {
            let deal =
                serde_json::json!({ "title": format!("Deal {number}"), "opportunity": number });
            sandbox.insert("crm.deal", deal);
        }
        if let (Some(path), Some(pem)) = (&self.tls, sandbox.ca_pem()) {
            b24_codegen::write_atomically(path, pem.as_bytes())?;
        }
        terminal::print(format!("{}\n", sandbox.webhook_url()))?;
        terminal::note("serving; set B24_WEBHOOK_URL to that webhook, and stop with Ctrl-C");
        Ok(tokio::signal::ctrl_c().await?)
    }

    fn builder(&self) -> Result<b24_sandbox::Builder> {
        let mut builder = b24_sandbox::Sandbox::builder().port(self.port.unwrap_or(0));
        builder = self
            .hide
            .iter()
            .fold(builder.administrator(!self.plain_user), b24_sandbox::Builder::hide);
        if let Some(rows) = self.page_cap {
            builder = builder.page_cap(rows);
        }
        if let Some(path) = &self.spec {
            builder = builder.document(files::read(path)?.to_string());
        }
        if !self.empty {
            builder = builder.demo_data();
        }
        if self.without_v3 {
            builder = builder.without_v3();
        }
        if let Some(scopes) = &self.scopes {
            builder = builder.scopes(scopes);
        }
        if self.rate_limit {
            builder = builder.rate_limit(50, 2.0);
        }
        if self.tls.is_some() {
            builder = builder.tls();
        }
        Ok(builder)
    }
}
