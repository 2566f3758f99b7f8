//! All that can be done with the stored work and the jobs, each in one call on one handle.

mod failure;
mod heavy;
mod jobs;
mod live;
mod once;
mod period;
mod records;
mod transact;
mod versions;
mod zones;

use std::sync::Arc;
use std::time::Duration;

use tokio::sync::Mutex;
use tokio_util::sync::CancellationToken;

pub(crate) use failure::{Failure, Result};
pub(crate) use heavy::{Body, HeavyWork};
pub(crate) use jobs::{Dispatched, JobFollower, JobProblem};
pub(crate) use live::{Cursor, DepotDay, DriversRoute, RouteFilter, TapFilter};
pub(crate) use once::{Answer, Key};
pub(crate) use period::time_in_query;
pub(crate) use records::{Destination, KnownTask, KnownVehicle, Labels, Outcome, Sent, TaskFilter, Uploaded};
pub(crate) use versions::{Expected, Versioned};
pub(crate) use zones::Whose;

use crate::dispatch::Present;
use crate::model::{Limits, Problem};
use crate::planner::Planner;
use crate::store::{Cache, Store};
pub(crate) use crate::store::{Job, JobStatus, KnownLink, Page, Paging, StoredDepot, StoredEvent, fingerprint};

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
    /// How long after its estimate a stop is overdue.
    overdue_after: Duration,
    store: Store,
    right_of_way: Arc<Mutex<()>>,
    /// By job.
    problems: Arc<Cache<Problem>>,
}

impl Operation {
    pub fn new(
        store: Store,
        planner: Planner,
        quota: Quota,
        overdue_after: Duration,
        shutdown: CancellationToken,
    ) -> Self {
        let problems = Cache::new(CACHED_PROBLEM_BYTES);
        Self {
            quota,
            planner,
            heavy: HeavyWork::default(),
            shutdown,
            overdue_after,
            store,
            right_of_way: Arc::default(),
            problems,
        }
    }

    fn present(&self) -> Present {
        Present::now(self.overdue_after.as_secs_f64())
    }

    pub async fn ping(&self) -> Result<()> {
        Ok(self.store.ping().await?)
    }
}
