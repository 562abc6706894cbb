//! `generate!`, which `.ci/checks/43-generate-macro` runs.

use b24_sandbox::{Api, Sandbox, json};

mod portal {
    b24::generate!(
        "tests/generate/portal.json",
        only = ["acme.*"],
        overlay = "tests/generate/overlay.yaml"
    );
}

#[tokio::test]
async fn the_macro_generates_from_a_document_and_its_overlay() {
    #[derive(portal::b24::Select)]
    #[b24(crate = portal::b24, entity = portal::model::acme::Crate)]
    struct Row {
        label: String,
    }

    let sandbox = Sandbox::start();
    let client = b24::Client::from_webhook(sandbox.webhook_url()).unwrap();
    sandbox.register(Api::V3, "acme.parcel.list", |_, _| {
        Ok(json!({ "items": [{ "label": "Nails" }] }))
    });
    let list = portal::acme::parcel::List::new().select_as::<Row>();
    assert_eq!(client.send(list).await.unwrap()[0].label, "Nails");
}

#[test]
fn mistakes_are_explained() {
    trybuild::TestCases::new().compile_fail("tests/ui/generate/*.rs");
}
