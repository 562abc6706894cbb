use b24_api::tasks::task::List;

fn main() {
    let _ = List::new().filter(|t| t.id().eq("42"));
}
