use b24_api::tasks::task::List;

fn main() {
    let _ = List::new().order(|t| t.guid().asc());
}
