//! Erasing a customer or a driver.

use axum::Json;

use crate::api::http::{Ids, IfMatch, Result};
use crate::dispatch::erasure::Person;
use crate::operation::{Erasure, Operation};

/// Erase a task's customer
///
/// For a task that has ended or been deleted. Its metadata goes and its places are rounded, in the task and in every
/// route and job. Its id, amounts, times and costs stay.
#[utoipa::path(post, path = "/v1/tasks/{id}/erase", tag = "tasks", params(("id" = String, Path), IfMatch),
    responses((status = 200, description = "Erased", body = Erasure)))]
pub(in crate::api) async fn erase_task(
    operation: Operation,
    Ids(id): Ids<String>,
    IfMatch(version): IfMatch,
) -> Result<Json<Erasure>> {
    Ok(Json(operation.erase(Person::Customer(id), version).await?))
}

/// Erase a vehicle's driver
///
/// For a vehicle without a live route or idle time to come, or one that has been deleted. Its metadata and idle time
/// go, and in every route and job the places where it began and ended are rounded. Its id, times and costs stay.
#[utoipa::path(post, path = "/v1/vehicles/{id}/erase", tag = "vehicles", params(("id" = String, Path), IfMatch),
    responses((status = 200, description = "Erased", body = Erasure)))]
pub(in crate::api) async fn erase_vehicle(
    operation: Operation,
    Ids(id): Ids<String>,
    IfMatch(version): IfMatch,
) -> Result<Json<Erasure>> {
    Ok(Json(operation.erase(Person::Driver(id), version).await?))
}
