//! `tasks.task.*`: upper-case names in, camelCase out.

use std::sync::{Arc, LazyLock};

use serde_json::{Map, Value, json};

use super::filter::Filter;
use super::list::{List, names};
use super::values::ValueFormat;
use super::{Method, drive, errors};
use crate::crm::camel_case;
use crate::data::{Entity, Field, Kind, Predicate, Row, Test};
use crate::refusal::Outcome;
use crate::state::State;
use crate::{Call, php};

const TABLE: &str = "tasks.task";

pub(super) static FIELDS: LazyLock<Arc<Entity>> = LazyLock::new(|| {
    let status =
        "coded/pending:2,in_progress:3,supposedly_completed:4,completed:5,deferred:6,declined:7";
    let unit = "coded/seconds:secs,minutes:mins,hours:hours,days:days,weeks:weeks,months:monts,years:years";
    Arc::new(Entity::parse(&format!(
        r#"ID:id int +fs;
        PARENT_ID:parentId int +wf;
        TITLE:title text +wnfs;
        DESCRIPTION:description text +w ="";
        MARK:mark coded/positive:P,negative:N,none: +wfs =none;
        PRIORITY:priority coded/low:0,average:1,high:2 +wfs =average;
        STATUS:status {status} +wfs =pending;
        REAL_STATUS:status {status} +fsi =pending;
        MULTITASK:isMultitask bool +w;
        REPLICATE:replicate bool +w;
        GROUP_ID:groupId int +wfs;
        STAGE_ID:stageId int +wf;
        FLOW_ID:flowId int +w;
        CHAT_ID:chatId int;
        SPRINT_ID:sprintId int +wf;
        BACKLOG_ID:backlogId int +wf;
        CREATED_BY:creatorId int +wfs =1;
        CREATED_DATE:created time +wfs =long-ago;
        RESPONSIBLE_ID:responsibleId int +wnfs =1;
        CHANGED_BY:changedById int +w =1;
        CHANGED_DATE:changed time +wfs =long-ago;
        STATUS_CHANGED_BY:statusChangedById int +wf;
        STATUS_CHANGED_DATE:statusChanged time +w;
        CLOSED_BY:closedById int +w;
        CLOSED_DATE:closed time +wfs;
        ACTIVITY_DATE:activity time +fs =long-ago;
        DATE_START:started time +wfs;
        DEADLINE:deadline time +wfs;
        START_DATE_PLAN:startPlan time +wfs;
        END_DATE_PLAN:endPlan time +wfs;
        GUID:guid text +w;
        XML_ID:xmlId text +wf;
        SITE_ID:siteId text +wf =s1;
        ALLOW_CHANGE_DEADLINE:allowsChangeDeadline bool +wfs;
        ALLOW_TIME_TRACKING:allowsTimeTracking bool +wfs;
        TASK_CONTROL:needsControl bool +w;
        ADD_IN_REPORT:addInReport bool +wf;
        MATCH_WORK_TIME:matchesWorkTime bool +wfs;
        FORKED_BY_TEMPLATE_ID:forkedByTemplateId int +w;
        FORUM_TOPIC_ID:forumTopicId int +wf;
        TIME_ESTIMATE:estimatedTime int +ws =0;
        DURATION_PLAN:plannedDuration int +w =0;
        DURATION_FACT:actualDuration int =0;
        DURATION_TYPE:durationType {unit} +w =days;
        EXCHANGE_ID:exchangeId text;
        EXCHANGE_MODIFIED:exchangeModified text;
        OUTLOOK_VERSION:outlookVersion int =1;
        ACCOMPLICES:accomplices int[] +w;
        ACCOMPLICE:accomplices int[] +fi;
        AUDITORS:auditors int[] +w;
        AUDITOR:auditors int[] +fi;
        UF_CRM_TASK:crmItemIds text[] +wf;
        UF_TASK_WEBDAV_FILES:fileIds any[];
        LINK:link text +i =/company/personal/user/1/tasks/task/view/{{id}}/;"#
    )))
});

