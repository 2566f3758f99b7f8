//! All that can be done with the stored work and the jobs, each in one call on one handle.

mod failure;
mod heavy;
mod jobs;
mod live;
mod once;
mod records;
mod transact;
mod versions;
mod zones;

use std::sync::Arc;

use tokio::sync::Mutex;
use tokio_util::sync::CancellationToken;

pub(crate) use failure::{Failure, Result};
pub(crate) use heavy::{Body, HeavyWork};
pub(crate) use jobs::{Dispatched, JobFollower, JobProblem};
pub(crate) use live::{Cursor, DepotDay, RouteFilter, Tap};
pub(crate) use once::{Answer, Key};
pub(crate) use records::{Destination, KnownTask, Outcome, Sent, TaskFilter, Uploaded};
pub(crate) use versions::{Expected, Versioned};
pub(crate) use zones::Whose;

use crate::model::{Limits, Problem};
use crate::planner::Planner;
use crate::store::{Cache, Store};
pub(crate) use crate::store::{Job, JobStatus, Page, Paging, StoredDepot, StoredEvent, fingerprint};

/// Of JSON. A problem that is not kept parsed between its submission, its search and its dispatch is read again.
const CACHED_PROBLEM_BYTES: usize = 8 << 20;

/// The most that the operator lets callers ask for.
#[derive(Clone, Copy)]
pub(crate) struct Quota {
    pub limits: Limits,
    pub queued_jobs: usize,
    /// Of a request's body, and of a spreadsheet once it is unpacked.
    pub body_bytes: usize,
}

/// The one way to the stored work. Cheap to clone.
#[derive(Clone)]
pub(crate) struct Operation {
    pub quota: Quota,
    pub planner: Planner,
    pub heavy: HeavyWork,
    /// Ends every wait.
    pub shutdown: CancellationToken,
    store: Store,
    right_of_way: Arc<Mutex<()>>,
    /// By job.
    problems: Arc<Cache<Problem>>,
}

impl Operation {
    pub fn new(store: Store, planner: Planner, quota: Quota, shutdown: CancellationToken) -> Self {
        let problems = Cache::new(CACHED_PROBLEM_BYTES);
        Self { quota, planner, heavy: HeavyWork::default(), shutdown, store, right_of_way: Arc::default(), problems }
    }

    pub async fn ping(&self) -> Result<()> {
        Ok(self.store.ping().await?)
    }
}
