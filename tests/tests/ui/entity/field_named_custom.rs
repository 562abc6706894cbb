#[derive(b24::Entity)]
struct Invoice {
    custom: bool,
}

fn main() {}
