#[derive(serde::Serialize, b24::Method)]
#[b24(route = "GET /api/orders/{oder_id}")]
struct Sync {
    order_id: i64,
}

fn main() {}
