#[tokio::main(flavor = "current_thread")]
async fn main() {
    let client = portal::Client::new("http://localhost/").unwrap();
    let body = portal::types::TasksTaskGetBody { id: 1, select: Vec::new() };
    println!("{:?}", client.tasks_task_get(&body).await);
}
