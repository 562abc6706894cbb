//! Exports every open deal with the name of the person responsible for it.

use std::error::Error;

use b24_api::{crm::deal, model::crm};
use b24_sandbox::Sandbox;

#[derive(b24::Select)]
#[b24(entity = crm::Deal)]
struct OpenDeal {
    id: i64,
    title: String,
    opportunity: b24::Decimal,
    assigned_by: Person,
}

#[derive(b24::Select)]
#[b24(entity = crm::User)]
struct Person {
    first_name: String,
    last_name: String,
}

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    // This portal has no REST 3.0, so the client translates. The code is the same for one that has.
    let portal = Sandbox::builder().demo_data().without_v3().start()?;
    let client = b24::Client::from_webhook(portal.webhook_url())?;

    let open = deal::List::new().filter(|d| d.closed().eq(false)).select_as::<OpenDeal>();
    let mut deals = client.stream(open);
    while let Some(OpenDeal { id, title, opportunity, assigned_by }) = deals.try_next().await? {
        println!(
            "{id}: {title}, {opportunity:.2}, {} {}",
            assigned_by.first_name, assigned_by.last_name
        );
    }
    Ok(())
}
