//! The background work of a node: the worker pool, webhooks and housekeeping.

mod attempt;
mod housekeeping;
mod search;
mod webhooks;

use std::sync::Arc;
use std::time::Duration;

use tokio::sync::Semaphore;
use tokio_util::sync::CancellationToken;
use tokio_util::task::TaskTracker;
use tracing::Instrument;

pub(crate) use housekeeping::keep_house;
pub(crate) use webhooks::{Secret, deliver_webhooks};

use crate::planner::Planner;
use crate::store::{Notice, Store};

/// How often the queue is looked at when no notice comes, and so how soon a lease that ran out is seen.
const POLL: Duration = Duration::from_millis(500);

#[derive(Clone)]
pub(crate) struct Pool {
    pub store: Store,
    pub planner: Planner,
    pub lease: Duration,
    pub shutdown: CancellationToken,
}

impl Pool {
    /// Runs up to `workers` jobs at a time. After the shutdown signal it returns once all are handed back.
    pub async fn run(self, workers: usize) {
        self.run_with(workers, search::run).await;
    }

    async fn run_with(self, workers: usize, search: search::Search) {
        let (slots, attempts) = (Arc::new(Semaphore::new(workers)), TaskTracker::new());
        let mut notices = self.store.subscribe();
        while let Some(Ok(slot)) = self.shutdown.run_until_cancelled(slots.clone().acquire_owned()).await {
            // A claim is never abandoned half way: the job would have to wait out its lease.
            match self.store.claim(self.lease).await {
                Ok(Some(claim)) => {
                    let span = tracing::info_span!("job", job_id = claim.job.id, attempt = claim.job.attempts);
                    let attempt = attempt::run(self.clone(), claim, search).instrument(span);
                    attempts.spawn(async move { (attempt.await, drop(slot)) });
                    continue;
                }
                Ok(None) => {}
                Err(error) => tracing::warn!(%error, "cannot look for jobs"),
            }
            self.shutdown.run_until_cancelled(notices.wait(POLL, |notice| *notice == Notice::Queued)).await;
        }
        attempts.close();
        attempts.wait().await;
    }
}

#[cfg(test)]
mod tests;
