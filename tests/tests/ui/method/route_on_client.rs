#[derive(serde::Serialize, b24::Method)]
#[b24(route = "GET /api/orders/{id}")]
struct Sync {
    id: i64,
}

fn run(client: b24::Client) {
    let _ = client.send(Sync { id: 1 });
}

fn main() {}
