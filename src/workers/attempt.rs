//! One attempt at one job: a search on a thread of its own, watched over until its result is stored.

use std::convert::Infallible;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use super::Pool;
use super::dispatching::{Ending, dispatch_and_finish};
use super::retry::{failure, persistently};
use super::search::{Assignment, Search, Watch};
use crate::operation::Operation;
use crate::store::{Beat, Claim, JobError, JobStatus, Lane, Notice, Outcome, Store, json_name};

/// A job whose worker has vanished this often is taken to be the cause.
const MOST_LOST_ATTEMPTS: i64 = 3;
/// Short jobs end before their first heartbeat, and cost the database nothing more.
const FIRST_BEAT: Duration = Duration::from_millis(150);
const BEAT: Duration = Duration::from_millis(400);

/// Searches yield to requests; and since a short re-plan runs beside the workers, those yield to it.
const NICENESS: i32 = 10;
const EXPRESS_NICENESS: i32 = 3;

/// Why a search was told to stop.
#[derive(Clone, Copy, PartialEq)]
enum Interruption {
    Canceled,
    ShuttingDown,
    Superseded,
}

pub(super) struct Attempt {
    claim: Claim,
    lane: Lane,
    lease: Duration,
    search: Search,
    /// Both are the job's tenant's.
    store: Store,
    operation: Operation,
}

impl Attempt {
    pub fn new(pool: &Pool, claim: Claim, lane: Lane, search: Search) -> Self {
        let store = pool.database.store(claim.tenant, claim.submitter.clone());
        let operation = pool.host.operation(claim.tenant, claim.submitter.clone());
        Self { claim, lane, lease: pool.lease, search, store, operation }
    }
    pub async fn run(self) {
        let claim = &self.claim;
        let started = Instant::now();
        let watch = Arc::new(Watch::default());
        tracing::info!("job started");
        let mut interruption = claim.cancel_requested.then_some(Interruption::Canceled);
        watch.stop.store(claim.cancel_requested, Ordering::Relaxed);
        let ending = if claim.lost_attempts >= MOST_LOST_ATTEMPTS {
            let cause =
                format!("its worker was lost {MOST_LOST_ATTEMPTS} times, so the job may be what brings it down");
            Err(failure("worker_lost", cause))
        } else {
            tokio::select! {
                    ending = self.work(&watch) => ending,
                    never = self.supervise(&watch, &mut interruption) => match never {},
            }
        };

        let error = ending.as_ref().err().filter(|_| interruption.is_none()).map(|error| error.message.clone());
        let status = match ending {
            Ok(Ending::Dispatched) => Some(JobStatus::Succeeded),
            Ok(Ending::Found(outcome)) => self.store_result(interruption, Ok(*outcome)).await,
            Err(error) => self.store_result(interruption, Err(error)).await,
        };
        let Some(status) = status else { return };
        let status = if status == JobStatus::Queued { "handed_back".into() } else { json_name(&status) };
        tracing::info!(status, error, seconds = started.elapsed().as_secs_f64(), "job left the worker");
        metrics::histogram!("sparehaul_solve_duration_seconds").record(started.elapsed());
        metrics::counter!("sparehaul_jobs_total", "outcome" => status).increment(1);
    }

    /// Returns the job's new status; or None if it is left to another attempt.
    async fn store_result(
        &self,
        interruption: Option<Interruption>,
        result: Result<Outcome, JobError>,
    ) -> Option<JobStatus> {
        let (status, outcome) = match (interruption, result) {
            (Some(Interruption::Superseded), _) => {
                tracing::warn!("the lease ran out, and another attempt has the job; or its tenant has been deleted");
                return None;
            }
            (Some(Interruption::ShuttingDown), Ok(outcome)) if outcome.has_final_plan() => {
                (JobStatus::Succeeded, outcome)
            }
            (Some(Interruption::ShuttingDown), result) => (JobStatus::Queued, result.unwrap_or_default()),
            (Some(Interruption::Canceled), result) => (JobStatus::Canceled, result.unwrap_or_default()),
            (None, Ok(outcome)) => (JobStatus::Succeeded, outcome),
            (None, Err(error)) => (JobStatus::Failed, Outcome { error: Some(error), ..Outcome::default() }),
        };
        let Self { store, claim, .. } = self;
        let written = match status {
            JobStatus::Queued => persistently(|| store.hand_back(claim, &outcome)).await,
            _ => persistently(|| store.finish(claim, status, &outcome)).await,
        };
        let (status, written) = match written {
            Ok(is_written) => (status, Ok(is_written)),
            Err(error) => {
                let outcome = Outcome { error: Some(error), ..Outcome::default() };
                (JobStatus::Failed, persistently(|| store.finish(claim, JobStatus::Failed, &outcome)).await)
            }
        };
        match written {
            Ok(true) => return Some(status),
            Ok(false) => tracing::warn!("the result was dropped: another attempt has the job"),
            Err(_) => tracing::error!("not even the failure can be stored; the job goes on when its lease runs out"),
        }
        None
    }

