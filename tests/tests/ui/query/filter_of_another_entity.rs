use b24::Entity;
use b24_api::{model::crm::Deal, tasks::task::List};

fn main() {
    let _ = List::new().filter(|_| Deal::fields().id().eq(1));
}
