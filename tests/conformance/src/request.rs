//! Compares the body that was sent with the documented one.

use b24_codegen::model::RoleKind;
use b24_meta::Effect;
use serde_json::Value;

use crate::{
    exchange::{Case, members},
    filter::Filter,
    same,
};

pub fn compare(case: &Case<'_>, sent: &Value) -> Result<(), String> {
    let classic = case.exchange.classic;
    let documented = case.parameters(case.exchange.request.as_ref().unwrap_or(&Value::Null));
    let mut sent = case.parameters(sent);
    for (key, documented) in &documented {
        let sent = sent.shift_remove(key).ok_or(format!("{key} is not sent"))?;
        let agree = match case.role(key) {
            Some(RoleKind::Filter(_)) => Filter::read(documented, classic)?
                .is_met_by(&Filter::read(&sent, classic)?, classic),
            Some(RoleKind::Select(_)) => names(documented) == names(&sent),
            Some(RoleKind::Order(_)) => sort_keys(documented) == sort_keys(&sent),
            _ => same::on_the_wire(documented, &sent, classic)
                .map_err(|fault| format!("{key}{fault}"))
                .map(|()| true)?,
        };
        if !agree {
            return Err(format!("{key} is sent as {sent}, and documented as {documented}"));
        }
    }
    let method = &case.request.description;
    // A `get` that is given no selection asks for every field.
    let selects_all = method.effect == Effect::Read && !method.returns_rows;
    let is_expected = |key: &String| {
        method.consts.contains_key(key) || selects_all && *key == method.roles.select
    };
    let extra = sent.keys().find(|key| !is_expected(key));
    extra.map_or(Ok(()), |key| Err(format!("{key} is sent, and is not in the example")))
}

pub fn names(select: &Value) -> std::collections::BTreeSet<String> {
    members(select).into_iter().map(|(_, name)| same::text(name)).collect()
}

fn sort_keys(order: &Value) -> Vec<(String, String)> {
    members(order)
        .into_iter()
        .map(|(field, direction)| (field, same::text(direction).to_uppercase()))
        .collect()
}
