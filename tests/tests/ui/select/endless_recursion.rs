#[derive(b24::Select)]
#[b24(entity = b24_api::model::tasks::Task)]
struct Row {
    id: i64,
    parent: Box<Row>,
}

fn main() {}
