use b24::{Api, Call, ErrorKind, Filter, Multifield, Null, Selection, jiff::Timestamp};
use serde_json::json;

use crate::{
    frozen::{model::State, order::*},
    script::{SECRET, Script, body_of, refusal},
};

#[tokio::test]
async fn a_list_spells_its_parts_in_declared_order() {
    let list = List::new()
        .limit(5)
        .order(|o| (o.due().desc(), o.id().asc(), o.due().asc()))
        .filter(|o| o.id().between(1, 9) | !(o.title().eq("a") & o.state().eq(State::Open)))
        .select(|o| (o.id(), o.parent().parent().title(), o.parts().id(), o.parent(), o.id()));
    let expected = json!({
        "select": ["id", "parent.parent.title", "parts.id", "parent"],
        "filter": [{"type": "filter", "logic": "or", "conditions": [
            ["id", "between", [1, 9]],
            {"type": "filter", "logic": "and", "negative": true, "conditions": [["title", "=", "a"], ["state", "=", "open"]]},
        ]}],
        "order": {"due": "DESC", "id": "ASC"},
        "pagination": {"limit": 5},
    });
    assert_eq!(body_of(list).await, expected.to_string());
}

#[tokio::test]
async fn what_a_portal_mishandles_is_settled_first() {
    let due: Timestamp = "2026-01-02T03:04:05.678Z".parse().unwrap();
    let list = List::new()
        .filter(|o| {
            o.id().between(0, 9) & !o.id().is_in([]) & (o.id().is_in([]) | o.due().is_in([due]))
        })
        .select(|_| Selection::new());
    let expected = json!({"filter": [["id", ">=", 0], ["id", "<=", 9], ["due", "=", "2026-01-02T03:04:05+00:00"]]});
    assert_eq!(body_of(list).await, expected.to_string());
}

#[tokio::test]
async fn a_filter_that_matches_nothing_costs_no_request() {
    let script = Script::new(500, "");
    let (client, ids) = (script.client(), Vec::new());
    assert!(client.send(List::new().filter(|o| o.id().is_in(&ids))).await.unwrap().is_empty());
    let update = Update::by_filter(|o| o.id().is_in(ids), UpdateFields::new()).unwrap();
    assert!(client.send(update).await.unwrap());
    let count =
        Aggregate::new(7).select(|o| (o.id().count(), o.total().sum())).filter(|_| Filter::never());
    let totals = client.send(count).await.unwrap();
    assert_eq!(
        (totals.get(|o| o.id().count()).unwrap(), totals.get(|o| o.total().sum()).unwrap()),
        (Some(0), None)
    );
    assert!(script.paths().is_empty());
}

#[tokio::test]
async fn a_write_tells_absent_from_null_from_a_value() {
    let fields = UpdateFields::new().title(Null).paid(false).custom::<i64>("UF_SIZE", 45);
    assert_eq!(
        body_of(Update::new(1, fields)).await,
        r#"{"id":1,"fields":{"title":null,"paid":"N","UF_SIZE":45}}"#
    );

    let error = refusal(Update::new(1, UpdateFields::new().weight(f64::NAN))).await;
    assert_eq!(error.validation()[0].field.as_deref(), Some("fields.weight"));
}

#[tokio::test]
async fn no_write_goes_out_with_an_always_true_filter() {
    let error =
        Update::by_filter(|o| o.id().gt(5) | o.id().le(5), UpdateFields::new()).unwrap_err();
    assert_eq!(
        (error.kind(), error.method()),
        (ErrorKind::InvalidRequest, Some("shop.order.update"))
    );

    let none = json!({"type": "filter", "negative": true, "conditions": [["id", "in", []]]});
    let hollow = json!([{"type": "filter", "logic": "or", "conditions": []}]);
    let negated = json!({"type": "filter", "negative": true, "conditions": [[]]});
    let no_ids = json!([["id", "in", []]]);
    for filter in [json!([]), json!({}), json!([[]]), json!("all"), none, hollow, negated, no_ids] {
        let params = json!({ "filter": filter });
        let batch = json!([{"method": "a.b.update", "query": params}]);
        for call in [Call::new(Api::V3, "a.b.delete", &params), Call::new(Api::V3, "batch", batch)]
        {
            assert_eq!(refusal(call).await.kind(), ErrorKind::InvalidRequest, "{params}");
        }
    }
    body_of(Call::new(Api::V3, "a.b.delete", json!({"filter": [["id", 4]]}))).await;
}

