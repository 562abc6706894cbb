//! Users and departments. Both are sorted by two scalars, and take conditions at the top level.

use std::sync::{Arc, LazyLock};

use serde_json::{Map, Value, json};

use super::Method;
use super::list::{List, names};
use super::values::ValueFormat;
use crate::data::{Entity, Row};
use crate::refusal::Outcome;
use crate::state::{State, USER_ID};
use crate::{Call, php};

pub(super) static USER: LazyLock<Arc<Entity>> = LazyLock::new(|| {
    Arc::new(Entity::parse(
        "ID:id int +fs;
        XML_ID:xmlId text +fs;
        ACTIVE:active bool +fs =true;
        NAME:firstName text +fs;
        LAST_NAME:lastName text +fs;
        SECOND_NAME:secondName text +fs;
        EMAIL:email text +fs;
        DATE_REGISTER:registered time +fs =long-ago;
        LAST_LOGIN:lastLogin time +fs;
        IS_ONLINE:isOnline bool +f;
        PERSONAL_GENDER:gender text +fs;
        PERSONAL_BIRTHDAY:birthday date +fs;
        PERSONAL_PHOTO:personalPhoto text;
        PERSONAL_MOBILE:personalMobile text +fs;
        PERSONAL_CITY:personalCity text +fs;
        WORK_PHONE:workPhone text +fs;
        WORK_POSITION:workPosition text +fs;
        UF_DEPARTMENT:departmentIds int[] +f =[1];
        USER_TYPE:userType text +f =employee;",
    ))
});

pub(super) fn method(name: &str) -> Option<Method> {
    Some(match name {
        "user.get" => users,
        "user.current" => |state, call| {
            Ok(json!(state.store.get("user", USER_ID).map(|user| show_user(call, user, &[]))))
        },
        "user.fields" => |_, _| {
            Ok(USER.fields().map(|field| (field.name.as_str(), field.key.as_str())).collect())
        },
        "department.get" => departments,
        _ => return None,
    })
}

fn top_level(call: &Call) -> Map<String, Value> {
    let params = php::entries(call.params.clone())
        .into_iter()
        .map(|(name, value)| (name.to_uppercase(), value));
    params.filter(|(name, _)| !matches!(name.as_str(), "SORT" | "ORDER")).collect()
}

fn order(call: &Call) -> Value {
    json!({php::to_text(call.any_case("sort")): call.any_case("order")})
}

fn users(state: &mut State, call: &Call) -> Outcome {
    let filter = Some(call.any_case("filter").clone())
        .filter(php::is_array)
        .unwrap_or_else(|| top_level(call).into());
    let select = names(call.any_case("select"));
    let list = List::new(ValueFormat::Plain, "user", &USER, &filter, &order(call))?;
    let mut result = php::entries(list.page(state, call, |_, user| show_user(call, user, &select)));
    // An empty result has no total.
    result.retain(|key, total| key != "total" || *total != 0);
    Ok(result.into())
}

/// Fields without a value are left out. `ACTIVE` is a real boolean, and departments are real numbers.
fn show_user(call: &Call, user: &Row, select: &[String]) -> Value {
    let mut shown = Map::new();
    let everything = select.is_empty() || select.iter().any(|name| name == "*");
    for field in USER
        .fields()
        .filter(|field| everything || field.name == "ID" || select.contains(&field.name))
    {
        let value = field.read(user);
        match field.name.as_str() {
            _ if value.is_null() => None,
            "ACTIVE" | "UF_DEPARTMENT" => shown.insert(field.name.clone(), value.into_owned()),
            _ => shown.insert(field.name.clone(), ValueFormat::Plain.show(call, field, &value)),
        };
    }
    shown.into()
}

/// Prefixes are dropped, so `>ID` means `=ID` and there is no keyset.
fn departments(state: &mut State, call: &Call) -> Outcome {
    let entity = Entity::parse(
        "ID:id int +fs;
        NAME:name text +fs;
        SORT:sort any +s =500;
        PARENT:parentId int +fs;
        UF_HEAD:headId int +fs;",
    );
    let bare = |(name, value): (String, Value)| {
        (name.trim_start_matches(|c: char| !c.is_alphabetic()).to_owned(), value)
    };
    let filter: Value = top_level(call).into_iter().map(bare).collect();
    let list = List::new(ValueFormat::Plain, "department", &entity, &filter, &order(call))?;
    Ok(list.page(state, call, |_, row| {
        ValueFormat::Plain.show_row(call, &entity, row, |field| !field.read(row).is_null()).into()
    }))
}
