//! Code as the first release's generator wrote it. Users commit such code, so every later runtime must compile it.
//! Add to this file; never edit what is here.

use b24::__v1;

static CATALOG: __v1::Catalog = __v1::Catalog::new(&[concat!(
    "type shop.Order\t",
    r#"{"fields":[{"key":"id","type":"int","filterable":true,"sortable":true},{"key":"title","type":"string","filterable":true,"writable":true},{"key":"paid","type":"bool","filterable":true},{"key":"total","type":"decimal","filterable":true},{"key":"due","type":"datetime","filterable":true,"sortable":true},{"key":"state","type":"string","filterable":true},{"key":"tags","type":"string","list":true},{"key":"parent","type":"object","entity":"shop.Order"},{"key":"parts","type":"object","list":true,"entity":"shop.Order"}],"custom":["UF_"]}"#,
    "\nv3 shop.order.get\t",
    r#"{"effect":"read","entity":"shop.Order","params":["id","select"],"at":["item"]}"#,
    "\nv3 shop.order.list\t",
    r#"{"effect":"read","entity":"shop.Order","params":["select","filter","order","pagination"],"at":["items"],"page":true,"paging":{"style":"offset","size":50,"key":"id"}}"#,
    "\nv3 shop.order.update\t",
    r#"{"effect":"write","entity":"shop.Order","params":["id","fields","filter"],"at":["result"]}"#,
    "\nv3 shop.order{entityTypeId}.aggregate\t",
    r#"{"effect":"read","entity":"shop.Order","params":["select","filter"],"roles":{"aggregate":"select"},"at":["result"]}"#,
    "\nv3 shop.order.tail\t",
    r#"{"effect":"read","entity":"shop.Order","params":["cursor"],"at":["items"],"page":true,"paging":{"style":"tail"}}"#,
    "\nv2 shop.order.list\t",
    r#"{"effect":"read","entity":"shop.Order","params":["FILTER","start"],"roles":{"filter":"FILTER"},"page":true,"paging":{"style":"start","key":"id"}}"#,
    "\nv2 shop.order.find\t",
    r#"{"effect":"read","entity":"shop.Order","params":["filter"],"filter":{"dialect":"logic"},"page":true}"#,
)]);

pub mod model {
    use b24::__v1;

    /// An order.
    #[derive(Clone, Default)]
    pub struct Order {
        pub id: Option<i64>,
        pub title: Option<String>,
        pub paid: Option<bool>,
        pub total: Option<b24::Decimal>,
        pub due: Option<b24::jiff::Timestamp>,
        pub state: Option<State>,
        pub tags: Option<Vec<String>>,
        pub parent: Option<Box<Order>>,
        pub parts: Option<Vec<Order>>,
        __extras: __v1::Extras,
    }
    __v1::record!(Order, custom = ["UF_"], {
        id: "id" | "ID", title: "title", paid: "paid", total: "total", due: "due", state: "state", tags: "tags",
        parent: "parent", parts: "parts",
    });

    /// What comes beside the rows of a tail.
    #[derive(Clone, Default)]
    pub struct TailMeta {
        pub has_more: Option<bool>,
        __extras: __v1::Extras,
    }
    __v1::record!(TailMeta, custom = [], { has_more: "hasMore" });

    #[derive(Clone, Debug, Eq, Hash, PartialEq)]
    #[non_exhaustive]
    pub enum State {
        Open,
        Unknown(String),
    }
    __v1::open_enum!(State: text { Open = "open" });

    #[derive(Clone, Debug, Eq, Hash, PartialEq)]
    #[non_exhaustive]
    pub enum Colour {
        Red,
        Unknown(i64),
    }
    __v1::open_enum!(Colour: int { Red = 45 });
}

pub mod fields {
    use b24::{
        __v1, Field, Many,
        marker::{NotFilterable, NotSortable},
    };

    use super::{CATALOG, model};

    pub struct Order<Root, F = NotFilterable, S = NotSortable>(__v1::Prefix<Root, F, S>);
    __v1::handles!(Order for model::Order, CATALOG.entity("shop.Order"));

