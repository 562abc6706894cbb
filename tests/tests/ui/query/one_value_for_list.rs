use b24_api::crm::deal::AddFields;

fn main() {
    let _ = AddFields::new().contacts_id(5);
}
