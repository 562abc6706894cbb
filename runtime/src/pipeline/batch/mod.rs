//! Takes many calls through the pipeline in few requests.
//!
//! `run` drives a batch to its end, `chunk` picks the commands of each request, and `reference` passes values between them.

mod chunk;
pub(crate) mod reference;
mod run;

pub(crate) use self::run::Run;
