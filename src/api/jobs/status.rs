//! `/v1/jobs`: watching, canceling and removing.

use std::time::Duration;

use axum::Json;
use axum::http::StatusCode;
use serde::Deserialize;
use utoipa::IntoParams;

use crate::api::http::{Ids, List, Paging, Params, Result, patience};
use crate::operation::{Job, JobStatus, Operation};

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(in crate::api) struct Wait {
    /// Holds the answer until the job ends, for at most this many seconds.
    #[param(minimum = 0, maximum = 3600)]
    wait: Option<f64>,
}

impl Wait {
    pub fn or(&self, seconds: f64) -> Result<Duration> {
        patience(self.wait, seconds)
    }
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(in crate::api) struct Filter {
    #[param(inline)]
    status: Option<JobStatus>,
}

/// List jobs, newest first
#[utoipa::path(get, path = "/v1/jobs", tag = "jobs", params(Filter, Paging), responses((status = 200, description = "A page", body = List<Job>)))]
pub(in crate::api) async fn list_jobs(
    operation: Operation,
    Params(filter, paging): Params<Filter, Paging>,
) -> Result<Json<List<Job>>> {
    Ok(Json(List::of(operation.jobs(filter.status, paging.page()?).await?, |job| job)))
}

/// Read a job's status and progress
#[utoipa::path(get, path = "/v1/jobs/{id}", tag = "jobs", params(("id" = String, Path), Wait), responses((status = 200, description = "The job", body = Job)))]
pub(in crate::api) async fn get_job(
    operation: Operation,
    Ids(id): Ids<String>,
    Params(wait, _): Params<Wait>,
) -> Result<Json<Job>> {
    Ok(Json(operation.job(&id, wait.or(0.0)?).await?))
}

/// Stop a job and keep its best plan
///
/// Answers when the job has ended, or after 5 seconds. A job that has ended already stays as it is.
#[utoipa::path(post, path = "/v1/jobs/{id}/cancel", tag = "jobs", params(("id" = String, Path)), responses((status = 200, description = "The job", body = Job)))]
pub(in crate::api) async fn cancel_job(operation: Operation, Ids(id): Ids<String>) -> Result<Json<Job>> {
    Ok(Json(operation.cancel_job(&id).await?))
}

/// Remove a job that has ended
///
/// Routes dispatched from it stay.
#[utoipa::path(delete, path = "/v1/jobs/{id}", tag = "jobs", params(("id" = String, Path)), responses((status = 204, description = "Deleted")))]
pub(in crate::api) async fn delete_job(operation: Operation, Ids(id): Ids<String>) -> Result<StatusCode> {
    operation.delete_job(&id).await?;
    Ok(StatusCode::NO_CONTENT)
}
