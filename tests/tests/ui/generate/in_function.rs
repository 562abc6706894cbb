fn main() {
    b24::generate!(only = ["tasks.task.get"]);
    let _ = tasks::task::Get::new(1);
}
