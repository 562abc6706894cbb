use serde_json::{Value, json};

use super::Method;
use crate::oauth::{CLIENT_ID, MEMBER_ID};
use crate::state::{State, USER_ID};
use crate::{Call, php};

pub(super) fn method(name: &str) -> Option<Method> {
    Some(match name {
        "scope" => |state, _| Ok(json!(state.granted_scopes())),
        "server.time" => |state, _| Ok(json!(state.clock.now_text())),
        "user.admin" => |state, _| Ok(json!(state.settings.administrator)),
        "feature.get" => |_, _| Ok(json!({"value": "Y"})),
        "profile" => |state, _| Ok(profile(state)),
        "app.info" => |state, call| Ok(app_info(state, call)),
        "method.get" => |state, call| {
            let name = state.classic_name(&php::to_text(call.any_case("name"))).ok();
            let available = name.as_ref().is_some_and(|name| state.has_classic_scope(name));
            Ok(json!({"isExisting": name.is_some(), "isAvailable": available}))
        },
        _ => return None,
    })
}

fn profile(state: &State) -> Value {
    let part = |key| state.store.get("user", USER_ID).map_or("", |user| user.text(key));
    json!({
        "ID": USER_ID.to_string(),
        "ADMIN": state.settings.administrator,
        "NAME": part("firstName"),
        "LAST_NAME": part("lastName"),
        "PERSONAL_GENDER": part("gender"),
        "TIME_ZONE": "",
        "TIME_ZONE_OFFSET": state.settings.user_offset,
    })
}

fn app_info(state: &State, call: &Call) -> Value {
    let license = if state.limits.bucket.is_some() { "en_pro100" } else { "en_selfhosted" };
    if !call.caller.is_app {
        return json!({"SCOPE": state.granted_scopes(), "LICENSE": license});
    }
    json!({
        "ID": 1,
        "CODE": CLIENT_ID,
        "VERSION": 1,
        "STATUS": "L",
        "INSTALLED": true,
        "PAYMENT_EXPIRED": "N",
        "DAYS": null,
        "LANGUAGE_ID": "en",
        "LICENSE": license,
        // The sandbox is its own auth host, which answers the same path with these.
        "client_id": CLIENT_ID,
        "user_id": USER_ID,
        "scope": state.granted_scopes().join(","),
        "install": {
            "installed": true,
            "status": "L",
            "domain": state.host(),
            "client_endpoint": format!("{}/rest/", state.origin),
            "member_id": MEMBER_ID,
        },
    })
}
