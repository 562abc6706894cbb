#[derive(serde::Serialize, b24::Method)]
#[b24(name = "acme.sync", api = "v2", api = "v3")]
struct Sync {
    id: i64,
}

fn main() {}
