//! The requests that carry a problem: `POST /v1/jobs`, `/v1/solve` and `/v1/check`.

use axum::Json;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};

use super::results::{Format, plan_of};
use super::status::Wait;
use crate::api::examples::example;
use crate::api::http::{ApiError, KeyHeader, Nothing, Params, Payload, Result};
use crate::api::shapes;
use crate::check::Report;
use crate::model::Plan;
use crate::operation::{Answer, Job, Operation};
use crate::planner::SolveError;

/// `/v1/solve` waits this much longer than the longest search, for the job's turn.
const QUEUE_WAIT: f64 = 60.0;

/// Queue a job
///
/// The job is stored before the answer. The body is a problem, or has `select` in place of `depot`, `tasks` and `vehicles`.
#[utoipa::path(post, path = "/v1/jobs", tag = "jobs", params(KeyHeader),
    request_body(content = shapes::Submission, examples(("problem" = (value = json!(example("problem")))), ("select" = (value = json!(example("select")))))),
    responses((status = 202, description = "The job", body = Job, headers(("Location" = String, description = "The job's path")))))]
pub(in crate::api) async fn create_job(operation: Operation, _: Params<Nothing>, payload: Payload) -> Result<Answer> {
    enqueue(&operation, payload).await
}

/// Queue a job, wait, and answer with its plan
///
/// The job goes on if the caller hangs up. `wait` is by default a minute more than the longest search.
#[utoipa::path(post, path = "/v1/solve", tag = "jobs", params(Wait, Format, KeyHeader),
    request_body(content = shapes::Submission, example = json!(example("problem"))),
    responses((status = 200, description = "The plan", headers(("Location" = String, description = "The job's path")),
            content((Plan = "application/json"), (shapes::GeoJson = "application/geo+json"), (String = "text/csv"))),
        (status = 202, description = "The job, which had not ended when the wait did or the node shut down", body = Job)))]
pub(in crate::api) async fn solve(
    operation: Operation,
    Params(wait, format): Params<Wait, Format>,
    payload: Payload,
) -> Result<Response> {
    let patience = wait.or(operation.host.quota.limits.search_seconds + QUEUE_WAIT)?;
    let location = enqueue(&operation, payload).await?.location.unwrap_or_default();
    let outcome = async {
        let job = operation.job(location.rsplit('/').next().unwrap_or_default(), patience).await?;
        match &job.error {
            None if job.has_ended() => plan_of(&operation, &job, format).await,
            None => Ok((StatusCode::ACCEPTED, Json(job)).into_response()),
            Some(error) if error.code == "router_failed" => Err(SolveError::Router(error.message.clone()).into()),
            Some(error) => Err(ApiError::new(StatusCode::INTERNAL_SERVER_ERROR, &error.code, &error.message)),
        }
    };
    let outcome = outcome.await;
    Ok(([(header::LOCATION, location)], outcome).into_response())
}

/// Check a plan made or edited elsewhere
///
/// A broken rule is a result, not an error: the answer is 200 with `valid` false.
#[utoipa::path(post, path = "/v1/check", tag = "jobs", request_body(content = shapes::CheckRequest, example = json!(example("check"))),
    responses((status = 200, description = "The plan's times, totals and every broken rule", body = Report)))]
pub(in crate::api) async fn check(operation: Operation, payload: Payload) -> Result<Json<Report>> {
    Ok(Json(operation.check(payload.body).await?))
}

async fn enqueue(operation: &Operation, payload: Payload) -> Result<Answer> {
    let key = payload.key()?;
    let render = |job: &Job| Answer::new(StatusCode::ACCEPTED, job).at(&["jobs", &job.id]);
    Ok(operation.submit(payload.body, key, render).await?)
}
