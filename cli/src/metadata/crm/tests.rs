use b24_codegen::document::crm::Crm;
use serde_json::{Value, json};

use super::{
    merge::{Answer, Answers, TypeAnswers, merge},
    replies,
};

fn described(codes: &[&str]) -> Answer {
    let field = |code: &&str| (code.to_lowercase(), json!({ "type": "string", "upperName": code }));
    let fields: Value = ["ID"].iter().chain(codes).map(field).collect();
    Answer::Given(json!({ "fields": fields }))
}

/// Deals with these fields and visible pipelines. Pipelines 0 and 3 have a stage each.
fn deals(administrator: bool, codes: &[&str], pipelines: &[i64]) -> Answers {
    let categories: Value = pipelines.iter().map(|id| json!({ "id": id, "name": "P" })).collect();
    let pipelines = Answer::Given(json!({ "categories": categories }));
    let statuses = Answer::Given(json!([
        { "ENTITY_ID": "DEAL_STAGE_3", "STATUS_ID": "C3:NEW" },
        { "ENTITY_ID": "DEAL_STAGE", "STATUS_ID": "NEW" },
        { "ENTITY_ID": "DEAL_TYPE", "STATUS_ID": "SALE" },
    ]));
    let deals = TypeAnswers { fields: described(codes), pipelines, ..TypeAnswers::default() };
    Answers { administrator, statuses, types: [(2, deals)].into() }
}

/// The outcome, and for each gap whether something was kept.
fn merged(earlier: &Crm, answers: &Answers) -> (Crm, Vec<bool>) {
    let mut gaps = Vec::new();
    (merge(earlier, answers, &mut gaps), gaps.iter().map(|gap| gap.kept).collect())
}

#[test]
fn what_is_hidden_from_a_user_is_kept_and_what_an_administrator_misses_is_gone() {
    let (whole, gaps) = merged(&Crm::default(), &deals(true, &["UF_A", "UF_B"], &[3, 0]));
    assert_eq!((whole.types[&2].stages.len(), gaps), (2, vec![]));

    assert_eq!(merged(&whole, &deals(false, &["UF_A"], &[0])), (whole.clone(), vec![true, true]));

    let (less, gaps) = merged(&whole, &deals(true, &["UF_A"], &[0]));
    let less = &less.types[&2];
    assert_eq!(
        (less.fields.len(), less.pipelines.len(), less.stages.len(), gaps),
        (1, 1, 1, vec![])
    );
}

#[test]
fn an_empty_reply_deletes_nothing() {
    let (whole, _) = merged(&Crm::default(), &deals(true, &["UF_A"], &[0, 3]));
    let spoil: [fn(&mut Answers); 3] = [
        |answers| answers.statuses = Answer::Given(json!([])),
        |answers| {
            answers.types.entry(2).or_default().fields = Answer::Given(json!({ "fields": [] }))
        },
        |answers| answers.types.entry(2).or_default().pipelines = Answer::Given(json!([])),
    ];
    for spoil in spoil {
        let mut answers = deals(true, &["UF_A"], &[0, 3]);
        spoil(&mut answers);
        assert_eq!(merged(&whole, &answers), (whole.clone(), vec![true]));
    }
}

#[test]
fn a_smart_process_is_deleted_only_when_it_is_neither_listed_nor_found() {
    let answers = |listed: Option<&str>, fields| {
        let smart =
            TypeAnswers { listed: listed.map(str::to_owned), fields, ..TypeAnswers::default() };
        Answers { types: [(1038, smart)].into(), ..deals(true, &[], &[]) }
    };
    let (whole, _) = merged(&Crm::default(), &answers(Some("Cars"), described(&["UF_A"])));
    assert_eq!(merged(&whole, &answers(Some("Cars"), Answer::Gone)).0, whole);
    assert_eq!(merged(&whole, &answers(None, Answer::Refused("no".into()))).0, whole);
    assert!(merged(&whole, &answers(None, Answer::Gone)).0.types.is_empty());
}

#[test]
fn descriptors_are_read_in_every_form() {
    let reply = json!({
        "UF_CRM_1": {
            "type": "enumeration", "isMultiple": "Y", "title": "UF_CRM_1", "formLabel": "", "listLabel": " Год\n",
            "items": { "1": { "ID": "45", "VALUE": 2024 }, "4": { "ID": 46, "VALUE": null } },
            "settings": { "DEFAULT_VALUE": "hunter2" },
        },
        "UF_CRM_2": { "type": "crm", "settings": { "LEAD": "N", "DEAL": "Y", "DYNAMIC_177": "Y", "QUOTE": null } },
        "PARENT_ID_177": { "type": "crm_entity" },
    });
    let expected = json!({
        "parents": [177],
        "fields": {
            "UF_CRM_1": {
                "label": "Год", "kind": "enumeration", "multiple": true,
                "options": [{ "id": 45, "label": "2024" }, { "id": 46, "label": "" }],
            },
            "UF_CRM_2": { "kind": "crm", "links": [2, 177] },
        },
    });
    assert_eq!(json!(replies::fields(&reply)), expected);
}
