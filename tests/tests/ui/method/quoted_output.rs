#[derive(serde::Serialize, b24::Method)]
#[b24(name = "acme.sync", output = "Report")]
struct Sync {
    id: i64,
}

fn main() {}
