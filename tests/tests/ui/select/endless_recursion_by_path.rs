#[derive(b24::Select)]
#[b24(entity = b24_api::model::tasks::Task)]
struct Row {
    parent: Box<crate::Row>,
}

fn main() {}
