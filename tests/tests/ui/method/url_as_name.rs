#[derive(serde::Serialize, b24::Method)]
#[b24(name = "/rest/acme.sync")]
struct Sync {
    id: i64,
}

fn main() {}
