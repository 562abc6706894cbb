//! Files that users keep in their repositories, as this release writes them. Never edit a sample: add the next one.

use std::path::{Path, PathBuf};

use b24_codegen::Config;
use b24_codegen::document::{self, Snapshot, crm::Crm};

fn sample(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/it/samples").join(name)
}

fn code(config: Config) -> String {
    let only = ["crm.deal.*", "crm.smartprocess1032.*"];
    let output = config.only(only).to_file("portal.rs").unwrap();
    output.files().map(|(_, text)| text).collect()
}

#[test]
fn a_snapshot_is_written_as_it_was_read() {
    let stored = document::read_file(&sample("snapshot-1.json")).unwrap();
    let mut snapshot = Snapshot::from_value(stored.clone()).unwrap();
    Crm::from_snapshot(&snapshot).unwrap().unwrap().store(&mut snapshot);
    assert_eq!(snapshot.into_value(), stored);
}

#[test]
fn a_snapshots_pins_and_labels_give_the_same_names() {
    let code = code(Config::new(sample("snapshot-1.json")));
    let pinned = ["pub shipping_way:", "pub enum ShippingWay", "ByCourier,", "pub reseller:"];
    let more = ["Wholesale,", "LeftTheYard,", "pub mod repair_orders"];
    let from_labels = ["pub data_oplaty:", "Pochta,", "Novaya,"];
    for name in [&pinned[..], &more, &from_labels].concat() {
        assert!(code.contains(name), "{name}");
    }
}

#[test]
fn an_overlay_still_renames_and_removes() {
    let config = || Config::new(sample("snapshot-1.json"));
    let (before, after) = (code(config()), code(config().overlay(sample("overlay-1.yaml"))));
    let has =
        |code: &str| (code.contains("pub amount_at_stake:"), code.contains("crm.deal.delete"));
    assert_eq!((has(&before), has(&after)), ((false, true), (true, false)));
}

#[test]
fn a_smart_process_keeps_every_fallback_rule_readable() {
    let model = Config::new(sample("snapshot-1.json")).model().unwrap();
    assert_eq!(model.warnings, []);
    let record =
        model.records.iter().find(|record| record.place == "crm.SmartProcess1032").unwrap();
    let field = record.fields.iter().find(|field| field.key == "entityTypeId").unwrap();
    let template = field.description.fallback.as_ref().and_then(|rule| rule.template.as_deref());
    assert_eq!(template, Some("{entityTypeId}"));
}
