use b24_api::model::tasks::Task;

#[derive(b24::Select)]
#[b24(entity = Task)]
struct Row {
    id: i64,
    titel: String,
}

fn main() {
    let _ = b24_api::tasks::task::List::new().select_as::<Row>();
}
