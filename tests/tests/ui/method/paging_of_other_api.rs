#[derive(serde::Serialize, b24::Method)]
#[b24(name = "acme.sync", output = b24::Page<i64>, paging = "start")]
struct Sync {
    id: i64,
}

fn main() {}
