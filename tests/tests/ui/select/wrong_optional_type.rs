use b24_api::model::tasks::Task;

#[derive(b24::Select)]
#[b24(entity = Task)]
struct Row {
    deadline: Option<String>,
}

fn main() {}
