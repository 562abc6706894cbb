use b24_api::model::tasks::Task;

#[derive(b24::Select)]
#[b24(entity = Task)]
struct Row {
    id: i64,
}

fn main() {
    let _ = b24_api::crm::deal::List::new().select_as::<Row>();
}
