use b24::jiff::Timestamp;
use b24_api::crm::deal::List;

fn main() {
    let since = Timestamp::UNIX_EPOCH;
    let _ = List::new().filter(|d| d.updated_time() >= since);
}
