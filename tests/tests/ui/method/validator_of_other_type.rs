#[derive(serde::Serialize, b24::Method)]
#[b24(name = "acme.sync")]
struct Sync {
    #[b24(validate = filled)]
    id: i64,
}

fn filled(_: &str) -> Result<(), String> {
    Ok(())
}

fn main() {}
