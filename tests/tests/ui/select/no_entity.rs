#[derive(b24::Select)]
struct Row {
    id: i64,
}

fn main() {
    let _ = b24_api::tasks::task::List::new().select_as::<Row>();
}
