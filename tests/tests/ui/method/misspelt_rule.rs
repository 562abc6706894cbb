#[derive(serde::Serialize, b24::Method)]
#[b24(name = "acme.sync")]
struct Sync {
    #[b24(lenght = 1..=9)]
    code: String,
}

fn main() {}
