//! What every new portal holds, and the optional demo data.

use serde_json::{Value, json};

use crate::crm::{ItemType, STATUSES};
use crate::state::{State, USER_ID};
use crate::{CustomField, Error, FieldType, Pipeline, Sandbox, SmartProcess};

const DICTIONARIES: [(&str, &str); 7] = [
    ("SOURCE", "CALL EMAIL WEB ADVERTISING PARTNER RECOMMENDATION TRADE_SHOW OTHER"),
    ("DEAL_TYPE", "SALE COMPLEX GOODS SERVICES SERVICE"),
    ("CONTACT_TYPE", "CLIENT SUPPLIER PARTNER OTHER"),
    ("COMPANY_TYPE", "CUSTOMER SUPPLIER COMPETITOR PARTNER OTHER"),
    ("INDUSTRY", "IT TELECOM MANUFACTURING BANKING CONSULTING OTHER"),
    ("EMPLOYEES", "EMPLOYEES_1 EMPLOYEES_2 EMPLOYEES_3 EMPLOYEES_4"),
    ("HONORIFIC", "HNR_EN_1 HNR_EN_2 HNR_EN_3"),
];

pub(crate) fn install(state: &mut State) {
    let mut seed = |table, row: Value| state.seed(table, row.into());
    seed("user", json!({"id": USER_ID, "name": "Ada Admin", "email": "ada@example.com"}));
    seed("department", json!({"name": "Head office"}));
    seed(
        "disk.storage",
        json!({"name": "Ada Admin", "ownerType": "user", "ownerId": USER_ID, "rootId": 1}),
    );
    seed("disk.object", json!({"name": "Ada Admin", "type": "folder", "storageId": 1}));
    for (list, codes) in DICTIONARIES {
        for (position, code) in codes.split(' ').enumerate() {
            let name = code[..1].to_owned() + &code[1..].to_lowercase();
            seed(
                STATUSES,
                json!({"list": list, "code": code, "name": name, "sort": 10 * (position + 1)}),
            );
        }
    }
    let currencies = [
        ("USD", "US dollar", "840", 1.0),
        ("EUR", "Euro", "978", 1.25),
        ("RUB", "Rouble", "643", 0.0125),
    ];
    for (position, (code, name, number, rate)) in currencies.into_iter().enumerate() {
        let mut row = json!({
            "code": code,
            "fullName": name,
            "numericCode": number,
            "amount": rate,
            "base": position == 0,
        });
        (row["sort"], row["formatString"]) =
            (json!(100 * (position + 1)), json!(format!("# {code}")));
        seed("crm.currency", row);
    }
    for (code, name) in [("P", "In progress"), ("S", "Won"), ("F", "Lost")] {
        seed("crm.semantic", json!({"code": code, "name": name}));
    }
    for (code, name) in [("CONTACT", "Person"), ("COMPANY", "Company")] {
        seed("crm.persontype", json!({"code": code, "name": name}));
    }
    for item_type in ItemType::built_in() {
        state.put_pipeline(
            item_type,
            Pipeline::new("General").id(i64::from(item_type == ItemType::INVOICE)),
        );
    }
}

pub(crate) fn fill(portal: &Sandbox) {
    portal.insert(
        "user",
        json!({"name": "Boris Volkov", "email": "boris@example.com", "workPosition": "Sales"}),
    );
    portal.insert(
        "user",
        json!({"name": "Chen Wei", "email": "chen@example.com", "workPosition": "Support"}),
    );
    let tasks = [
        ("Prepare the quarterly report", 1, "in_progress", Some("2027-01-15T18:00:00+03:00"), None),
        ("Collect the sales figures", 2, "completed", Some("2027-01-10T12:00:00+03:00"), Some(1)),
        ("Call Northwind about the renewal", 2, "pending", Some("2027-01-20T10:00:00+03:00"), None),
        ("Update the price list", 3, "pending", None, None),
        ("Plan the trade show", 1, "deferred", None, None),
    ];
    for (title, user, status, deadline, parent) in tasks {
        let task = json!({
            "title": title,
            "responsibleId": user,
            "status": status,
            "deadline": deadline,
            "parentId": parent,
        });
        portal.insert("tasks.task", task);
    }
}

pub(crate) fn fill_crm(portal: &Sandbox) -> Result<(), Error> {
    let delivery =
        CustomField::new("UF_CRM_1720019876534", FieldType::Enumeration).label("Delivery");
    portal.add_custom_field("crm.deal", delivery.option(45, "Courier").option(46, "Pickup"))?;
    portal.add_pipeline("crm.deal", Pipeline::new("Renewals"))?;
    for (company, name, last_name, phone) in
        [("Northwind", "Nora", "West", "+15550100"), ("Ромашка", "Иван", "Петров", "+15550101")]
    {
        let company = portal.insert("crm.company", json!({"title": company, "typeId": "CUSTOMER"}));
        let contact = json!({
            "name": name,
            "lastName": last_name,
            "companiesId": [company],
            "phone": [{"value": phone}],
        });
        portal.insert("crm.contact", contact);
    }
    let deals = [
        ("Office chairs", 4800.0, "NEW", 1),
        ("Поставка столов", 12500.5, "EXECUTING", 2),
        ("Meeting room", 9900.0, "WON", 1),
        ("Support renewal", 1200.0, "C1:NEW", 1),
    ];
    for (title, amount, stage, client) in deals {
        let mut deal =
            json!({"title": title, "opportunity": amount, "stageId": stage, "assignedById": 2});
        (deal["companyId"], deal["contactsId"], deal["UF_CRM_1720019876534"]) =
            (json!(client), json!([client]), json!(44 + client));
        portal.insert("crm.deal", deal);
    }
    let shipments = portal.add_smart_process(SmartProcess::new(1038, "Shipments").parent(2))?;
    portal.add_custom_field(
        &shipments,
        CustomField::new("UF_CRM_1_WEIGHT", FieldType::Double).label("Weight"),
    )?;
    portal.insert(
        &shipments,
        json!({"title": "Chairs, first lot", "relatedDealId": 1, "UF_CRM_1_WEIGHT": 84.5}),
    );
    Ok(())
}