    /// Searches, and dispatches the plan if the job asks for that.
    async fn work(&self, watch: &Arc<Watch>) -> Result<Ending, JobError> {
        let outcome = self.search_on_thread(watch).await?;
        let is_called_off = watch.stop.load(Ordering::Acquire) && !watch.will_resume.load(Ordering::Relaxed);
        if self.claim.job.dispatch.is_some() && outcome.has_final_plan() && !is_called_off {
            return Ok(dispatch_and_finish(&self.operation, &self.claim, outcome).await);
        }
        Ok(Ending::Found(Box::new(outcome)))
    }

    /// Loads the job, and searches. A panic fails this job alone.
    async fn search_on_thread(&self, watch: &Arc<Watch>) -> Result<Outcome, JobError> {
        let job = &self.claim.job;
        let Self { store, operation, .. } = self;
        let problem = persistently(|| operation.problem(job)).await?;
        let saved_plan = if job.summary.is_some() { persistently(|| store.plan(&job.id)).await? } else { None };
        let basis = if job.depot.is_some() { persistently(|| store.basis(&job.id)).await? } else { None };
        let warnings = basis.map(|basis| basis.warnings).unwrap_or_default();
        let assignment =
            Assignment { planner: operation.planner.clone(), job: job.clone(), problem, saved_plan, warnings };
        let (sender, receiver) = tokio::sync::oneshot::channel();
        let (watch, search) = (watch.clone(), self.search);
        let niceness = if self.lane == Lane::ShortReplan { EXPRESS_NICENESS } else { NICENESS };
        let span = tracing::Span::current();
        let thread = std::thread::Builder::new().name("search".into()).spawn(move || {
            lower_priority(niceness);
            let _ = sender.send(span.in_scope(|| search(assignment, &watch)));
        });
        thread.map_err(|error| failure("internal", format!("cannot start a thread: {error}")))?;
        match receiver.await {
            Ok(Ok(outcome)) => Ok(outcome),
            Ok(Err(error)) if error.is_about_router() => Err(failure("router_failed", error.to_string())),
            Ok(Err(error)) => Err(failure("internal", error.to_string())),
            Err(_) => {
                Err(failure("internal", "the solver panicked; this is a bug, and the log has the details".into()))
            }
        }
    }

    /// Keeps the lease, saves progress, and stops the search when there is a reason to.
    async fn supervise(&self, watch: &Watch, interruption: &mut Option<Interruption>) -> Infallible {
        let Self { store, operation, claim, lease, .. } = self;
        let mut notices = store.subscribe();
        let mut pause = FIRST_BEAT;
        let mut unsaved = Outcome::default();
        let is_cancel = |notice: &Notice| matches!(notice, Notice::CancelRequested(job) if *job == claim.job.id);
        loop {
            let shuts_down = tokio::select! {
                () = notices.wait(pause.min(*lease / 3), is_cancel) => false,
                () = operation.host.shutdown.cancelled(), if interruption.is_none() => true,
            };
            let news = watch.news();
            unsaved.progress = news.progress.or(unsaved.progress);
            unsaved.plan = news.plan.or(unsaved.plan);
            match store.heartbeat(claim, *lease, &unsaved).await {
                Ok(beat) => {
                    unsaved = Outcome::default();
                    match beat {
                        Beat::GoOn => {}
                        Beat::CancelRequested => *interruption = interruption.or(Some(Interruption::Canceled)),
                        Beat::Superseded => *interruption = Some(Interruption::Superseded),
                    }
                }
                Err(error) => tracing::warn!(%error, "heartbeat failed"),
            }
            if shuts_down && interruption.is_none() {
                *interruption = Some(Interruption::ShuttingDown);
                watch.will_resume.store(true, Ordering::Relaxed);
            }
            watch.stop.store(interruption.is_some(), Ordering::Release);
            pause = BEAT;
        }
    }
}

/// Of this thread, and of those that it starts. Elsewhere than on Linux it would be the whole process's.
#[cfg_attr(not(target_os = "linux"), expect(unused_variables))]
fn lower_priority(niceness: i32) {
    #[cfg(target_os = "linux")]
    let _ = rustix::process::nice(niceness);
}
