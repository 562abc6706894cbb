use proptest::prelude::*;
use serde_json::{Value, json};

use super::words::{Case, words};
use super::{Crm, plain_label};
use crate::document::Snapshot;

fn pinned(crm: Value) -> Crm {
    let snapshot =
        Snapshot::from_value(json!({ "b24Snapshot": 1, "document": null, "crm": crm })).unwrap();
    super::read_metadata(&snapshot, None).unwrap().unwrap()
}

fn labelled(labels: &[(&str, &str)]) -> Value {
    labels
        .iter()
        .map(|(code, label)| (*code, json!({ "kind": "string", "label": label })))
        .collect()
}

fn field_names(crm: &Crm) -> Vec<&str> {
    crm.names[&2].fields.values().map(String::as_str).collect()
}

#[test]
fn labels_become_readable_names() {
    for (label, name) in [
        ("Дата оплаты", "data_oplaty"),
        ("Объём, м³ (ещё)", "obem_m3_eshche"),
        ("Скидка, %", "skidka_percent"),
        ("№ счёта", "no_scheta"),
        ("2-й этап", "n2_y_etap"),
        ("Нои\u{306}", "noi"),
        ("Größe 🔥", "grosse"),
        ("Customer's ID", "customers_id"),
    ] {
        assert_eq!(Case::Snake.join(&words(label)), name);
    }
    assert_eq!(Case::Pascal.join(&words("1-5 дней")), "N1_5Dney");
    assert_eq!(plain_label(" a\r\n\u{1b}[2J\u{202e}b "), "a [2Jb");
}

#[test]
fn repeated_and_reserved_labels_are_set_apart_by_their_codes() {
    let crm = pinned(json!({ "types": { "2": { "fields": labelled(&[
        ("UF_CRM_1700000000111", "Паспорт"),
        ("UF_CRM_1700000000222", "паспорт!"),
        ("UF_CRM_1700000010222", "Паспорт"),
        ("UF_CRM_2", "Title"),
        ("UF_CRM_3", "Birthday time"),
        ("UF_CRM_4", "fn"),
        ("UF_CRM_5", "Custom"),
        ("UF_CRM_6", "???"),
    ]) } } }));
    let expected = [
        "pasport_0111",
        "pasport_0222",
        "pasport_1700000010222",
        "title_2",
        "birthday_time_3",
        "fn_4",
        "custom_5",
        "uf_crm_6",
    ];
    assert_eq!(field_names(&crm), expected);
}

/// The same, as a first pull names it.
fn pulled(crm: Value) -> Crm {
    let mut crm: Crm = serde_json::from_value(crm).unwrap();
    crm.pin_names(&Snapshot::default()).unwrap();
    crm
}

#[test]
fn new_pins_use_whole_words_and_names_without_a_pin_stay_as_they_were() {
    let cases = [
        ("UF_CRM_1700000000111", "Município", "municipio_0111", "municipio_0111"),
        ("UF_CRM_69EE4F34AA468", "Município", "municipio_a468", "municipio_a468"),
        ("UF_CRM_CONTACT_IDS", "Contacts", "contacts_contact_ids", "uf_crm_contact_ids"),
        ("UF_CRM_LOGO", "Logo", "logo_logo", "uf_crm_logo"),
        ("UF_CRM_MUNICIPIO", "Município", "municipio_ipio", "uf_crm_municipio"),
        ("UF_CRM_OPPORTUNITY", "Title", "title_nity", "title_opportunity"),
        ("UF_CRM_SOURCE_TEXT", "Source id", "source_id_source_text", "source_id_text"),
    ];
    let fields = labelled(&cases.map(|(code, label, ..)| (code, label)));
    let crm = json!({ "types": { "2": { "fields": fields } } });
    assert_eq!(field_names(&pinned(crm.clone())), cases.map(|case| case.2));
    assert_eq!(field_names(&pulled(crm)), cases.map(|case| case.3));
}

#[test]
fn new_pins_of_stages_use_whole_words_and_leave_earlier_pins() {
    let stage = |id, label| json!({ "id": id, "label": label });
    let stages = [stage("NEW", "New"), stage("PREPARATION", "New"), stage("EXECUTING", "New")];
    let names = json!({ "2": { "stages": { "EXECUTING": "NewTing" } } });
    let crm = pulled(json!({ "types": { "2": { "stages": stages } }, "names": names }));
    let expected =
        json!({ "EXECUTING": "NewTing", "NEW": "StageNew", "PREPARATION": "NewPreparation" });
    assert_eq!(json!(crm.names[&2].stages), expected);
}

#[test]
fn a_pin_outlasts_a_relabelling_and_its_own_field() {
    let crm = pinned(json!({
        "types": { "2": { "fields": labelled(&[("UF_CRM_2", "Другое"), ("UF_CRM_3", "Агент")]) } },
        "names": { "2": { "fields": { "UF_CRM_1": "agent", "UF_CRM_2": "metro" } } },
    }));
    assert_eq!(field_names(&crm), ["agent", "metro", "agent_3"]);
}

#[test]
fn stages_outside_the_default_pipeline_carry_its_name() {
    let crm = pinned(json!({ "types": { "2": {
        "pipelines": [{ "id": 0, "label": "Общая", "default": true }, { "id": 1, "label": "Опт" }],
        "stages": [
            { "id": "NEW", "label": "Новая", "pipeline": 0 },
            { "id": "UC_1", "label": "Unknown", "pipeline": 0 },
            { "id": "C1:NEW", "label": "Новая", "pipeline": 1 },
        ],
    } } }));
    let expected = json!({ "C1:NEW": "OptNovaya", "NEW": "Novaya", "UC_1": "UnknownUc1" });
    assert_eq!(json!(crm.names[&2].stages), expected);
}

proptest! {
    #[test]
    fn any_labels_give_valid_and_distinct_names(
        labels in prop::collection::vec(prop_oneof![".{0,70}", "[aA1я_ ]{0,3}", "(self|Self|unknown|gen)"], 1..8),
        name in prop::sample::select(vec![pinned as fn(Value) -> Crm, pulled]),
    ) {
        let options: Vec<_> = labels.iter().zip(-1..).map(|(label, id)| json!({ "id": id, "label": label })).collect();
        let smart = labels.iter().zip(128..).map(|(label, id)| (id.to_string(), json!({ "label": label })));
        let mut types: Value = smart.collect();
        types["2"]["fields"]["UF_A"] = json!({ "kind": "enumeration", "options": options });
        let crm = name(json!({ "types": types, "names": { "2": { "fields": { "UF_A": "a" } } } }));
        prop_assert!(crm.check_names().is_ok(), "{:?}", crm.check_names());
        prop_assert_eq!(crm.names[&2].options["UF_A"].len(), labels.len());
        prop_assert_eq!(crm.names.values().filter(|pins| pins.module.is_some()).count(), labels.len());
    }
}
