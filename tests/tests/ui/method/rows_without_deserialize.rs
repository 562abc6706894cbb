#[derive(serde::Serialize, b24::Method)]
#[b24(name = "acme.sync", output = b24::Page<Report>)]
struct Sync {
    id: i64,
}

struct Report;

fn main() {}
