#[derive(b24::Entity)]
struct Invoice {
    #[b24(relation)]
    customer: Customer,
}

struct Customer;

fn main() {}
