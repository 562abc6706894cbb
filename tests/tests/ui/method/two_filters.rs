use b24::Filter;
use b24_api::model::tasks::Task;

#[derive(serde::Serialize, b24::Method)]
#[b24(name = "acme.sync")]
struct Sync {
    first: Filter<Task>,
    second: Option<Filter<Task>>,
}

fn main() {}
