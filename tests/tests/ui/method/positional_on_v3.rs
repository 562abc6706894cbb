#[derive(serde::Serialize, b24::Method)]
#[b24(name = "acme.sync", positional)]
struct Sync {
    id: i64,
}

fn main() {}
