//! Giving a task to a vehicle by hand, and asking what that or a new order would cost.

use axum::Json;

use crate::api::examples::example;
use crate::api::http::{Ids, IfMatch, Params, Payload, Result, Tagged, Zone};
use crate::api::records::tasks::{TaskState, tagged};
use crate::api::shapes;
use crate::dispatch::placing::{Assignment, AssignmentQuote, Quote};
use crate::operation::{Operation, Whose};

/// Give a task to a vehicle
///
/// Moves all of it that is neither aboard nor done to that vehicle's best position, and keeps it there through re-plans.
/// If that breaks a rule, the answer is 409 `does_not_fit` with the rule, unless it is forced.
#[utoipa::path(post, path = "/v1/tasks/{id}/assign", tag = "tasks", params(("id" = String, Path), Zone, IfMatch),
    request_body(content = Assignment, example = json!({"vehicle": "van"})),
    responses((status = 200, description = "The task", body = TaskState, headers(("ETag" = String)))))]
pub(in crate::api) async fn assign_task(
    operation: Operation,
    Ids(id): Ids<String>,
    Params(zone, _): Params<Zone>,
    IfMatch(version): IfMatch,
    payload: Payload,
) -> Result<Tagged<TaskState>> {
    Ok(tagged(operation.assign(&id, payload.in_zone(zone, Whose::Task(id.clone())).await?, version).await?))
}

/// What would giving a task to a vehicle cost?
///
/// Answers as `assign` would if it does not fit. Nothing is stored.
#[utoipa::path(post, path = "/v1/tasks/{id}/quote", tag = "tasks", params(("id" = String, Path), Zone),
    request_body(content = Assignment, example = json!({"vehicle": "van"})),
    responses((status = 200, description = "The extra cost", body = AssignmentQuote)))]
pub(in crate::api) async fn quote_assignment(
    operation: Operation,
    Ids(id): Ids<String>,
    Params(zone, _): Params<Zone>,
    payload: Payload,
) -> Result<Json<AssignmentQuote>> {
    Ok(Json(operation.quote_assignment(&id, payload.in_zone(zone, Whose::Task(id.clone())).await?).await?))
}

/// Can we take this order, when, and at what extra cost?
///
/// Fits the task in beside the live routes and the free idle time, split if that is cheaper, once for each of its
/// windows. Nothing is stored or reserved.
#[utoipa::path(post, path = "/v1/quotes", tag = "tasks", params(Zone),
    request_body(content = shapes::QuoteRequest, example = json!({"task": example("tasks")[0]})),
    responses((status = 200, description = "The ways to serve it, or the reason why there is none", body = Quote)))]
pub(in crate::api) async fn quote(
    operation: Operation,
    Params(zone, _): Params<Zone>,
    payload: Payload,
) -> Result<Json<Quote>> {
    Ok(Json(operation.quote(payload.in_zone(zone, Whose::Named).await?).await?))
}
