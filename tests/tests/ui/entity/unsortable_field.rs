#[derive(b24::Entity)]
struct Invoice {
    #[b24(sortable = false)]
    total: i64,
}

fn main() {
    let _ = <Invoice as b24::Entity>::fields().total().asc();
}
