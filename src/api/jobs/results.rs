//! What a job has to show: its plan, its problem and its progress.

use std::convert::Infallible;

use axum::http::{HeaderMap, StatusCode, header};
use axum::response::sse::{Event, KeepAlive, Sse};
use axum::response::{IntoResponse, Response};
use futures_util::stream;
use serde::Deserialize;
use utoipa::IntoParams;

use super::status::Wait;
use crate::api::http::{Ids, Params, Result};
use crate::api::shapes;
use crate::formats::PlanFormat;
use crate::model::{Plan, to_json};
use crate::operation::{Job, JobFollower, Operation};

/// The name and the id of the last event.
const END: &str = "end";

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(in crate::api) struct Format {
    #[param(inline)]
    format: Option<PlanFormat>,
}

/// Read a job's plan
///
/// While the job runs this is the best plan so far, marked `provisional`.
#[utoipa::path(get, path = "/v1/jobs/{id}/plan", tag = "jobs", params(("id" = String, Path), Wait, Format),
    responses((status = 200, description = "The plan", content((Plan = "application/json"), (shapes::GeoJson = "application/geo+json"), (String = "text/csv")))))]
pub(in crate::api) async fn get_plan(
    operation: Operation,
    Ids(id): Ids<String>,
    Params(wait, format): Params<Wait, Format>,
) -> Result<Response> {
    plan_of(&operation, &operation.job(&id, wait.or(0.0)?).await?, format).await
}

pub(super) async fn plan_of(operation: &Operation, job: &Job, Format { format }: Format) -> Result<Response> {
    let format = format.unwrap_or_default();
    Ok(([(header::CONTENT_TYPE, format.media_type())], operation.plan(job, format).await?).into_response())
}

/// Read what a job solves
///
/// As it was sent, or for `select` as it was frozen.
#[utoipa::path(get, path = "/v1/jobs/{id}/problem", tag = "jobs", params(("id" = String, Path)), responses((status = 200, description = "The problem", body = shapes::SentProblem)))]
pub(in crate::api) async fn get_problem(operation: Operation, Ids(id): Ids<String>) -> Result<Response> {
    Ok(([(header::CONTENT_TYPE, "application/json")], operation.problem_json(&id).await?).into_response())
}

/// Follow a job as server-sent events
///
/// A `progress` event comes at once and with each change, and an `end` event last. The data of both is the job.
#[utoipa::path(get, path = "/v1/jobs/{id}/events", tag = "jobs", params(("id" = String, Path)),
    responses((status = 200, description = "The events", content(("text/event-stream"))),
        (status = 204, description = "`Last-Event-ID` is that of the `end` event; this stops a browser from reconnecting")))]
pub(in crate::api) async fn get_events(
    operation: Operation,
    Ids(id): Ids<String>,
    headers: HeaderMap,
) -> Result<Response> {
    if headers.get("last-event-id").is_some_and(|last| last == END) {
        return Ok(StatusCode::NO_CONTENT.into_response());
    }
    let events = stream::unfold(operation.follow_job(id).await?, |mut follower: JobFollower| async {
        let job = follower.next().await?;
        let event =
            if job.has_ended() { Event::default().id(END).event(END) } else { Event::default().event("progress") };
        Some((Ok::<_, Infallible>(event.data(to_json(job))), follower))
    });
    // Or nginx would hold the events back until its buffer is full.
    let unbuffered = [("x-accel-buffering", "no")];
    Ok((unbuffered, Sse::new(events).keep_alive(KeepAlive::default())).into_response())
}
