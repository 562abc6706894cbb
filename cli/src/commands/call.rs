use clap::Args;

use crate::{call_args::CallArgs, failure::Result, portal::Portal, terminal};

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
    call_args: CallArgs,
}

impl Call {
    pub async fn run(self, portal: &Portal) -> Result {
        let (client, call) = self.call_args.call(portal)?;
        let reply = client.send_detailed(call).await?;
        terminal::print_json(&reply.value)?;
        if let Some(next) = reply.next {
            terminal::note(format_args!(
                "there are more rows; the next page has \"start\": {next}"
            ));
        }
        Ok(())
    }
}
