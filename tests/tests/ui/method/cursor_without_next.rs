#[derive(serde::Serialize, b24::Method)]
#[b24(name = "acme.feed.list", output = b24::Page<i64>, paging = "cursor")]
struct Feed;

fn main() {}
