#[derive(b24::Select)]
#[b24(entity = "Task")]
struct Row {
    id: i64,
}

fn main() {}
