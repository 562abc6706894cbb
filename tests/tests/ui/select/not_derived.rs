struct Row;

fn main() {
    let _ = b24_api::tasks::task::List::new().select_as::<Row>();
}
