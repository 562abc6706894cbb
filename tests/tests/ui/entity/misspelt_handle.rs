#[derive(b24::Entity)]
struct Invoice {
    total: i64,
}

fn main() {
    let _ = <Invoice as b24::Entity>::fields().totl();
}
