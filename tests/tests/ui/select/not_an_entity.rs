#[derive(b24::Select)]
#[b24(entity = b24_api::tasks::task::List)]
struct Row {
    id: i64,
    title: String,
}

fn main() {}
