//! Generated files under `include!`, with the runtime under another name. `.ci/checks/20-generated-crates` builds it.

include!("hostile.rs");

#[cfg(test)]
mod tests {
    mod portal {
        include!("traps.rs");
    }

    use portal::b24::serde_json::{from_value, json, to_value};
    use portal::model::shop::{Order, State};
    use portal::shop::order::{List, Update, UpdateFields};

    #[test]
    fn keywords_and_lookalikes_keep_their_wire_names() {
        let wire = json!({ "type": "a", "async": true, "self": "b", "code": "c", "_code": "d" });
        let order: Order = from_value(wire.clone()).unwrap();
        let texts =
            [&order.r#type, &order.self_, &order.code, &order.code_9b973].map(Option::as_deref);
        assert_eq!((texts, order.r#async), (["a", "b", "c", "d"].map(Some), Some(true)));
        assert_eq!(to_value(order).unwrap(), wire);

        let fields = UpdateFields::new().r#type("a").self_("b").code_9b973("d");
        assert_eq!(format!("{fields:?}"), r#"UpdateFields({"type":"a","self":"b","_code":"d"})"#);
    }

    #[test]
    fn types_may_hold_themselves_and_be_named_like_the_prelude() {
        let wire = json!({ "parent": { "parent": { "result": { "text": { "text": "deep" }, "rows": [{}] } } } });
        let order: Order = from_value(wire).unwrap();
        let result = order.parent.unwrap().parent.unwrap().result.unwrap();
        assert_eq!(result.text.unwrap().text.as_deref(), Some("deep"));
        assert_eq!(result.rows.unwrap().len(), 1);

        let list = List::new()
            .select(|order| order.parent().result().rows().maybe().boxed().row().id())
            .limit(5);
        assert!(format!("{list:?}").contains("parent.result.rows.maybe.boxed.row.id"));
    }

    #[test]
    fn a_new_enum_value_is_kept_and_sent_back() {
        let orders: Vec<Order> =
            from_value(json!([{ "state": "open" }, { "state": "paused" }])).unwrap();
        assert_eq!(orders[0].state, Some(State::Open));
        let fields = UpdateFields::new().state(orders[1].state.as_ref().unwrap());
        assert_eq!(format!("{fields:?}"), r#"UpdateFields({"state":"paused"})"#);
    }

    #[test]
    fn writing_by_filter_refuses_what_is_always_true() {
        assert!(Update::by_filter(|order| order.id().gt(5), UpdateFields::new()).is_ok());
        assert!(Update::by_filter(|order| !order.id().is_in([0; 0]), UpdateFields::new()).is_err());
    }

    #[test]
    fn secrets_stay_out_of_debug() {
        let order: Order = from_value(json!({ "pin": "4711" })).unwrap();
        let fields = UpdateFields::new().pin("4711");
        let printed = format!("{order:?} {fields:?} {:?}", Update::new(1, &fields));
        assert_eq!(
            (printed.matches("pin").count(), printed.contains("4711")),
            (3, false),
            "{printed}"
        );
    }
}
