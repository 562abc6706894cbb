#[derive(b24::Select)]
#[b24(entity = Tsak)]
struct Row {
    id: i64,
    title: String,
}

fn main() {}
