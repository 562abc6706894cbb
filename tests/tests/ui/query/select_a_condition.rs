use b24_api::tasks::task::List;

fn main() {
    let _ = List::new().select(|t| (t.title(), t.id().eq(1)));
}
