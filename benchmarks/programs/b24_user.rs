#[tokio::main(flavor = "current_thread")]
async fn main() {
    let client = portal::b24::Client::from_webhook("http://localhost/rest/1/secret/").unwrap();
    println!("{:?}", client.send(portal::tasks::task::Get::new(1)).await);
}