pub(super) fn method(name: &str) -> Option<Method> {
    Some(match name.strip_prefix("tasks.task.")? {
        "add" => add,
        "get" => get,
        "list" => list,
        "update" => |state, call| change(state, call, call.required("fields")?),
        "delete" => delete,
        "getfields" => |_, _| Ok(json!({"fields": descriptions()})),
        "files.attach" => attach,
        "start" => |state, call| change(state, call, &json!({"STATUS": 3})),
        "pause" | "renew" => |state, call| change(state, call, &json!({"STATUS": 2})),
        "complete" | "approve" => |state, call| change(state, call, &json!({"STATUS": 5})),
        "defer" => |state, call| change(state, call, &json!({"STATUS": 6})),
        "delegate" => {
            |state, call| change(state, call, &json!({"RESPONSIBLE_ID": call.required("userId")?}))
        }
        _ => return None,
    })
}

fn add(state: &mut State, call: &Call) -> Outcome {
    let fields = call.required("fields")?;
    let changes = ValueFormat::Task.changes(&mut state.store, &FIELDS, fields, &Row::default());
    let is_missing = |field: &&Arc<Field>| {
        field.needed && changes.get(&field.key).is_none_or(crate::data::is_blank)
    };
    if let Some(field) = FIELDS.fields().find(is_missing) {
        return Err(errors::refusal("ERROR_CORE", format_args!("{} is not specified", field.name)));
    }
    let id = state.create(TABLE, changes);
    Ok(written(state, call, id, fields))
}

/// A task that does not exist is not an error: the result is empty.
fn get(state: &mut State, call: &Call) -> Outcome {
    let task = state.store.get(TABLE, php::to_int(call.required("taskId")?));
    Ok(task.map_or(
        json!([]),
        |task| json!({"task": TaskSelection::for_call(state, call).show(state, call, task)}),
    ))
}

fn list(state: &mut State, call: &Call) -> Outcome {
    let shape = TaskSelection::for_call(state, call);
    let reader =
        Filter { overdue: Some(shape.overdue.clone()), ..Filter::new(ValueFormat::Task, &FIELDS) };
    let list = List::filtered(&reader, TABLE, &call.params["filter"], &call.params["order"])?
        .under("tasks");
    Ok(list.page(state, call, |state, task| shape.show(state, call, task)))
}

fn existing(state: &State, call: &Call) -> Outcome<Row> {
    let task = state.store.get(TABLE, php::to_int(call.required("taskId")?));
    task.cloned()
        .ok_or_else(|| errors::refusal("1048582", "The action is not allowed for this task"))
}

fn change(state: &mut State, call: &Call, fields: &Value) -> Outcome {
    let before = existing(state, call)?;
    let mut changes = ValueFormat::Task.changes(&mut state.store, &FIELDS, fields, &before);
    if let Some(duration) = changes.int("plannedDuration") {
        let unit = seconds_in_unit(if changes.has("durationType") { &changes } else { &before });
        changes.set("plannedDuration", duration.saturating_mul(unit));
    }
    state.update(TABLE, before.id(), changes);
    Ok(written(state, call, before.id(), fields))
}

/// A planned duration is stored in seconds. An update and a reply count it in days or hours, if that is the task's unit.
fn seconds_in_unit(task: &Row) -> i64 {
    match task.text("durationType") {
        "" | "days" => 24 * 60 * 60,
        "hours" => 60 * 60,
        _ => 1,
    }
}

fn written(state: &mut State, call: &Call, id: i64, fields: &Value) -> Value {
    let files = names(&fields["UF_TASK_WEBDAV_FILES"]);
    attach_files(
        state,
        id,
        &files.iter().filter_map(|file| file.strip_prefix('n')?.parse().ok()).collect::<Vec<_>>(),
    );
    json!({"task": state.store.get(TABLE, id).map(|task| TaskSelection::for_call(state, call).show(state, call, task))})
}

fn delete(state: &mut State, call: &Call) -> Outcome {
    state.delete(TABLE, existing(state, call)?.id());
    Ok(json!({"task": true}))
}

fn attach(state: &mut State, call: &Call) -> Outcome {
    let (task, file) = (existing(state, call)?.id(), php::to_int(call.required("fileId")?));
    match attach_files(state, task, &[file]) {
        true => Ok(json!({"attachmentId": file})),
        false => Err(errors::refusal("ERROR_CORE", "Could not find the file")),
    }
}

/// Attaches the Drive files to a task if they all exist.
pub(crate) fn attach_files(state: &mut State, task: i64, files: &[i64]) -> bool {
    if files.is_empty() || !files.iter().all(|file| drive::file(state, *file).is_some()) {
        return files.is_empty();
    }
    let mut attached =
        state.store.get(TABLE, task).map_or(&[][..], |task| task.list("fileIds")).to_vec();
    attached.retain(|old| !files.iter().any(|file| old == file));
    attached.extend(files.iter().map(|file| json!(file)));
    state.amend(TABLE, task, json!({"fileIds": attached}).into())
}

