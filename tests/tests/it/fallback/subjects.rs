//! The entities of the differential test, with the values that their fields may take.

use b24_api::model::{crm, tasks};
use b24_sandbox::{CustomField, FieldType, Sandbox, SmartProcess, json};
use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;

pub struct Subject {
    /// The prefix of its methods.
    pub entity: &'static str,
    pub fields: Vec<Field>,
    /// What can only be selected.
    pub paths: Vec<&'static str>,
    /// Passes a row through the entity's Rust type.
    pub typed: fn(&Value) -> Value,
}

pub struct Field {
    pub key: &'static str,
    /// `w` written, `n` needed by a new record, `c` cleared by null, `f` filtered, `r` compared by size, `s` sorted.
    pub uses: &'static str,
    pub values: Vec<Value>,
}

fn typed<T: DeserializeOwned + Serialize>(row: &Value) -> Value {
    json!(serde_json::from_value::<T>(row.clone()).unwrap())
}

/// `blocks` are objects keyed `NAME USES`.
fn subject(
    entity: &'static str,
    typed: fn(&Value) -> Value,
    blocks: &[&Value],
    paths: &[&'static str],
) -> Subject {
    let field = |(name, values): (&String, &Value)| {
        let (key, uses) = name.clone().leak().split_once(' ').unwrap();
        Field { key, uses, values: values.as_array().unwrap().clone() }
    };
    let fields = blocks.iter().flat_map(|block| block.as_object().unwrap()).map(field).collect();
    let paths = paths.iter().flat_map(|paths| paths.split_whitespace()).collect();
    Subject { entity, fields, paths, typed }
}

fn times() -> Value {
    json!(["2027-02-01T09:00:00+03:00", "2027-02-01T23:30:00-08:00", "2027-07-04T00:00:00+00:00"])
}

fn dates() -> Value {
    json!(["2027-01-31", "2027-02-01", "2027-07-04"])
}

fn task() -> Subject {
    let fields = json!({
        "id frs": [1, 7, 50, 51, 90, 120],
        "title wnfs": ["Call", "Ship 50%", "a_b", "Отчёт"],
        "description wc": ["", "Two\nlines"],
        "creatorId wnf": [1, 2], "responsibleId wnfr": [1, 2, 3], "parentId wcf": [1, 2],
        "deadline wcfrs": times(), "created frs": times(),
        "status wfs": ["pending", "in_progress", "completed", "deferred"],
        "priority wf": ["low", "average", "high"], "mark w": ["positive", "negative", "none"],
        "needsControl w": [true, false], "allowsTimeTracking wfs": [true, false],
        "estimatedTime ws": [0, 3600], "durationType w": ["hours", "months"],
        "xmlId wc": ["x-1", "x-2"], "crmItemIds wc": [[], ["D_1"], ["C_1", "CO_2"]],
    });
    let paths = "responsible.name responsible.email creator.id parent.title parent.responsible.name groupId stageId
        chatId auditors.name changedBy.name plannedDuration siteId storyPoints";
    subject("tasks.task", typed::<tasks::Task>, &[&fields], &[paths])
}

fn crm_items() -> Vec<Subject> {
    let item = json!({
        "id frs": [1, 7, 50, 51, 90, 120], "assignedById wfrs": [1, 2, 3], "opened wfs": [true, false],
        "createdTime frs": times(),
    });
    let title = json!({ "title wnfs": ["Desk", "Ship 50%", "a_b", "aXb", "Стол"] });
    let sale = json!({
        "opportunity wfrs": [0, 0.1, 1200, 99999.99], "currencyId wfs": ["USD", "EUR"],
        "companyId wcfs": [1, 2], "contactsId wf": [[], [1], [2, 1]],
    });
    let period = json!({ "beginTime wcfrs": dates(), "closeTime wcfrs": dates() });
    let watched = json!({ "observersId wf": [[], [2], [1, 3]], "sourceId wcfs": ["WEB", "CALL"] });
    let reachable = json!({
        "phone w": [[], [{ "valueTypeId": "WORK", "value": "+1555" }, { "valueTypeId": "MOBILE", "value": "+1556" }]],
        "web w": [[], [{ "valueTypeId": "WORK", "value": "shop.example" }]],
        "utm w": [{ "source": "mail" }, { "medium": "cpc", "term": "desk" }],
        "comments wc": ["Rush", "[b]Late[/b]"], "originId wcfs": ["7", "erp-9"],
    });
    let person = json!({ "name wnfs": ["Ann", "Bo"], "lastName wfs": ["Li", "Ng"], "birthdayTime wcfrs": dates() });
    let firm = json!({ "industryId wcfs": ["IT", "BANKING"], "revenue wcfrs": [0, 10.5, 700] });
    let deal = json!({
        "stageId wfs": ["NEW", "EXECUTING", "WON"], "typeId wcfs": ["SALE", "GOODS"],
        "UF_CRM_1720019876534 wcf": [45, 46], "UF_CRM_COUNT wcfr": [0, 3, 40], "UF_CRM_URGENT wf": [true, false],
        "UF_CRM_6A1F wcf": ["red", "blue"], "UF_CRM_DUE wcfr": dates(), "UF_CRM_TAGS w": [[], ["a", "b"]],
        "UF_CRM_FEE wc": [{ "sum": 7.5, "currencyId": "EUR" }], "UF_CRM_BUYER wc": [1, 2],
        "UF_CRM_SITE wc": [{ "address": "Dock 4", "latitude": 52.5, "longitude": 13.4 }],
        "UF_CRM_ABOUT wc": [{ "entityTypeId": 3, "entityId": 1 }, { "entityTypeId": 4, "entityId": 2 }],
    });
    let shipment = json!({ "relatedDealId wcf": [1, 2], "UF_CRM_2_WEIGHT wcfr": [0.5, 84] });

    let base =
        "assignedBy assignedBy.lastName createdBy.id updatedById entityTypeId canRead webformId";
    let sold = "stage stage.name stageId currency.fullName company company.title company.phone contacts.title
        contact.name contactId";
    let seen = "observers.firstName source source.name";
    let reached = "hasPhone hasWeb phone.value utm.source url trackingSourceId";
    vec![
        subject(
            "crm.deal",
            typed::<crm::Deal>,
            &[&item, &title, &sale, &period, &watched, &deal],
            &[base, sold, seen, "category type url closed stageSemanticId"],
        ),
        subject(
            "crm.lead",
            typed::<crm::Lead>,
            &[&item, &title, &sale, &watched, &reachable, &person],
            &[base, sold, seen, reached],
        ),
        subject(
            "crm.contact",
            typed::<crm::Contact>,
            &[&item, &watched, &reachable, &person],
            &[base, seen, reached, "title companies.title company.industry"],
        ),
        subject(
            "crm.company",
            typed::<crm::Company>,
            &[&item, &title, &reachable, &firm],
            &[base, reached, "industry.name"],
        ),
        subject("crm.mycompany", typed::<crm::MyCompany>, &[&item, &title, &firm], &[base]),
        subject("crm.quote", typed::<crm::Quote>, &[&item, &title, &sale, &period], &[base, sold]),
        subject(
            "crm.smartinvoice",
            typed::<crm::SmartInvoice>,
            &[&item, &title, &sale, &period],
            &[base, sold, "accountNumber"],
        ),
        subject(
            "crm.smartprocess1050",
            typed::<crm::SmartProcess>,
            &[&item, &title, &sale, &watched, &shipment],
            &[base, sold, seen, "category.name relatedDeal.title"],
        ),
    ]
}

pub fn all() -> Vec<Subject> {
    [task()].into_iter().chain(crm_items()).collect()
}

/// Gives a portal the types and the custom fields of the subjects.
pub fn install(portal: &Sandbox) {
    let mut process = SmartProcess::new(1050, "Loads").parent(2);
    for block in ["Categories", "Stages", "Client", "LinkWithProducts", "Observers", "Source"] {
        process = process.setting(&format!("is{block}Enabled"), true);
    }
    let loads = portal.add_smart_process(process).unwrap();
    portal
        .add_custom_field(&loads, CustomField::new("UF_CRM_2_WEIGHT", FieldType::Double))
        .unwrap();
    for field in [
        CustomField::new("UF_CRM_COUNT", FieldType::Integer),
        CustomField::new("UF_CRM_URGENT", FieldType::Boolean),
        CustomField::new("UF_CRM_6A1F", FieldType::String),
        CustomField::new("UF_CRM_DUE", FieldType::Date),
        CustomField::new("UF_CRM_TAGS", FieldType::String).multiple(),
        CustomField::new("UF_CRM_FEE", FieldType::Money),
        CustomField::new("UF_CRM_SITE", FieldType::Address),
        CustomField::new("UF_CRM_BUYER", FieldType::Crm(vec![3])),
        CustomField::new("UF_CRM_ABOUT", FieldType::Crm(vec![3, 4])),
    ] {
        portal.add_custom_field("crm.deal", field).unwrap();
    }
    portal.insert(
        "crm.deal",
        json!({ "title": "A template, which no list shows", "isRecurring": true }),
    );
}