    impl<Root, F, S> Order<Root, F, S> {
        pub fn id(&self) -> Field<Root, i64, F, S> {
            self.0.field("id")
        }
        pub fn title(&self) -> Field<Root, String, F> {
            self.0.field("title")
        }
        pub fn paid(&self) -> Field<Root, bool, F> {
            self.0.field("paid")
        }
        pub fn archived(&self) -> Field<Root, bool, F> {
            self.0.field_as("archived", __v1::Form::Bit)
        }
        pub fn total(&self) -> Field<Root, b24::Decimal, F> {
            self.0.field("total")
        }
        pub fn due(&self) -> Field<Root, b24::jiff::Timestamp, F, S> {
            self.0.field("due")
        }
        pub fn state(&self) -> Field<Root, model::State, F> {
            self.0.field("state")
        }
        pub fn parent(&self) -> Order<Root> {
            self.0.one("parent")
        }
        pub fn parts(&self) -> Many<Order<Root, F>> {
            self.0.many("parts")
        }
    }
}

pub mod order {
    use std::marker::PhantomData;

    use b24::{__v1, Api, Arg, marker::OrNull};

    use super::{CATALOG, model};

    pub struct Get<Row = model::Order>(__v1::Params, PhantomData<fn() -> Row>);
    __v1::request!(Get<Row> => Row);
    impl Get {
        pub fn new(id: impl Arg<i64>) -> Self {
            Self(__v1::Params::new(&CATALOG, Api::V3, "shop.order.get").set("id", id), PhantomData)
        }
    }
    impl<Row> Get<Row> {
        __v1::select!(model::Order);
        __v1::select_as!(Get, model::Order);
    }

    pub struct List<Row = model::Order>(__v1::Params, PhantomData<fn() -> Row>);
    __v1::request!(List<Row> => page Row);
    impl List {
        pub fn new() -> Self {
            Self(__v1::Params::new(&CATALOG, Api::V3, "shop.order.list"), PhantomData)
        }
    }
    impl<Row> List<Row> {
        __v1::select!(model::Order);
        __v1::filter!(model::Order);
        __v1::order!(model::Order);
        __v1::pagination!();
    }

    #[derive(Clone, Debug, Default, PartialEq)]
    pub struct UpdateFields(__v1::Fields);
    __v1::input!(UpdateFields, custom = Plain);
    impl UpdateFields {
        pub fn new() -> Self {
            Self(__v1::Fields::new())
        }
        pub fn title(self, value: impl Arg<String, OrNull>) -> Self {
            Self(self.0.set("title", value))
        }
        pub fn weight(self, value: impl Arg<f64, OrNull>) -> Self {
            Self(self.0.set("weight", value))
        }
        pub fn paid(self, value: impl Arg<bool, OrNull>) -> Self {
            Self(self.0.set_as("paid", value, __v1::Form::Yn))
        }
    }

    pub struct Update(__v1::Params);
    __v1::request!(Update => bool);
    impl Update {
        pub fn new(id: impl Arg<i64>, fields: impl Arg<UpdateFields>) -> Self {
            Self(
                __v1::Params::new(&CATALOG, Api::V3, "shop.order.update")
                    .set("id", id)
                    .set("fields", fields),
            )
        }
        pub fn by_filter(
            filter: impl FnOnce(<model::Order as b24::Entity>::Fields) -> b24::Filter<model::Order>,
            fields: impl Arg<UpdateFields>,
        ) -> b24::Result<Self> {
            let params =
                __v1::Params::new(&CATALOG, Api::V3, "shop.order.update").set("fields", fields);
            params.write_filter(filter(__v1::fields::<model::Order>())).map(Self)
        }
    }

    pub struct Aggregate(__v1::Params);
    __v1::request!(Aggregate => b24::Aggregates<model::Order>);
    impl Aggregate {
        pub fn new(entity_type_id: i64) -> Self {
            Self(
                __v1::Params::new(&CATALOG, Api::V3, "shop.order{entityTypeId}.aggregate")
                    .type_id(entity_type_id),
            )
        }
        __v1::aggregate!(model::Order);
        __v1::filter!(model::Order);
    }

    pub struct Tail(__v1::Params);
    __v1::request!(Tail => page model::Order, model::TailMeta);
    impl Tail {
        pub fn new() -> Self {
            Self(__v1::Params::new(&CATALOG, Api::V3, "shop.order.tail"))
        }
        __v1::cursor!(model::Order);
    }

    pub struct ClassicList(__v1::Params);
    __v1::request!(ClassicList => page model::Order);
    impl ClassicList {
        pub fn new(method: &str) -> Self {
            Self(__v1::Params::new(&CATALOG, Api::V2, method))
        }
        __v1::filter!(model::Order);
        __v1::start!();
    }
}
