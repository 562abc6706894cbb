//! `event.*`. All of it needs an application, and the offline queue an administrator too.

use std::sync::LazyLock;

use serde_json::{Value, json};

use super::filter::Filter;
use super::list::{List, names};
use super::values::ValueFormat;
use super::{Method, errors};
use crate::crm::ItemType;
use crate::data::{Entity, Predicate, Row};
use crate::events::{BINDINGS, QUEUE};
use crate::refusal::Outcome;
use crate::state::{State, USER_ID};
use crate::{Call, Refusal, php};

static QUEUED: LazyLock<Entity> = LazyLock::new(|| {
    Entity::parse(&format!(
        r#"ID:id int +fs;
        TIMESTAMP_X:time time +fs;
        EVENT_NAME:name text +fs;
        EVENT_DATA:data any;
        EVENT_ADDITIONAL:additional any ={{"user_id":{USER_ID}}};
        MESSAGE_ID:messageId text +fs;
        PROCESS_ID:processId text +fs ="";
        ERROR:error int +fs =0;"#
    ))
});

pub(super) fn method(name: &str) -> Option<Method> {
    let offline = name
        .strip_prefix("event.offline.")
        .is_some_and(|action| ["get", "list", "clear", "error"].contains(&action));
    (offline || matches!(name, "events" | "event.bind" | "event.unbind" | "event.get"))
        .then_some(serve)
}

fn serve(state: &mut State, call: &Call) -> Outcome {
    if !call.caller.is_app {
        return Err(Refusal::new(
            403,
            "WRONG_AUTH_TYPE",
            "The method needs an application, not a webhook",
        ));
    }
    let offline = call.method.starts_with(QUEUE) || call.any_case("event_type") == "offline";
    if offline && !state.settings.administrator {
        return Err(errors::access_denied(403));
    }
    match call.method.rsplit('.').next().unwrap_or_default() {
        "events" => Ok(json!(known_events(state))),
        "bind" => bind(state, call, offline),
        "unbind" => {
            let before = state.store.table(BINDINGS).len();
            state.store.retain(BINDINGS, |binding| !is_binding_of(binding, call, offline));
            Ok(json!({"count": before - state.store.table(BINDINGS).len()}))
        }
        "get" if offline => take(state, call),
        "get" => Ok(state.store.rows(BINDINGS).map(show_binding).collect()),
        "list" => Ok(queue(state, call)?.page(state, call, |_, row| {
            ValueFormat::Plain.show_row(call, &QUEUED, row, |_| true).into()
        })),
        action => settle(state, call, action == "error"),
    }
}

fn known_events(state: &State) -> Vec<String> {
    let mut subjects = Vec::new();
    if state.settings.grants("task") {
        subjects.push(("TASK".to_owned(), String::new()));
    }
    if state.settings.grants("crm") {
        let named = ItemType::built_in().filter(|item_type| *item_type != ItemType::INVOICE);
        subjects
            .extend(named.map(|item_type| (format!("CRM{}", item_type.symbol()), String::new())));
        let suffixes = state
            .smart_processes()
            .chain([ItemType::INVOICE])
            .map(|item_type| format!("_{}", item_type.0));
        subjects.extend(
            suffixes.chain([String::new()]).map(|suffix| ("CRMDYNAMICITEM".to_owned(), suffix)),
        );
    }
    let changes = subjects.iter().flat_map(|(subject, suffix)| {
        ["ADD", "UPDATE", "DELETE"].map(|verb| format!("ON{subject}{verb}{suffix}"))
    });
    let others = [
        "ONAPPINSTALL",
        "ONAPPUPDATE",
        "ONAPPUNINSTALL",
        "ONOFFLINEEVENT",
        "ONCRMDEALMOVETOCATEGORY",
        "ONUSERADD",
    ];
    changes.chain(others.map(str::to_owned)).collect()
}

fn text(call: &Call, name: &str) -> String {
    php::to_text(call.any_case(name))
}

fn is_binding_of(binding: &Row, call: &Call, offline: bool) -> bool {
    let (key, value) = if offline {
        ("connector", call.caller.connector.clone())
    } else {
        ("handler", text(call, "handler"))
    };
    binding.text("event").eq_ignore_ascii_case(&text(call, "event"))
        && binding.flag("offline") == offline
        && binding.text(key) == value
}

