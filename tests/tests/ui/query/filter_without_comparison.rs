use b24_api::crm::deal::List;

fn main() {
    let _ = List::new().filter(|d| d.opened());
}
