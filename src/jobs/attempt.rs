//! One attempt at one job: a search on a thread of its own, watched over until its result is stored.

use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use super::Pool;
use super::search::{Assignment, Search, Watch};
use crate::planner::SolveError;
use crate::store::{Beat, Claim, JobError, JobStatus, Notice, Outcome, Result, word};

/// A job whose worker has vanished this often is taken to be the cause.
const MOST_LOST_ATTEMPTS: i64 = 3;
/// Short jobs end before their first heartbeat, and cost the database nothing more.
const FIRST_BEAT: Duration = Duration::from_millis(150);
const BEAT: Duration = Duration::from_millis(400);
const RETRY: Duration = Duration::from_millis(500);

/// Why a search was told to stop.
#[derive(Clone, Copy, PartialEq)]
enum Interruption {
    Canceled,
    ShuttingDown,
    Superseded,
}

pub(super) async fn run(pool: Pool, claim: Claim, search: Search) {
    let (started, watch) = (Instant::now(), Arc::new(Watch::default()));
    tracing::info!("job started");
    let mut interruption = claim.cancel_requested.then_some(Interruption::Canceled);
    watch.stop.store(claim.cancel_requested, Ordering::Relaxed);
    let result = if claim.lost_attempts >= MOST_LOST_ATTEMPTS {
        Err(failure(
            "worker_lost",
            format!("its worker was lost {MOST_LOST_ATTEMPTS} times, so the job may be what brings it down"),
        ))
    } else {
        tokio::select! {
            result = work(&pool, &claim, &watch, search) => result,
            never = supervise(&pool, &claim, &watch, &mut interruption) => match never {},
        }
    };

    let (status, outcome) = match (interruption, result) {
        (Some(Interruption::Superseded), _) => {
            return tracing::warn!("the lease ran out, and another attempt has the job");
        }
        (Some(Interruption::ShuttingDown), Ok(outcome))
            if outcome.plan.as_ref().is_some_and(|plan| !plan.provisional) =>
        {
            (JobStatus::Succeeded, outcome)
        }
        (Some(Interruption::ShuttingDown), result) => (JobStatus::Queued, result.unwrap_or_default()),
        (Some(Interruption::Canceled), result) => (JobStatus::Canceled, result.unwrap_or_default()),
        (None, Ok(outcome)) => (JobStatus::Succeeded, outcome),
        (None, Err(error)) => (JobStatus::Failed, Outcome { error: Some(error), ..Outcome::default() }),
    };
    let written = persistently(|| async {
        if status == JobStatus::Queued {
            pool.store.hand_back(&claim, &outcome).await
        } else {
            pool.store.finish(&claim, status, &outcome).await
        }
    });
    if !written.await {
        return tracing::warn!("the result was dropped: another attempt has the job");
    }
    let status = if status == JobStatus::Queued { "handed_back".into() } else { word(&status) };
    tracing::info!(
        status,
        error = outcome.error.map(|error| error.message),
        seconds = started.elapsed().as_secs_f64(),
        "job left the worker"
    );
    metrics::histogram!("sparehaul_solve_duration_seconds").record(started.elapsed());
    metrics::counter!("sparehaul_jobs_total", "outcome" => status).increment(1);
}

/// Loads the job, and searches. A panic fails this job alone.
async fn work(
    pool: &Pool,
    claim: &Claim,
    watch: &Arc<Watch>,
    search: Search,
) -> std::result::Result<Outcome, JobError> {
    let job = &claim.job;
    let problem = persistently(|| pool.store.problem(&job.id)).await.unwrap_or_default();
    let saved_plan = if job.summary.is_some() { persistently(|| pool.store.plan(&job.id)).await } else { None };
    let assignment = Assignment { planner: pool.planner.clone(), job: job.clone(), problem, saved_plan };
    let (sender, receiver) = tokio::sync::oneshot::channel();
    let (watch, span) = (watch.clone(), tracing::Span::current());
    let thread = std::thread::Builder::new().name("search".into()).spawn(move || {
        yield_to_requests();
        let _ =
            sender.send(std::panic::catch_unwind(AssertUnwindSafe(|| span.in_scope(|| search(assignment, &watch)))));
    });
    thread.map_err(|error| failure("internal", format!("cannot start a thread: {error}")))?;
    match receiver.await {
        Ok(Ok(Ok(outcome))) => Ok(outcome),
        Ok(Ok(Err(error @ (SolveError::Router(_) | SolveError::NoRouter)))) => {
            Err(failure("router_failed", error.to_string()))
        }
        Ok(Ok(Err(error))) => Err(failure("internal", error.to_string())),
        _ => Err(failure("internal", "the solver panicked; this is a bug, and the log has the details".into())),
    }
}

/// Keeps the lease, saves progress, and stops the search when there is a reason to.
async fn supervise(
    pool: &Pool,
    claim: &Claim,
    watch: &Watch,
    interruption: &mut Option<Interruption>,
) -> std::convert::Infallible {
    let mut notices = pool.store.subscribe();
    let (mut pause, mut unsaved) = (FIRST_BEAT, Outcome::default());
    let is_cancel = |notice: &Notice| matches!(notice, Notice::CancelRequested(job) if *job == claim.job.id);
    loop {
        let shuts_down = tokio::select! {
            () = notices.wait(pause.min(pool.lease / 3), is_cancel) => false,
            () = pool.shutdown.cancelled(), if interruption.is_none() => true,
        };
        let news = watch.news();
        unsaved =
            Outcome { progress: news.progress.or(unsaved.progress), plan: news.plan.or(unsaved.plan), error: None };
        match pool.store.heartbeat(claim, pool.lease, &unsaved).await {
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

/// Retries until the database answers. A result is too dear to drop for an outage.
async fn persistently<T, F: Future<Output = Result<T>>>(operation: impl Fn() -> F) -> T {
    loop {
        match operation().await {
            Ok(value) => return value,
            Err(error) => tracing::warn!(%error, "the database does not answer; retrying"),
        }
        tokio::time::sleep(RETRY).await;
    }
}

fn failure(code: &str, message: String) -> JobError {
    JobError { code: code.into(), message }
}

/// Lowers this thread's priority, and that of the threads it starts. Elsewhere than on Linux it would be the process's.
fn yield_to_requests() {
    #[cfg(target_os = "linux")]
    let _ = rustix::process::nice(10);
}
