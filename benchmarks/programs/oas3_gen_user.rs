#[tokio::main(flavor = "current_thread")]
async fn main() {
    let client = portal::Bitrix24RestApiClient::with_base_url("http://localhost/").unwrap();
    println!("{:?}", client.tasks_task_get(Default::default()).await);
}
