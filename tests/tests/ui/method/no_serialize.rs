#[derive(b24::Method)]
#[b24(name = "acme.sync")]
struct Sync {
    id: i64,
}

fn main() {}
