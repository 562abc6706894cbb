//! Calls a method that a self-hosted portal's own module adds, and that no document describes.

use std::error::Error;

use b24::{Client, Plan};
use b24_sandbox::{Api, Sandbox, json};

#[derive(serde::Serialize, b24::Method)]
#[b24(name = "acme.stock.get", api = "v2", effect = "read", output = Stock)]
struct GetStock<'a> {
    #[b24(length = 1..=32)]
    sku: &'a str,
}

#[derive(serde::Deserialize)]
#[serde(rename_all = "UPPERCASE")]
struct Stock {
    #[serde(with = "b24::classic::plain")]
    quantity: u32,
    #[serde(with = "b24::classic::yn")]
    reserved: bool,
}

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let portal = Sandbox::builder().tls().start()?;
    portal.register(Api::Classic, "acme.stock.get", |_, _| {
        Ok(json!({ "QUANTITY": "12", "RESERVED": "N" }))
    });

    // A self-hosted portal often has its own certificate authority, and has no limit on requests.
    let client = Client::builder()
        .webhook(portal.webhook_url())
        .root_certificate(portal.ca_pem().ok_or("the sandbox has no certificate")?)
        .plan(Plan::self_hosted())
        .build()?;

    let stock = client.send(GetStock { sku: "CHAIR-7" }).await?;
    println!("{} in stock, reserved: {}", stock.quantity, stock.reserved);
    Ok(())
}
