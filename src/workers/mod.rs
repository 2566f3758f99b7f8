//! The background work of a node: the worker pool, webhooks and housekeeping.

mod attempt;
mod dispatching;
mod housekeeping;
mod pulse;
mod retry;
mod search;
mod webhooks;

use std::sync::Arc;
use std::time::Duration;

use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio::task::JoinSet;
use tracing::Instrument;

pub(crate) use housekeeping::{keep_house, watch_routes};
pub(crate) use pulse::Pulse;
pub(crate) use webhooks::{Secret, deliver_webhooks};

use self::attempt::Attempt;
use crate::operation::Operation;
use crate::store::{Claim, Notice, POLL, Result, Room, Store};

#[derive(Clone)]
pub(crate) struct Pool {
    /// For the queue. The stored work is reached through the operation.
    pub store: Store,
    pub operation: Operation,
    pub lease: Duration,
    pub pulse: Pulse,
}

/// A job takes a worker for each of its threads. One short re-plan may run beside them, so that it never waits for
/// a long job.
struct Capacity {
    workers: usize,
    free_workers: Arc<Semaphore>,
    express_lane: Arc<Semaphore>,
}

impl Pool {
    /// Keeps up to `workers` threads searching. After the shutdown signal it returns once all jobs are handed back.
    pub async fn run(self, workers: usize) {
        self.run_with(workers, search::run).await;
    }

    async fn run_with(self, workers: usize, search: search::Search) {
        let capacity = Capacity {
            workers,
            free_workers: Arc::new(Semaphore::new(workers)),
            express_lane: Arc::new(Semaphore::new(1)),
        };
        let mut attempts = JoinSet::new();
        let mut notices = self.store.subscribe();
        while !self.operation.shutdown.is_cancelled() {
            // A claim is never abandoned half way: the job would have to wait out its lease.
            match self.claim(&capacity).await.inspect(|_| self.pulse.beat()) {
                Ok(Some((claim, room, permit))) => {
                    let span = tracing::info_span!("job", job_id = claim.job.id, attempt = claim.job.attempts);
                    let attempt = Attempt { pool: self.clone(), claim, room, search }.run().instrument(span);
                    attempts.spawn(async move {
                        attempt.await;
                        drop(permit);
                    });
                    continue;
                }
                Ok(None) => {}
                Err(error) => tracing::warn!(%error, "cannot look for jobs"),
            }
            tokio::select! {
                () = notices.wait(POLL, |notice| *notice == Notice::Queued) => {}
                Some(_) = attempts.join_next() => {}
                () = self.operation.shutdown.cancelled() => {}
            }
        }
        while attempts.join_next().await.is_some() {}
    }

    async fn claim(&self, capacity: &Capacity) -> Result<Option<(Claim, Room, Option<OwnedSemaphorePermit>)>> {
        let store = &self.store;
        let free = capacity.free_workers.available_permits();
        // A job with more threads than there are workers gets them all.
        let is_idle = free == capacity.workers;
        let room = Room::Threads(if is_idle { usize::MAX } else { free });
        if free > 0
            && let Some(claim) = store.claim(self.lease, room).await?
        {
            let permit = capacity.free_workers.clone().try_acquire_many_owned(claim.threads.min(free) as u32);
            return Ok(Some((claim, room, permit.ok())));
        }
        let lane = capacity.express_lane.clone().try_acquire_owned().ok();
        if is_idle || lane.is_none() {
            return Ok(None);
        }
        Ok(store.claim(self.lease, Room::ShortReplan).await?.map(|claim| (claim, Room::ShortReplan, lane)))
    }
}

#[cfg(test)]
mod tests;
