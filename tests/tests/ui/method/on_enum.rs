#[derive(serde::Serialize, b24::Method)]
#[b24(name = "acme.sync")]
enum Sync {
    All,
}

fn main() {}
