//! Compiles the client for 1,500 custom fields that `.ci/checks/80-own-portal` has generated.

mod api {
    include!(concat!(env!("B24_OWN_PORTAL"), "/large.rs"));
}

#[test]
fn the_last_smart_process_has_its_last_list() {
    use api::model::crm::smart::{Protsess29, protsess_29::Tsvet48};
    let reply = serde_json::json!({ "UF_CRM_29_1720000000048": 14990 });
    let item: Protsess29 = serde_json::from_value(reply).unwrap();
    assert_eq!(item.tsvet_48, Some(Tsvet48::Variant9));
}
