//! Takes many calls through the pipeline in few requests.
//!
//! `run` drives a batch to its end, `chunk` picks the commands of each request, and `reference` passes values between them.

mod chunk;
pub(crate) mod reference;
mod run;

pub(crate) use self::run::Run;
use super::Pipeline;
use crate::{Call, Result, wire::envelope::Envelope};

/// The outcomes of calls that do not refer to each other.
pub(super) async fn run_independent(
    pipeline: &Pipeline,
    calls: Vec<Call>,
) -> Vec<Result<Envelope>> {
    // With no sources, no reference is valid, whatever the batch's id.
    Run::new(pipeline, calls, Vec::new(), false).finish(0).await
}