fn bind(state: &mut State, call: &Call, offline: bool) -> Outcome {
    let (event, handler) = (text(call, "event").to_uppercase(), text(call, "handler"));
    if !known_events(state).contains(&event) {
        return Err(errors::refusal("ERROR_EVENT_NOT_FOUND", "Event not found"));
    }
    if !offline && !handler.starts_with("http://") && !handler.starts_with("https://") {
        return Err(errors::refusal("ERROR_ARGUMENT", "Wrong handler URL"));
    }
    if state.store.rows(BINDINGS).any(|binding| is_binding_of(binding, call, offline)) {
        return Err(errors::refusal(
            "ERROR_CORE",
            "Unable to set event handler: it is already bound",
        ));
    }
    let (connector, user) =
        (call.caller.connector.clone(), php::to_int(call.any_case("auth_type")).to_string());
    state.store.put(
        BINDINGS,
        json!({
            "event": event,
            "handler": handler,
            "offline": offline,
            "connector": connector,
            "user": user,
        }),
    );
    Ok(json!(true))
}

fn show_binding(binding: &Row) -> Value {
    let event = binding.text("event");
    match binding.flag("offline") {
        true => json!({"event": event, "connector_id": binding.text("connector"), "offline": 1}),
        false => {
            json!({
                "event": event,
                "handler": binding.text("handler"),
                "auth_type": binding.text("user"),
                "offline": 0,
            })
        }
    }
}

fn queue(state: &State, call: &Call) -> Outcome<List<'static>> {
    let oldest_first = json!({"TIMESTAMP_X": "ASC"});
    let order =
        Some(call.any_case("order")).filter(|order| order.is_object()).unwrap_or(&oldest_first);
    let reader = Filter {
        time_shift: state.settings.time_shift(),
        ..Filter::new(ValueFormat::Plain, &QUEUED)
    };
    let list = List::filtered(&reader, QUEUE, call.any_case("filter"), order)?;
    Ok(list.and(Predicate::stored("connector", call.caller.connector.clone())))
}

/// By default this deletes what it returns. With `clear: 0` it reserves the rows, for good, under a process id.
fn take(state: &mut State, call: &Call) -> Outcome {
    let number = |name, usual| {
        Some(call.any_case(name)).filter(|value| !value.is_null()).map_or(usual, php::to_int)
    };
    let (clear, limit) =
        (number("clear", 1) != 0, usize::try_from(number("limit", 50)).unwrap_or(0));
    let mut process = text(call, "process_id");
    let failed = number("error", 0) != 0;
    let is_due =
        |row: &&Row| row.text("processId") == process && (row.int("error") == Some(1)) == failed;
    let due = queue(state, call)?.rows(state, 0, usize::MAX).into_iter().filter(is_due);
    let rows: Vec<_> =
        due.take(if process.is_empty() { limit } else { usize::MAX }).cloned().collect();
    if process.is_empty() && !clear && !rows.is_empty() {
        process = state.random_hex();
    }
    for row in &rows {
        if clear {
            state.store.remove(QUEUE, row.id());
        } else {
            state.amend(QUEUE, row.id(), json!({"processId": process}).into());
        }
    }
    let show = |row| {
        ValueFormat::Plain.show_row(call, &QUEUED, row, |field| {
            !matches!(field.key.as_str(), "processId" | "error")
        })
    };
    Ok(json!({
        "process_id": (!clear && !process.is_empty()).then_some(process),
        "events": rows.iter().map(show).collect::<Value>(),
    }))
}

/// Acknowledges reserved rows, or releases them as failed. To `clear`, an empty list means the whole reservation.
fn settle(state: &mut State, call: &Call, failed: bool) -> Outcome {
    let process = text(call, "process_id");
    if process.is_empty() {
        return Err(errors::refusal("ERROR_ARGUMENT", "Argument 'PROCESS_ID' is null or empty"));
    }
    let (ids, messages) = (names(call.any_case("id")), names(call.any_case("message_id")));
    let everything = !failed && ids.is_empty() && messages.is_empty();
    state.store.retain(QUEUE, |row| {
        let is_named = ids.contains(&row.id().to_string())
            || messages.iter().any(|id| id == row.text("messageId"));
        let is_meant = row.text("processId") == process
            && row.text("connector") == call.caller.connector
            && (everything || is_named);
        // A row that has failed before is not touched, and so stays reserved.
        if is_meant && failed && row.int("error") != Some(1) {
            row.merge(json!({"processId": "", "error": 1}).into());
        }
        failed || !is_meant
    });
    Ok(json!(true))
}
