b24::generate!(olny = ["tasks.*"]);

fn main() {}
