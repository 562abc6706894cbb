#[derive(serde::Serialize, b24::Method)]
#[b24(name = "acme.sync", api = "v2")]
struct Sync {
    #[serde(flatten)]
    filter: b24::Filter<b24_api::model::tasks::Task>,
}

fn main() {}
