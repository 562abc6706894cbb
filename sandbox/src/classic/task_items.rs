//! Comments and time entries of tasks. These old methods ignore the names of parameters and read them by position.

use std::sync::{Arc, LazyLock};

use serde_json::{Value, json};

use super::list::List;
use super::values::ValueFormat;
use super::{Method, errors};
use crate::data::{Entity, Predicate, Row};
use crate::refusal::Outcome;
use crate::state::{State, USER_ID};
use crate::{Call, Refusal, php};

const COMMENTS: &str = "task.commentitem";
const TIME_ENTRIES: &str = "task.elapseditem";

pub(super) fn entity_of(table: &str) -> Option<Arc<Entity>> {
    static COMMENT: LazyLock<Arc<Entity>> = LazyLock::new(|| {
        Arc::new(Entity::parse(
            "ID:id int +fs;
            AUTHOR_ID:authorId int +afs =1;
            POST_DATE:created time +afs =long-ago;
            POST_MESSAGE:text text +wn;
            POST_MESSAGE_HTML:html text;",
        ))
    });
    static TIME_ENTRY: LazyLock<Arc<Entity>> = LazyLock::new(|| {
        Arc::new(Entity::parse(
            r#"ID:id int +fs;
            TASK_ID:taskId int +f;
            USER_ID:userId int +afs =1;
            COMMENT_TEXT:text text +w ="";
            SECONDS:seconds int +wns =0;
            SOURCE:source int =2;
            CREATED_DATE:created time +wfs =long-ago;"#,
        ))
    });
    match table {
        COMMENTS => Some(COMMENT.clone()),
        TIME_ENTRIES => Some(TIME_ENTRY.clone()),
        _ => None,
    }
}

pub(super) fn method(name: &str) -> Option<Method> {
    match name.rsplit_once('.')? {
        (COMMENTS | TIME_ENTRIES, "add" | "get" | "getlist" | "update" | "delete") => Some(serve),
        _ => None,
    }
}

fn serve(state: &mut State, call: &Call) -> Outcome {
    let (table, action) = call.method.rsplit_once('.').unwrap_or_default();
    let entity = entity_of(table).unwrap_or_default();
    let params = call.params.as_object().into_iter().flatten();
    let mut arguments: Vec<_> =
        params.filter(|(name, _)| *name != "start").map(|(_, value)| value).collect();
    // Time entries can be listed across tasks, by leaving the first argument out.
    let task = match arguments.first() {
        first
            if table == TIME_ENTRIES
                && action == "getlist"
                && first.is_none_or(|first| php::is_array(first)) =>
        {
            None
        }
        // It also takes the number 0 for that, though not the text.
        Some(first) if table == TIME_ENTRIES && action == "getlist" && **first == 0 => {
            arguments.remove(0);
            None
        }
        Some(first) if php::to_text(first).parse::<u64>().is_ok() => {
            Some(php::to_int(arguments.remove(0)))
        }
        _ => return Err(wrong_argument(0, "an integer")),
    };
    if task.is_some_and(|task| state.store.get("tasks.task", task).is_none()) {
        return Err(not_accessible());
    }
    let argument = |position: usize| arguments.get(position).copied().unwrap_or(&Value::Null);
    let array = |position| match argument(position) {
        value if value.is_null() || php::is_array(value) => Ok(value),
        _ => Err(wrong_argument(position + 1, "an array")),
    };
    if action == "getlist" {
        let list = List::new(ValueFormat::Plain, table, &entity, array(1)?, array(0)?)?;
        let list =
            list.and(task.map_or(Predicate::EVERYTHING, |task| Predicate::stored("taskId", task)));
        return Ok(page(state, call, &list, &entity, &array(3)?["NAV_PARAMS"]));
    }
    if action == "add" {
        let mut row =
            ValueFormat::Plain.changes(&mut state.store, &entity, array(0)?, &Row::default());
        if entity.fields().any(|field| field.needed && !row.has(&field.key)) {
            return Err(wrong_argument(1, "an array with the required fields"));
        }
        row.set("taskId", task);
        return Ok(state.create(table, row).into());
    }
    let row =
        state.store.get(table, php::to_int(argument(0))).filter(|row| row.int("taskId") == task);
    let row = row.cloned().ok_or_else(not_accessible)?;
    match action {
        "get" => return Ok(show(state, call, &entity, &row)),
        "delete" => state.delete(table, row.id()),
        _ => {
            let changes = ValueFormat::Plain.changes(&mut state.store, &entity, array(1)?, &row);
            state.update(table, row.id(), changes);
        }
    }
    Ok(if table == COMMENTS { json!(true) } else { Value::Null })
}

/// Comments come all at once; time entries by page number, fifty at most.
fn page(state: &mut State, call: &Call, list: &List, entity: &Entity, navigation: &Value) -> Value {
    let paged = call.method.starts_with(TIME_ENTRIES);
    state.log.counts.counting_queries += u64::from(paged);
    let rows = list.rows(state, 0, usize::MAX);
    let shown =
        |rows: &[&Row]| rows.iter().map(|row| show(state, call, entity, row)).collect::<Value>();
    if !paged {
        return shown(&rows);
    }
    let number = |key: &str, usual| {
        usize::try_from(php::to_int(&navigation[key])).ok().filter(|n| *n > 0).unwrap_or(usual)
    };
    let pages: Vec<_> = rows.chunks(number("nPageSize", 50).min(50)).collect();
    let mut result =
        php::entries(shown(pages.get(number("iNumPage", 1) - 1).copied().unwrap_or_default()));
    result.insert("total".to_owned(), rows.len().into());
    result.into()
}

fn show(state: &State, call: &Call, entity: &Entity, row: &Row) -> Value {
    let mut shown = Value::from(ValueFormat::Plain.show_row(call, entity, row, |_| true));
    if call.method.starts_with(COMMENTS) {
        let author = state.store.get("user", row.int("authorId").unwrap_or(USER_ID));
        shown["AUTHOR_NAME"] = json!(author.map(|author| author.text("name")));
    } else {
        shown["MINUTES"] = json!((row.int("seconds").unwrap_or_default() / 60).to_string());
    }
    shown
}

fn wrong_argument(position: usize, expected: &str) -> Refusal {
    errors::refusal(
        "ERROR_CORE",
        format_args!("Param #{position} is expected to be {expected}; 256/TE/WRONG_ARGUMENTS"),
    )
}

fn not_accessible() -> Refusal {
    errors::refusal(
        "ERROR_CORE",
        "The record is not found or not accessible; 512/TE/ITEM_NOT_FOUND_OR_NOT_ACCESSIBLE",
    )
}
