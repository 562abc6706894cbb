#[derive(b24::Entity)]
struct Invoice {
    #[b24(sortabel = false)]
    id: i64,
}

fn main() {
    let _ = <Invoice as b24::Entity>::fields().id().asc();
}
