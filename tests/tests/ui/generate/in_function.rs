fn main() {
    b24::generate!(only = ["tasks.task.get"]);
}
