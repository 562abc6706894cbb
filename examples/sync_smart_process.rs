//! Keeps a smart process in step with another system, matching items by a custom field.
//!
//! `b24gen pull` and `generate` give such a field a typed name. This example has no snapshot, so it uses `custom`.

use std::{collections::HashMap, error::Error};

use b24_api::crm::smartprocess::item;
use b24_sandbox::{CustomField, FieldType, Sandbox, SmartProcess, json};

const SHIPMENTS: i64 = 1040;
const WAYBILL: &str = "UF_CRM_WAYBILL";

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let portal = portal_with_one_shipment()?;
    let client = b24::Client::from_webhook(portal.webhook_url())?;
    let warehouse = [("WB-1", "Chairs, delivered"), ("WB-2", "Tables, on the way")];

    let known = item::List::new(SHIPMENTS)
        .select(|s| (s.id(), s.custom::<String>(WAYBILL)))
        .filter(|s| s.custom::<String>(WAYBILL).is_in(warehouse.map(|(waybill, _)| waybill)));
    let (mut rows, mut ids) = (client.stream(known), HashMap::new());
    while let Some(row) = rows.try_next().await? {
        ids.extend(row.custom().get::<String>(WAYBILL)?.zip(row.id));
    }

    let (mut batch, mut updates, mut additions) = (client.batch(), Vec::new(), Vec::new());
    for (waybill, title) in warehouse {
        if let Some(id) = ids.get(waybill) {
            updates.push(batch.add(item::Update::new(
                SHIPMENTS,
                id,
                item::UpdateFields::new().title(title),
            )));
        } else {
            let fields = item::AddFields::new().title(title).custom::<String>(WAYBILL, waybill);
            additions.push(batch.add(item::Add::new(SHIPMENTS, fields)));
        }
    }
    let mut results = batch.send().await;
    let updated =
        updates.into_iter().map(|update| results.take(update)).collect::<Result<Vec<_>, _>>()?;
    let added = additions
        .into_iter()
        .map(|addition| results.take(addition))
        .collect::<Result<Vec<_>, _>>()?;
    println!("updated {}, added {}", updated.len(), added.len());
    Ok(())
}

fn portal_with_one_shipment() -> Result<Sandbox, b24_sandbox::Error> {
    let portal = Sandbox::start();
    let shipments = portal.add_smart_process(SmartProcess::new(SHIPMENTS, "Shipments"))?;
    portal.add_custom_field(&shipments, CustomField::new(WAYBILL, FieldType::String))?;
    portal.insert(&shipments, json!({ "title": "Chairs, on the way", WAYBILL: "WB-1" }));
    Ok(portal)
}