/// What the tasks of one reply show.
struct TaskSelection {
    fields: Vec<(String, Arc<Field>)>,
    overdue: Predicate,
}

impl TaskSelection {
    /// Without `select` a task has everything but its custom fields. `id` is always there.
    fn for_call(state: &State, call: &Call) -> Self {
        let select = names(&call.params["select"]);
        let has = |name: &str| select.iter().any(|selected| selected == name);
        let wanted = |field: &&Arc<Field>| match field.name.as_str() {
            _ if field.input_only => false,
            name if name == "ID" || has(name) => true,
            name if name.starts_with("UF_") => has("UF_*"),
            _ => select.is_empty() || has("*"),
        };
        let fields = FIELDS
            .fields()
            .filter(wanted)
            .map(|field| (camel_case(&field.name), field.clone()))
            .collect();
        let test = |entry, test| Predicate::Field(Arc::new(Field::parse(entry)), test);
        let overdue = Predicate::All(vec![
            test("deadline time", Test::Blank).negated_if(true),
            test("deadline time", Test::comparing("<", state.clock.now_text().into())),
            test("status text =pending", Test::In(vec![json!("pending"), json!("in_progress")])),
        ]);
        Self { fields, overdue }
    }

    fn show(&self, state: &State, call: &Call, task: &Row) -> Value {
        let mut shown = Map::new();
        for (name, field) in &self.fields {
            let mut stored = field.read(task).into_owned();
            if let (Some(seconds), "durationPlan") = (stored.as_i64(), name.as_str()) {
                let unit = seconds_in_unit(task);
                stored = (seconds.saturating_add(unit / 2) / unit).into();
            }
            let value = ValueFormat::Task.show(call, field, &stored);
            let companion = match name.as_str() {
                "status" if self.overdue.matches(&state.store, task) => {
                    Some(("subStatus", json!("-1")))
                }
                "status" => Some(("subStatus", value.clone())),
                "createdBy" => Some(("creator", person(state, &value))),
                "responsibleId" => Some(("responsible", person(state, &value))),
                "accomplices" => Some(("accomplicesData", people(state, &value))),
                "auditors" => Some(("auditorsData", people(state, &value))),
                "groupId" => Some(("group", group(state, &value))),
                _ => None,
            };
            shown.insert(name.clone(), value);
            shown.extend(companion.map(|(name, value)| (name.to_owned(), value)));
        }
        shown.into()
    }
}

fn person(state: &State, id: &Value) -> Value {
    state.store.get("user", php::to_int(id)).map_or(Value::Null, |user| {
        let link = format!("/company/personal/user/{}/", user.id());
        json!({
            "id": id,
            "name": user.text("name"),
            "link": link,
            "icon": "",
            "workPosition": user.get("workPosition"),
        })
    })
}

fn people(state: &State, ids: &Value) -> Value {
    php::values(ids)
        .into_iter()
        .map(|id| (php::to_text(id), person(state, id)))
        .filter(|(_, user)| !user.is_null())
        .collect()
}

fn group(state: &State, id: &Value) -> Value {
    state
        .store
        .get("tasks.group", php::to_int(id))
        .map_or(json!([]), |group| json!({"id": id, "name": group.text("name")}))
}

fn descriptions() -> Value {
    let describe = |field: &Arc<Field>| {
        let mut description = match &field.kind {
            _ if field.multiple => json!({"type": "array"}),
            Kind::Coded(pairs) => {
                let values = pairs
                    .iter()
                    .filter(|(_, code)| !code.is_empty())
                    .map(|(name, code)| (code.clone(), json!(name)));
                json!({"type": "enum", "values": values.collect::<Value>()})
            }
            Kind::Bool => json!({"type": "enum", "values": {"Y": "Yes", "N": "No"}}),
            Kind::Int => json!({"type": "integer"}),
            Kind::DateTime => json!({"type": "datetime"}),
            _ => json!({"type": "string"}),
        };
        description["title"] = json!(field.key);
        if field.needed {
            description["required"] = json!(true);
        }
        (field.name.clone(), description)
    };
    FIELDS.fields().filter(|field| !field.input_only).map(describe).collect()
}
