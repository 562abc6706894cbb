#[derive(b24::Entity)]
struct Invoice {
    state: State,
}

enum State {
    Paid,
}

fn main() {
    let _ = <Invoice as b24::Entity>::fields().state().eq("paid");
}
