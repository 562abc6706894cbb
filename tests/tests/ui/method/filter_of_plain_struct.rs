struct Invoice;

#[derive(serde::Serialize, b24::Method)]
#[b24(name = "acme.list")]
struct List {
    filter: b24::Filter<Invoice>,
}

fn main() {}
