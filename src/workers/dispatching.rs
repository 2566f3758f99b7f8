//! `select.dispatch`: a plan is dispatched as soon as it is found.

use std::panic::AssertUnwindSafe;

use futures_util::FutureExt;

use super::retry::{RETRY, failure};
use crate::dispatch::Refusal;
use crate::operation::{Failure, Operation};
use crate::store::{Claim, JobDispatch, JobError, Outcome};

/// What a worker has come to.
pub(super) enum Ending {
    /// To be stored.
    Found(Box<Outcome>),
    /// The job has succeeded, in one transaction with its dispatch.
    Dispatched,
}

/// If the dispatch is refused, the job still succeeds, and its outcome says why.
pub(super) async fn dispatch_and_finish(operation: &Operation, claim: &Claim, mut outcome: Outcome) -> Ending {
    let error = loop {
        match AssertUnwindSafe(operation.dispatch_and_finish(claim, &outcome)).catch_unwind().await {
            Ok(Ok(true)) => return Ending::Dispatched,
            Ok(Ok(false)) => return Ending::Found(Box::new(outcome)),
            Ok(Err(Failure::Overtaken)) => tracing::warn!("the work keeps changing under the dispatch; retrying"),
            Ok(Err(Failure::Outage(error))) => tracing::warn!(%error, "the database does not answer; retrying"),
            Ok(Err(other)) => break described(other),
            Err(_panic) => {
                break failure("internal", "dispatching panicked; this is a bug, and the log has the details".into());
            }
        }
        tokio::time::sleep(RETRY).await;
    };
    tracing::info!(code = error.code, cause = error.message, "the dispatch was refused");
    outcome.dispatch = Some(JobDispatch::refused(error));
    Ending::Found(Box::new(outcome))
}

fn described(cause: Failure) -> JobError {
    match cause {
        Failure::Refused(Refusal::Conflict { code, message, .. }) => failure(code, message),
        Failure::Refused(Refusal::Planner(error)) if error.is_about_router() => {
            failure("router_failed", error.to_string())
        }
        Failure::Refused(refusal) => failure("internal", format!("{refusal:?}")),
        Failure::Store(error) => failure("internal", error.to_string()),
        other => failure("internal", format!("{other:?}")),
    }
}
