#[derive(serde::Serialize, b24::Method)]
#[b24(name = "acme.sync")]
struct Sync {
    #[b24(range = 1..=9)]
    share: f64,
}

fn main() {}
