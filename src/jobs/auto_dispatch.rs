//! `select.dispatch`: a plan is dispatched as soon as it is found.

use std::panic::AssertUnwindSafe;

use futures_util::FutureExt;

use super::attempt::{Ending, RETRY};
use crate::dispatch::Refusal;
use crate::operation::{Dispatch, Failure, Operation, Result};
use crate::store::{Claim, JobDispatch, JobError, JobStatus, Outcome, is_passing};

/// The job ends in the transaction that dispatches it, so no crash can leave one done without the other.
/// If the dispatch is refused, the job still succeeds, and its outcome says why.
pub(super) async fn dispatch_and_finish(operation: &Operation, claim: &Claim, mut outcome: Outcome) -> Ending {
    let error = loop {
        match AssertUnwindSafe(try_once(operation, claim, &outcome)).catch_unwind().await {
            Ok(Ok(true)) => return Ending::Dispatched,
            Ok(Ok(false)) => return Ending::Found(Box::new(outcome)),
            Ok(Err(Failure::Refused(refusal))) => break described(refusal),
            Ok(Err(Failure::Overtaken)) => tracing::warn!("the work keeps changing under the dispatch; retrying"),
            Ok(Err(Failure::Store(error))) if !is_passing(&error) => break internal(error.to_string()),
            Ok(Err(Failure::Store(error))) => tracing::warn!(%error, "the database does not answer; retrying"),
            Err(_panic) => break internal("dispatching panicked; this is a bug, and the log has the details".into()),
        }
        tokio::time::sleep(RETRY).await;
    };
    tracing::info!(code = error.code, cause = error.message, "the dispatch was refused");
    outcome.dispatch = Some(JobDispatch::refused(error));
    Ending::Found(Box::new(outcome))
}

/// Returns whether the job has been dispatched; if not, another attempt has it.
async fn try_once(operation: &Operation, claim: &Claim, outcome: &Outcome) -> Result<bool> {
    let Some(dispatchable) = operation.store.dispatchable(&claim.job.id, outcome.plan.as_ref()).await? else {
        return Ok(false);
    };
    match operation.dispatch(dispatchable).await? {
        Dispatch::Staged { tx, .. } => Ok(tx.finish(claim, JobStatus::Succeeded, outcome).await?),
        Dispatch::Earlier(_) => Ok(true),
    }
}

fn described(refusal: Refusal) -> JobError {
    match refusal {
        Refusal::Conflict { code, message, .. } => JobError { code: code.into(), message },
        Refusal::Planner(error) if error.is_about_router() => {
            JobError { code: "router_failed".into(), message: error.to_string() }
        }
        other => internal(format!("{other:?}")),
    }
}

fn internal(message: String) -> JobError {
    JobError { code: "internal".into(), message }
}
