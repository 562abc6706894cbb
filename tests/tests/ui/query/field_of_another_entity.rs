use b24::Entity;
use b24_api::{model::crm::Deal, tasks::task::List};

fn main() {
    let _ = List::new().select(|t| (t.id(), Deal::fields().title()));
}
