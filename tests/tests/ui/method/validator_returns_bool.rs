#[derive(serde::Serialize, b24::Method)]
#[b24(name = "acme.sync")]
struct Sync {
    #[b24(validate = positive)]
    id: i64,
}

fn positive(id: &i64) -> bool {
    *id > 0
}

fn main() {}
