//! Each of the first lines panics if b24 turns on a feature that it should not. Nothing here installs a provider.

use b24::{Api, Client, Decimal, Money};
use b24_sandbox::Sandbox;

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let own_http = reqwest::Client::builder().no_proxy().build()?;
    #[allow(deprecated, reason = "programs still call it")]
    let _own_tls = rustls::ClientConfig::builder();

    let plain = Sandbox::start();
    let reply = own_http.get(format!("{}profile", plain.webhook_url())).send().await?;
    assert_eq!(reply.status(), 200);

    let portal = Sandbox::builder().tls().start()?;
    let authority = portal.ca_pem().ok_or("the sandbox has no certificate")?;
    let client = Client::builder().webhook(portal.webhook_url()).root_certificate(authority);
    assert_eq!(client.build()?.call(Api::V2, "profile", ()).await?["ID"], "1");

    // The install page's cure for b24's `preserve_order`.
    let mut own_json: serde_json::Value = serde_json::from_str(r#"{"b":1,"a":2}"#)?;
    own_json.sort_all_objects();
    assert_eq!(own_json.to_string(), r#"{"a":2,"b":1}"#);

    let price: Money = serde_json::from_str(r#"{"sum":12345678901234567.89,"currencyId":"EUR"}"#)?;
    assert_eq!(price.amount, "12345678901234567.89".parse::<Decimal>()?);
    println!("b24, reqwest, rustls and serde_json work side by side");
    Ok(())
}
