#[derive(serde::Serialize, b24::Method)]
#[b24(name = "acme.sync", output = Vec<i64>, paging = "offset")]
struct Sync {
    id: i64,
}

fn main() {}
