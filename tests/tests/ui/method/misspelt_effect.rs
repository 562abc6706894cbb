#[derive(serde::Serialize, b24::Method)]
#[b24(name = "acme.sync", effect = "raed")]
struct Sync {
    id: i64,
}

fn main() {}
