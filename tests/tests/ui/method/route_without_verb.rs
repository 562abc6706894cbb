#[derive(serde::Serialize, b24::Method)]
#[b24(route = "/api/orders")]
struct Sync {
    id: i64,
}

fn main() {}
