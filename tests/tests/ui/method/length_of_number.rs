#[derive(serde::Serialize, b24::Method)]
#[b24(name = "acme.sync")]
struct Sync {
    #[b24(length = 1..=9)]
    id: i64,
}

fn main() {}
