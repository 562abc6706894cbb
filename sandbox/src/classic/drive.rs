//! A minimal Drive: storages, folders, uploads in base64, and download links.

use std::sync::LazyLock;

use serde_json::{Value, json};

use super::list::List;
use super::values::{ValueFormat, read_upload};
use super::{Method, errors};
use crate::data::{Entity, Predicate, Row};
use crate::net::{self, Response};
use crate::refusal::Outcome;
use crate::state::State;
use crate::{Call, Refusal, php};

const STORAGES: &str = "disk.storage";
const OBJECTS: &str = "disk.object";

static STORAGE: LazyLock<Entity> = LazyLock::new(|| {
    Entity::parse(
        "ID:id int +fs;
        NAME:name text +fs;
        CODE:code text +f;
        MODULE_ID:module text =disk;
        ENTITY_TYPE:ownerType text +f;
        ENTITY_ID:ownerId int +f;
        ROOT_OBJECT_ID:rootId int;",
    )
});

static OBJECT: LazyLock<Entity> = LazyLock::new(|| {
    Entity::parse(
        "ID:id int +fs;
        NAME:name text +fs;
        CODE:code text +f;
        STORAGE_ID:storageId int +f;
        TYPE:type text +f;
        PARENT_ID:parentId int +f;
        DELETED_TYPE:deletedType int =0;
        FILE_ID:fileId int;
        SIZE:size int;
        CREATE_TIME:created time +fs =long-ago;
        UPDATE_TIME:created time +fs =long-ago;
        CREATED_BY:createdBy int =1;",
    )
});

pub(super) fn method(name: &str) -> Option<Method> {
    Some(match name.strip_prefix("disk.")? {
        "storage.getlist" => |state, call| {
            let list = List::new(
                ValueFormat::Plain,
                STORAGES,
                &STORAGE,
                call.any_case("filter"),
                call.any_case("order"),
            )?;
            Ok(list.page(state, call, |_, storage| {
                ValueFormat::Plain.show_row(call, &STORAGE, storage, |_| true).into()
            }))
        },
        "storage.get" => |state, call| {
            Ok(ValueFormat::Plain.show_row(call, &STORAGE, storage(state, call)?, |_| true).into())
        },
        "storage.getchildren" | "folder.getchildren" => |state, call| {
            let inside = Predicate::stored("parentId", folder(state, call)?.id());
            let list = List::new(
                ValueFormat::Plain,
                OBJECTS,
                &OBJECT,
                call.any_case("filter"),
                call.any_case("order"),
            )?;
            Ok(list.and(inside).page(state, call, |_, object| show(call, object)))
        },
        "storage.addfolder" | "folder.addsubfolder" => {
            |state, call| add(state, call, json!({"type": "folder"}).into(), "")
        }
        "storage.uploadfile" | "folder.uploadfile" => upload,
        "folder.get" => |state, call| Ok(show(call, folder(state, call)?)),
        "file.get" => |state, call| Ok(show(call, file(state, id(call)).ok_or_else(not_found)?)),
        "file.delete" => |state, call| {
            state.delete(OBJECTS, file(state, id(call)).ok_or_else(not_found)?.id());
            Ok(json!(true))
        },
        _ => return None,
    })
}

fn id(call: &Call) -> i64 {
    php::to_int(call.any_case("id"))
}

fn not_found() -> Refusal {
    errors::refusal("ERROR_NOT_FOUND", "Could not find entity with this id")
}

pub(super) fn file(state: &State, id: i64) -> Option<&Row> {
    state.store.get(OBJECTS, id).filter(|object| object.text("type") == "file")
}

fn storage<'s>(state: &'s State, call: &Call) -> Outcome<&'s Row> {
    state.store.get(STORAGES, id(call)).ok_or_else(not_found)
}

/// The folder that `id` names, or the root of the storage that it names.
fn folder<'s>(state: &'s State, call: &Call) -> Outcome<&'s Row> {
    let id = if call.method.starts_with(STORAGES) {
        storage(state, call)?.int("rootId").unwrap_or_default()
    } else {
        id(call)
    };
    state
        .store
        .get(OBJECTS, id)
        .filter(|object| object.text("type") == "folder")
        .ok_or_else(not_found)
}

fn upload(state: &mut State, call: &Call) -> Outcome {
    let pair = match call.any_case("fileContent") {
        Value::Null => return Err(Refusal::not_simulated("an upload without `fileContent`")),
        Value::String(content) => json!(["", content]),
        pair => pair.clone(),
    };
    let (name, content) = read_upload(&pair)
        .ok_or_else(|| errors::refusal("DISK_BASE_SERVICE_22003", "Could not save file"))?;
    let row =
        json!({"type": "file", "size": content.len(), "fileId": state.store.add_file(content)});
    add(state, call, row.into(), name)
}

fn add(state: &mut State, call: &Call, mut row: Row, usual_name: &str) -> Outcome {
    let parent = folder(state, call)?;
    let wanted = call.any_case("data")["NAME"].as_str().unwrap_or(usual_name);
    let is_taken = |name: &str| {
        state
            .store
            .rows(OBJECTS)
            .any(|other| other.int("parentId") == Some(parent.id()) && other.text("name") == name)
    };
    if wanted.is_empty() {
        return Err(errors::refusal("DISK_BASE_SERVICE_22001", "Error: required parameter NAME"));
    }
    if is_taken(wanted) && !php::is_truthy(call.any_case("generateUniqueName")) {
        return Err(errors::refusal("DISK_OBJ_22000", "A file with this name already exists"));
    }
    let (stem, extension) = wanted.split_at(wanted.rfind('.').unwrap_or(wanted.len()));
    let mut names = [wanted.to_owned()]
        .into_iter()
        .chain((1u32..).map(|copy| format!("{stem} ({copy}){extension}")));
    row.set("name", names.find(|name| !is_taken(name)));
    row.merge(
        json!({
            "parentId": parent.id(),
            "storageId": parent.int("storageId"),
            "created": state.clock.now_text(),
        })
        .into(),
    );
    let id = state.create(OBJECTS, row);
    let mut shown = json!(state.store.get(OBJECTS, id).map(|object| show(call, object)));
    // A new object has not been through the database, which is what turns numbers into strings.
    for key in ["ID", "DELETED_TYPE", "FILE_ID"] {
        shown[key] = json!(shown[key].as_str().and_then(|number| number.parse::<i64>().ok()));
    }
    Ok(shown)
}

fn show(call: &Call, object: &Row) -> Value {
    let mut shown = Value::from(ValueFormat::Plain.show_row(call, &OBJECT, object, |_| true));
    if let Some(content) = object.get("fileId") {
        shown["DOWNLOAD_URL"] = call.download_url(content).into();
    }
    shown
}

/// Without a `User-Agent`, a portal's front end answers with a 404 page.
pub(super) fn download(state: &State, call: &Call) -> Outcome<Response> {
    let id =
        call.params["token"].as_str().and_then(|token| token.strip_prefix("file|")?.parse().ok());
    let content =
        id.and_then(|id| state.store.file(id)).ok_or_else(|| errors::access_denied(403))?;
    Ok(match call.request.header("user-agent") {
        Some(_) => net::reply(200, "application/octet-stream", content.clone()),
        None => net::html(404),
    })
}
