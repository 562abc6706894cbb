#[derive(serde::Serialize, b24::Method)]
#[b24(name = "acme.sync", efect = "read")]
struct Sync {
    id: i64,
}

async fn run(client: b24::Client) -> b24::Result<i64> {
    Ok(client.send(Sync { id: 1 }).await?.count)
}

fn main() {}
