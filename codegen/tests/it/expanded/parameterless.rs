//! Methods that declare no parameters.

use super::*;

fn declaring_none(methods: &[&str]) -> Value {
    let item =
        |name| (format!("/{name}"), path(json!([]), object(json!({ "result": kind("boolean") }))));
    portal(methods.iter().map(item).collect(), json!({}))
}

#[test]
fn a_method_is_warned_of_unless_having_none_is_plainly_right() {
    let known =
        ["shop.order.update", "batch", "documentation", "acme.part.count", "acme.part.field.list"];
    let mut portal =
        declaring_none(&[&known[..], &["acme.send", "acme.recount", "acme.closed"]].concat());
    let closed = &mut portal["paths"]["/acme.closed"]["post"]["requestBody"]["content"];
    closed["application/json"]["schema"]["additionalProperties"] = false.into();
    let document = built(portal);
    assert_eq!(document.warned_places(), ["acme.send", "acme.recount"]);
    assert!(document.warnings[0].message().contains("`raw_param(name, value)`"));
}

#[test]
fn the_suggested_overlay_adds_a_parameter_or_says_that_there_is_none() {
    let portal = declaring_none(&["acme.send"]);
    let mut actions = suggested_actions(&built(portal.clone()));
    let cured = built_with(portal.clone(), actions.clone());
    assert_eq!((cured.param("acme.send", "id"), &cured.warnings[..]), (&kind("integer"), &[][..]));

    actions[0]["update"] = json!({ "maxProperties": 0 });
    actions.push(json!({ "target": "$.paths", "update": declaring_none(&["acme.mine"])["paths"] }));
    let confirmed = built_with(portal, actions);
    assert_eq!(
        (confirmed.methods(), &confirmed.warnings[..]),
        (vec!["acme.mine", "acme.send"], &[][..])
    );
}
