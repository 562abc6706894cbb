use b24_sandbox::{Api, json};

use super::{answer, connect};

mod portal {
    b24::generate!(
        "tests/it/macros/portal.json",
        only = ["acme.*"],
        overlay = "tests/it/macros/overlay.yaml"
    );
}

#[tokio::test]
async fn the_macro_generates_from_a_document_and_its_overlay() {
    #[derive(portal::b24::Select)]
    #[b24(crate = portal::b24, entity = portal::model::acme::Crate)]
    struct Row {
        label: String,
    }

    let (sandbox, client) = connect();
    answer(&sandbox, Api::V3, "acme.parcel.list", json!({ "items": [{ "label": "Nails" }] }));
    let list = portal::acme::parcel::List::new().select_as::<Row>();
    assert_eq!(client.send(list).await.unwrap()[0].label, "Nails");
}
