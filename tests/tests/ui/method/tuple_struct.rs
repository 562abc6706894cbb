#[derive(serde::Serialize, b24::Method)]
#[b24(name = "acme.sync")]
struct Sync(i64, String);

fn main() {}
