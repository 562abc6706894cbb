b24::generate!("portal.jsno");

fn main() {}
