use b24_api::model::tasks::Task;

#[derive(b24::Select)]
#[b24(entity = Task)]
struct Row {
    #[b24(custom)]
    score: i64,
}

fn main() {}
