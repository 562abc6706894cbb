use b24_api::model::tasks::{Task, User};

#[derive(serde::Serialize, b24::Method)]
#[b24(name = "acme.sync")]
struct Sync {
    filter: b24::Filter<Task>,
    order: b24::Order<User>,
}

fn main() {}
