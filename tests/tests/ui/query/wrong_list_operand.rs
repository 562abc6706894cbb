use b24_api::tasks::task::List;

fn main() {
    let _ = List::new().filter(|t| t.id().is_in(["1", "2"]));
}
