//! `/v1/jobs`: watching, canceling and removing.

use std::time::Duration;

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use serde::Deserialize;
use tokio::time::Instant;
use utoipa::IntoParams;

use super::App;
use super::error::{ApiError, Result};
use super::extract::{Ids, Params};
use super::listing::{List, Paging};
use crate::model::Fault;
use crate::store::{Job, JobStatus, Notice};

/// How often a job is looked at when no notice comes.
pub(super) const POLL: Duration = Duration::from_millis(500);
const LONGEST_WAIT: f64 = 3600.0;
/// How long a cancel waits for the worker to hand in its best plan.
const CANCEL_WAIT: Duration = Duration::from_secs(5);

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Wait {
    /// Holds the answer until the job ends, for at most this many seconds.
    #[param(minimum = 0, maximum = 3600)]
    wait: Option<f64>,
}

impl Wait {
    pub fn or(&self, seconds: f64) -> Result<Duration> {
        patience(self.wait, seconds)
    }
}

/// How long to wait, given the seconds that a caller has `asked` for.
pub(super) fn patience(asked: Option<f64>, default: f64) -> Result<Duration> {
    if asked.is_some_and(|asked| !(0.0..=LONGEST_WAIT).contains(&asked)) {
        return Err(Fault::new("", format!("in the query: wait must be 0 to {LONGEST_WAIT}")).into());
    }
    Ok(Duration::from_secs_f64(asked.unwrap_or(default)))
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Filter {
    #[param(inline)]
    status: Option<JobStatus>,
}

/// The job once it has ended, or as it stands when `patience` runs out or the node shuts down.
pub(super) async fn await_job(app: &App, id: &str, patience: Duration) -> Result<Job> {
    let deadline = Instant::now() + patience;
    let mut notices = app.store().subscribe();
    loop {
        let left = deadline.saturating_duration_since(Instant::now()).min(POLL);
        let is_last_look = left.is_zero() || app.shutdown.is_cancelled();
        match app.store().job(id).await {
            Ok(None) => return Err(ApiError::not_found("job", id)),
            Ok(Some(job)) if job.has_ended() || is_last_look => return Ok(job),
            Err(error) if is_last_look => return Err(error.into()),
            // The job outlasts an outage, and so does the wait for it.
            _ => notices.wait(left, |notice| matches!(notice, Notice::Ended(job) if job == id)).await,
        }
    }
}

/// List jobs, newest first
#[utoipa::path(get, path = "/v1/jobs", tag = "jobs", params(Filter, Paging), responses((status = 200, description = "A page", body = List<Job>)))]
pub(super) async fn list_jobs(
    State(app): State<App>,
    Params(filter, paging): Params<Filter, Paging>,
) -> Result<Json<List<Job>>> {
    let (before, limit) = paging.position()?;
    let brief = |mut job: Job| {
        if let Some(progress) = &mut job.progress {
            progress.history.clear();
        }
        job
    };
    Ok(Json(List::of(app.store().jobs(filter.status, before.as_deref(), limit).await?, brief)))
}

/// Read a job's status and progress
#[utoipa::path(get, path = "/v1/jobs/{id}", tag = "jobs", params(("id" = String, Path), Wait), responses((status = 200, description = "The job", body = Job)))]
pub(super) async fn get_job(
    State(app): State<App>,
    Ids(id): Ids<String>,
    Params(wait, _): Params<Wait>,
) -> Result<Json<Job>> {
    await_job(&app, &id, wait.or(0.0)?).await.map(Json)
}

/// Stop a job and keep its best plan
///
/// Answers when the job has ended, or after 5 seconds. A job that has ended already stays as it is.
#[utoipa::path(post, path = "/v1/jobs/{id}/cancel", tag = "jobs", params(("id" = String, Path)), responses((status = 200, description = "The job", body = Job)))]
pub(super) async fn cancel_job(State(app): State<App>, Ids(id): Ids<String>) -> Result<Json<Job>> {
    app.store().cancel(&id).await?;
    await_job(&app, &id, CANCEL_WAIT).await.map(Json)
}

/// Remove a job that has ended
///
/// Routes dispatched from it stay.
#[utoipa::path(delete, path = "/v1/jobs/{id}", tag = "jobs", params(("id" = String, Path)), responses((status = 204, description = "Deleted")))]
pub(super) async fn delete_job(State(app): State<App>, Ids(id): Ids<String>) -> Result<StatusCode> {
    if app.store().delete_job(&id).await? {
        return Ok(StatusCode::NO_CONTENT);
    }
    await_job(&app, &id, Duration::ZERO).await?;
    Err(ApiError::conflict("job_not_ended", "the job has not ended; cancel it first"))
}