#[tokio::test]
async fn classic_filters_are_exact_or_refused() {
    let plain = || ClassicList::new("shop.order.list");
    let list = plain()
        .filter(|o| {
            o.paid().eq(true)
                & o.archived().eq(false)
                & o.id().gt(3)
                & o.id().gt(9)
                & !o.total().lt(5)
        })
        .filter(|o| !(o.title().eq("a") | o.title().eq("b")))
        .start(-1);
    let filter =
        json!({"=paid": "Y", "=archived": 0, ">id": 9, ">=total": 5.0, "!@title": ["a", "b"]});
    assert_eq!(body_of(list).await, json!({"FILTER": filter, "start": -1}).to_string());

    refusal(plain().filter(|o| o.id().eq(1) | o.paid().eq(true))).await;
    refusal(plain().filter(|o| o.title().contains("a") & o.title().contains("b"))).await;
    refusal(plain().filter(|o| o.title().gt("10") & o.title().gt("9"))).await;
    refusal(plain().filter(|o| o.parts().id().eq(1))).await;
    refusal(List::new().filter(|o| o.title().contains("a"))).await;

    let grouped = ClassicList::new("shop.order.find").filter(|o| !o.id().between(2, 4));
    assert_eq!(
        body_of(grouped).await,
        r#"{"filter":{"0":{"logic":"OR","0":{"<id":2},"1":{">id":4}}}}"#
    );
}

#[tokio::test]
async fn a_method_name_stays_one_path_segment() {
    let script = Script::new(200, r#"{"result":{"result":[]}}"#);
    script.client().call(Api::V2, "profile", ()).await.unwrap();
    script.client().send(Aggregate::new(1038)).await.unwrap();
    let expected = [
        format!("/rest/1/{SECRET}/profile"),
        format!("/rest/api/1/{SECRET}/shop.order1038.aggregate"),
    ];
    assert_eq!((script.paths(), script.bodies()), (expected.to_vec(), vec![json!({}); 2]));

    for method in ["", "..", "../../x", "a?b=c", "a#b", "a\nb"] {
        refusal(Call::new(Api::V2, method, ())).await;
    }
}

#[tokio::test]
async fn a_tail_keeps_its_limit_whichever_is_set_first() {
    let expected = r#"{"cursor":{"field":"id","value":7,"order":"ASC","limit":3}}"#;
    assert_eq!(body_of(Tail::new().limit(3).cursor(|o| o.id().after(7))).await, expected);
    assert_eq!(body_of(Tail::new().cursor(|o| o.id().after(7)).limit(3)).await, expected);
}

#[tokio::test]
async fn a_filter_may_be_long_but_not_deep() {
    let nested = |rounds| {
        List::new().filter(|o| {
            (0..rounds).fold(o.id().eq(0), |inner, id| inner & o.id().ne(id) | o.id().eq(id))
        })
    };
    body_of(nested(25)).await;
    for rounds in [26, 50_000] {
        assert_eq!(
            refusal(nested(rounds)).await.validation()[0].field.as_deref(),
            Some("filter.depth")
        );
    }
    body_of(List::new().filter(|o| Filter::any((0..500).map(|id| !!o.id().eq(id))))).await;
}

#[tokio::test]
async fn deleting_one_phone_does_not_replace_them_all() {
    let fields = UpdateFields::new().custom::<Vec<Multifield>>("phone", [Multifield::delete(5)]);
    let error = refusal(Update::new(1, fields)).await;
    assert_eq!(error.validation()[0].field.as_deref(), Some("fields.phone.0"));
}
