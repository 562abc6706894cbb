#[derive(serde::Deserialize)]
struct Page<T>(Vec<T>);

#[derive(serde::Serialize, b24::Method)]
#[b24(name = "acme.list", output = Page<i64>, paging = "offset")]
struct List;

fn main() {}
