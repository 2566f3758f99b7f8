//! `POST /v1/jobs/{id}/dispatch`.

use axum::http::StatusCode;
use serde::Serialize;
use utoipa::ToSchema;

use crate::api::http::{Ids, KeyHeader, Payload, Result};
use crate::api::live::routes::RouteState;
use crate::dispatch::Adjustment;
use crate::operation::{self, Answer, Operation};

#[derive(Serialize, ToSchema)]
pub(in crate::api) struct Dispatched {
    routes: Vec<RouteState>,
    /// The ids of the routes that the plan did without.
    canceled: Vec<String>,
    /// What had to change because the day moved on.
    adjusted: Vec<Adjustment>,
}

/// Make a job's plan live
///
/// Reserves the plan's quantities and availabilities, and replaces the unlocked parts of the live routes that it took
/// along. What has happened since the job was submitted wins: the plan is fitted to it, and checked again. If another
/// dispatch has overtaken it, or its hours are over, the answer is 409 `plan_outdated`.
#[utoipa::path(post, path = "/v1/jobs/{id}/dispatch", tag = "routes", params(("id" = String, Path), KeyHeader),
    responses((status = 201, description = "The live routes", body = Dispatched),
        (status = 200, description = "It was dispatched before; these are its routes as they stand", body = Dispatched)))]
pub(in crate::api) async fn dispatch(operation: Operation, Ids(id): Ids<String>, payload: Payload) -> Result<Answer> {
    let render = |operation::Dispatched { is_new, routes, landing }| {
        let routes = routes.into_iter().map(RouteState::from).collect();
        let status = if is_new { StatusCode::CREATED } else { StatusCode::OK };
        Answer::new(status, &Dispatched { routes, canceled: landing.canceled, adjusted: landing.adjusted })
    };
    Ok(operation.dispatch(&id, payload.key()?, render).await?)
}
