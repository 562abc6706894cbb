//! The sandbox as a client sees it, in raw requests and replies.

mod apps;
mod classic;
mod crm;
mod documents;
mod limits;
mod server;
mod v3;
mod wire;
