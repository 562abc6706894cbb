#[derive(serde::Serialize, b24::Method)]
#[b24(route = "POST /api/sync")]
struct Sync {
    filter: b24::Filter<b24_api::model::tasks::Task>,
}

fn main() {}
