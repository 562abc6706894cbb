//! Generates Bitrix24 clients, and calls, exports and checks a portal.

fn main() {}
