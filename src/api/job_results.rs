//! What a job has to show: its plan, its problem and its progress.

use std::convert::Infallible;
use std::time::Duration;

use axum::extract::State;
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::sse::{Event, KeepAlive, Sse};
use axum::response::{IntoResponse, Response};
use futures_util::stream;
use serde::Deserialize;
use utoipa::IntoParams;

use super::App;
use super::error::{ApiError, Result};
use super::extract::{Ids, Params};
use super::jobs::{POLL, Wait, await_job};
use super::spec::shapes;
use crate::formats::PlanFormat;
use crate::model::{Plan, Problem, to_json};
use crate::store::{Job, JobStatus, Notice, Subscription};

/// The name and the id of the last event.
const END: &str = "end";

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Format {
    #[param(inline)]
    format: Option<PlanFormat>,
}

/// Read a job's plan
///
/// While the job runs this is the best plan so far, marked `provisional`.
#[utoipa::path(get, path = "/v1/jobs/{id}/plan", tag = "jobs", params(("id" = String, Path), Wait, Format),
    responses((status = 200, description = "The plan", content((Plan = "application/json"), (shapes::GeoJson = "application/geo+json"), (String = "text/csv")))))]
pub(super) async fn get_plan(
    State(app): State<App>,
    Ids(id): Ids<String>,
    Params(wait, format): Params<Wait, Format>,
) -> Result<Response> {
    plan_of(&app, &await_job(&app, &id, wait.or(0.0)?).await?, format).await
}

pub(super) async fn plan_of(app: &App, job: &Job, Format { format }: Format) -> Result<Response> {
    let plan = if job.status == JobStatus::Failed { None } else { app.store().plan(&job.id).await? };
    let plan = plan.ok_or_else(|| no_plan(job))?;
    let format = format.unwrap_or_default();
    let body = if format == PlanFormat::Json {
        plan
    } else {
        let problem = app.store().problem(&job.id).await?.ok_or_else(|| ApiError::not_found("job", &job.id))?;
        app.compute(plan.len() + problem.len(), move || {
            read_stored(&problem, &plan).map(|(problem, plan)| format.write(&plan, &problem))
        })
        .await?
    };
    Ok(([(header::CONTENT_TYPE, format.media_type())], body).into_response())
}

fn read_stored(problem: &str, plan: &str) -> Result<(Problem, Plan)> {
    let problem = Problem::from_json(problem.as_bytes()).map_err(|error| sqlx::Error::Decode(error.into()))?;
    let plan = serde_json::from_str(plan).map_err(|error| sqlx::Error::Decode(error.into()))?;
    Ok((problem, plan))
}

pub(super) fn no_plan(job: &Job) -> ApiError {
    match &job.error {
        Some(error) => ApiError::conflict("job_failed", format!("the job failed: {}", error.message)),
        None if job.has_ended() => ApiError::conflict("no_plan", "the job was canceled before it had a plan"),
        None => ApiError::conflict("plan_not_ready", "the job has no plan yet; add ?wait=SECONDS to wait for it")
            .retry_after(1),
    }
}

/// Read what a job solves
///
/// As it was sent, or for `select` as it was frozen.
#[utoipa::path(get, path = "/v1/jobs/{id}/problem", tag = "jobs", params(("id" = String, Path)), responses((status = 200, description = "The problem", body = shapes::SentProblem)))]
pub(super) async fn get_problem(State(app): State<App>, Ids(id): Ids<String>) -> Result<Response> {
    let problem = app.store().problem(&id).await?.ok_or_else(|| ApiError::not_found("job", &id))?;
    Ok(([(header::CONTENT_TYPE, "application/json")], problem).into_response())
}

/// Follow a job as server-sent events
///
/// A `progress` event comes at once and with each change, and an `end` event last. The data of both is the job.
#[utoipa::path(get, path = "/v1/jobs/{id}/events", tag = "jobs", params(("id" = String, Path)),
    responses((status = 200, description = "The events", body = shapes::Event, content_type = "text/event-stream"),
        (status = 204, description = "`Last-Event-ID` is that of the `end` event; this stops a browser from reconnecting")))]
pub(super) async fn get_events(State(app): State<App>, Ids(id): Ids<String>, headers: HeaderMap) -> Result<Response> {
    if headers.get("last-event-id").is_some_and(|last| last == END) {
        return Ok(StatusCode::NO_CONTENT.into_response());
    }
    await_job(&app, &id, Duration::ZERO).await?;
    let follower = Follower { notices: app.store().subscribe(), app, id, sent: None };
    let events = stream::unfold(follower, |mut follower| async {
        let event = follower.next_event().await?;
        Some((Ok::<_, Infallible>(event), follower))
    });
    // Or nginx would hold the events back until its buffer is full.
    let unbuffered = [("x-accel-buffering", "no")];
    Ok((unbuffered, Sse::new(events).keep_alive(KeepAlive::default())).into_response())
}

struct Follower {
    app: App,
    id: String,
    notices: Subscription,
    sent: Option<Job>,
}

impl Follower {
    /// None once the job has ended or gone, or the node shuts down.
    async fn next_event(&mut self) -> Option<Event> {
        let concerns_job =
            |notice: &Notice| matches!(notice, Notice::Progressed(job) | Notice::Ended(job) if *job == self.id);
        while !self.sent.as_ref().is_some_and(Job::has_ended) && !self.app.shutdown.is_cancelled() {
            match self.app.store().job(&self.id).await {
                Ok(None) => break,
                Ok(Some(job)) if Some(&job) != self.sent.as_ref() => {
                    let event = Event::default();
                    let event = if job.has_ended() { event.id(END).event(END) } else { event.event("progress") };
                    return Some(event.data(to_json(self.sent.insert(job))));
                }
                _ => self.notices.wait(POLL, concerns_job).await,
            }
        }
        None
    }
}
