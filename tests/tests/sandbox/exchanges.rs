//! The vendor's documented requests are replayed, and each reply must have the documented shape.

use std::path::{Path, PathBuf};

use b24_sandbox::{Builder, Sandbox, SmartProcess, http, json};
use serde_json::Value;

fn shared(folder: &str, file: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared").join(folder).join(file)
}

async fn post(portal: &Sandbox, root: &str, method: &str, params: &Value) -> Value {
    let bearer = format!("Bearer {}", portal.issue_tokens()["access_token"].as_str().unwrap());
    let request = http::Request::post(format!("{root}{method}")).header("authorization", bearer);
    let request =
        request.header("content-type", "application/json").body(params.to_string().into());
    serde_json::from_slice(portal.handle(request.unwrap()).await.unwrap().body()).unwrap()
}

/// Documented requests that the sandbox answers otherwise, and why.
const EXPECTED: [&str; 8] = [
    // These name a portal's own stages, or the id of its own smart process.
    "crm.item.add",
    "crm.item.update",
    "crm.type.get",
    // The examples' base64 is abridged.
    "disk.folder.uploadFile",
    "disk.storage.uploadFile",
    // The example repeats the reply of `getlist`.
    "task.elapseditem.get",
    // The example lists names where other enumerations map codes to labels.
    "tasks.task.getFields/fields/DURATION_TYPE/values",
    // The example's totals are for other commands than its request has.
    "batch/result_total",
];

fn numbers(value: &Value) -> Vec<i64> {
    match value {
        Value::Array(items) => items.iter().flat_map(numbers).collect(),
        Value::Object(map) => map.values().flat_map(numbers).collect(),
        scalar => scalar.as_i64().or_else(|| scalar.as_str()?.parse().ok()).into_iter().collect(),
    }
}

/// Makes a record of every number in the request, wherever it might be looked for.
fn populate(portal: &Sandbox, method: &str, request: &Value) {
    let prefix = method.rsplit_once('.').map_or(method, |(prefix, _)| prefix);
    let mut entities =
        vec!["user", "tasks.task", "disk.storage", "disk.object", "crm.smartprocess1038", prefix];
    entities.extend(["crm.deal", "crm.lead", "crm.contact", "crm.quote"]);
    entities.push(if prefix.starts_with("crm.mycompany") {
        "crm.mycompany"
    } else {
        "crm.company"
    });
    let smart = request["entityTypeId"].as_i64().filter(|id| *id >= 128 && *id != 1038);
    let smart =
        smart.map(|id| portal.add_smart_process(SmartProcess::new(id, "Documented")).unwrap());
    entities.extend(smart.as_deref());

    let ids = numbers(request);
    let kind = if prefix == "disk.folder" { "folder" } else { "file" };
    for (&id, entity) in ids.iter().flat_map(|id| entities.iter().map(move |entity| (id, entity))) {
        if portal.row(entity, id).is_none() {
            portal.insert(
                entity,
                json!({"id": id, "callId": id, "taskId": ids[0], "rootId": 1, "type": kind}),
            );
        }
    }
}

/// Where the two differ in kind. Empty values say nothing, and below the envelope either may have more keys.
fn differences(path: &str, ours: &Value, theirs: &Value, found: &mut Vec<String>) {
    let is_empty = |value: &Value| [json!(null), json!([]), json!({}), json!("")].contains(value);
    match (ours, theirs) {
        _ if is_empty(ours) || is_empty(theirs) => {}
        (Value::Array(ours), Value::Array(theirs)) => {
            differences(path, &ours[0], &theirs[0], found)
        }
        (Value::Object(ours), Value::Object(theirs)) => {
            let common: Vec<_> = theirs.keys().filter(|key| ours.contains_key(*key)).collect();
            found.extend(common.is_empty().then(|| path.to_owned()));
            common.into_iter().for_each(|key| {
                differences(&format!("{path}/{key}"), &ours[key], &theirs[key], found)
            });
        }
        _ if std::mem::discriminant(ours) != std::mem::discriminant(theirs) => {
            found.push(path.to_owned())
        }
        _ => {}
    }
}

