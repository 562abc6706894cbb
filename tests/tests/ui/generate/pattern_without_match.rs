b24::generate!(only = ["tsaks.task.get"]);

fn main() {}
