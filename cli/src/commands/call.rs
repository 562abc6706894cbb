use b24::ErrorKind;
use clap::Args;

use crate::{
    failure::Result,
    knowledge::{Attempts, Invocation},
    portal::Portal,
    terminal,
};

const EXAMPLES: &str = r#"Examples:
  b24gen call profile
  b24gen call tasks.task.get '{"id": 42, "select": ["title", "responsible.name"]}'
  b24gen call crm.deal.list '{"filter": {">ID": 100}}' --api v2
  b24gen call tasks.task.add @task.json"#;

/// Calls one method and prints the reply's `result`
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Call {
    #[command(flatten)]
    invocation: Invocation,
}

impl Call {
    pub async fn run(self, portal: &Portal) -> Result {
        let Attempts { client, first, second } = self.invocation.attempts(portal)?;
        let reply = match (client.send_detailed(first).await, second) {
            (Err(error), Some(second)) if is_absent(&error) => client.send_detailed(second).await?,
            (outcome, _) => outcome?,
        };
        terminal::print_json(&reply.value)?;
        if let Some(next) = reply.next {
            terminal::note(format_args!(
                "there are more rows; the next page has \"start\": {next}"
            ));
        }
        Ok(())
    }
}

/// A portal without 3.0 may leave the refusal to its web server.
fn is_absent(error: &b24::Error) -> bool {
    error.kind() == ErrorKind::MethodNotFound
        || (error.kind() == ErrorKind::UnexpectedReply && error.status() == Some(404))
}
