#[derive(serde::Deserialize)]
struct Page<T>(Vec<T>);

#[derive(serde::Serialize, b24::Method)]
#[b24(name = "acme.list", output = Page<i64>)]
struct List;

fn rows(_: impl b24::ListRequest) {}

fn main() {
    rows(List);
}
