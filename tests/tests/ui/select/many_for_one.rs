use b24_api::model::tasks::{Task, User};

#[derive(b24::Select)]
#[b24(entity = Task)]
struct Row {
    responsible: Vec<Person>,
}

#[derive(b24::Select)]
#[b24(entity = User)]
struct Person {
    name: String,
}

fn main() {}