/// Returns how many replies were compared. Refused methods and the paths of differences go to `found`.
async fn replay(builder: &Builder, file: &str, root: &str, found: &mut Vec<String>) -> usize {
    let mut compared = 0;
    for line in std::fs::read_to_string(shared("exchanges", file)).unwrap().lines() {
        let exchange: Value = serde_json::from_str(line).unwrap();
        let (method, documented) =
            (exchange["method"].as_str().unwrap(), &exchange["response"]["result"]);
        let Some(request) = [&exchange["request"], &exchange["oauth_request"]]
            .into_iter()
            .find(|body| !body.is_null())
        else {
            continue;
        };
        let portal = builder.clone().build().unwrap();
        populate(&portal, method, request);
        let reply = post(&portal, root, method, request).await;
        let code = reply["error"]["code"].as_str().or(reply["error"].as_str());
        match code {
            Some("SANDBOX_NOT_SIMULATED" | "ERROR_METHOD_NOT_FOUND" | "22002") => {}
            Some(code) if code.ends_with("_METHODNOTFOUNDEXCEPTION") => {}
            Some(_) => found.push(method.to_owned()),
            None => {
                compared += 1;
                differences(method, &reply["result"], documented, found);
            }
        }
    }
    compared
}

#[tokio::test]
async fn documented_exchanges_keep_their_shape() {
    let specs = Sandbox::builder().demo_data();
    let (mut compared, mut found) = (0, Vec::new());
    for (file, root) in
        [("v3.jsonl", "/rest/api/"), ("v3-crm.jsonl", "/rest/api/"), ("v2.jsonl", "/rest/")]
    {
        compared += replay(&specs, file, root, &mut found).await;
    }
    println!("{compared} replies compared");
    assert_eq!(found, EXPECTED);
    assert!(compared >= 170, "only {compared} replies were compared");
}

#[tokio::test]
async fn a_real_document_is_served_unchanged_and_drives_the_portal() {
    for file in ["cloud-2026.json", "cloud-ru-2026.json"] {
        let content = std::fs::read(shared("portal-specs", file)).unwrap();
        let portal = Sandbox::builder().document(content.clone()).demo_data().build().unwrap();
        let url = portal.webhook_url().replace("/rest/", "/rest/api/") + "documentation";
        let served =
            portal.handle(http::Request::get(url).body(Default::default()).unwrap()).await.unwrap();
        assert!(*served.body() == content, "{file}");

        let params = json!({"id": 2, "select": ["status", "responsible.name", "parent.title"]});
        let task = post(&portal, "/rest/api/", "tasks.task.get", &params).await;
        let parent = json!({"title": "Prepare the quarterly report"});
        let expected = json!({
            "id": 2,
            "status": "completed",
            "responsible": {"name": "Boris Volkov"},
            "parent": parent,
        });
        assert_eq!(task["result"]["item"], expected, "{file}: {task}");
        let fields = json!({"fields": {"title": "New", "creatorId": 1, "responsibleId": 1}});
        let added = post(&portal, "/rest/api/", "tasks.task.add", &fields).await;
        assert_eq!(added["result"]["item"]["id"], 6, "{file}: {added}");
        let deals = post(&portal, "/rest/", "crm.deal.list", &json!({})).await;
        assert_eq!(deals["total"], 4, "{file}");
    }
}

#[tokio::test]
async fn lead_fields_are_described_as_a_real_portal_describes_them() {
    let recorded = std::fs::read(shared("exchanges/recorded", "crm-lead-fields.json")).unwrap();
    let recorded: Value = serde_json::from_slice(&recorded).unwrap();
    let ours =
        post(&Sandbox::builder().build().unwrap(), "/rest/", "crm.lead.fields", &json!({})).await;
    let essence = |field: &Value| {
        ["type", "isReadOnly", "isMultiple", "statusType"].map(|key| field[key].clone())
    };
    let system = recorded["body"]["result"]
        .as_object()
        .unwrap()
        .iter()
        .filter(|(name, _)| !name.starts_with("UF_"));
    let differing = system.filter(|(name, field)| essence(field) != essence(&ours["result"][name]));
    // The sandbox has no `LINK` multifield, which 3.0 lacks too.
    assert_eq!(differing.map(|(name, _)| name).collect::<Vec<_>>(), ["LINK"]);
}
