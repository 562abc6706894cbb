//! What a live portal says about itself.

pub mod crm;
pub mod reader;
pub mod values;
