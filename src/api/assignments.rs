//! Giving a stored task to a vehicle by hand, and asking first what that would cost.

use axum::Json;
use axum::extract::State;

use super::App;
use super::body::Payload;
use super::error::Result;
use super::extract::{Ids, Params, Zone};
use super::tasks::{TaskState, answer_from, stored_task};
use super::versions::{IfMatch, Tagged};
use crate::dispatch::placing::{self, Assignment, AssignmentQuote};
use crate::dispatch::{Refusal, StoredTask, Work};
use crate::store::{Fleet, Scope};

/// With the depots whose routes may take the task.
async fn scope_of(app: &App, stored: &StoredTask, assignment: &Assignment) -> Result<(Scope, Vec<String>)> {
    let depots = app.store().depots_around(&stored.depot).await?;
    Ok((Scope::depots(&depots, Fleet::Sample).with_tasks([&stored.task.id]).with_vehicles(&assignment.vehicle), depots))
}

/// The work was read for the depot that the task had a moment before.
fn require_same_depot(work: &Work, earlier: &StoredTask) -> std::result::Result<(), Refusal> {
    if work.task(&earlier.task.id)?.depot == earlier.depot { Ok(()) } else { Err(Refusal::Stale) }
}

/// Give a task to a vehicle
///
/// Moves all of it that is neither aboard nor done to that vehicle's best position, and keeps it there through re-plans.
/// If that breaks a rule, the answer is 409 `does_not_fit` with the rule, unless it is forced.
#[utoipa::path(post, path = "/v1/tasks/{id}/assign", tag = "tasks", params(("id" = String, Path), Zone, IfMatch),
    request_body(content = Assignment, example = json!({"vehicle": "van"})),
    responses((status = 200, description = "The task", body = TaskState, headers(("ETag" = String)))))]
pub(super) async fn assign_task(
    State(app): State<App>,
    Ids(id): Ids<String>,
    Params(zone, _): Params<Zone>,
    version: IfMatch,
    payload: Payload,
) -> Result<Tagged<TaskState>> {
    let assignment: Assignment = payload.in_zone(&app, zone).await?;
    let stored = stored_task(&app, &id).await?;
    let (scope, depots) = scope_of(&app, &stored, &assignment).await?;
    let assigned = app.operation.change(scope, move |work, planning| {
        version.require(work.task(&stored.task.id)?)?;
        require_same_depot(work, &stored)?;
        placing::assign(work, &stored.task.id, &assignment, &depots, planning)
    });
    answer_from(&app, &assigned.await?.0, &id).await
}

/// What would giving a task to a vehicle cost?
///
/// Answers as `assign` would if it does not fit. Nothing is stored.
#[utoipa::path(post, path = "/v1/tasks/{id}/quote", tag = "tasks", params(("id" = String, Path), Zone),
    request_body(content = Assignment, example = json!({"vehicle": "van"})),
    responses((status = 200, description = "The extra cost", body = AssignmentQuote)))]
pub(super) async fn quote_assignment(
    State(app): State<App>,
    Ids(id): Ids<String>,
    Params(zone, _): Params<Zone>,
    payload: Payload,
) -> Result<Json<AssignmentQuote>> {
    let assignment: Assignment = payload.in_zone(&app, zone).await?;
    let stored = stored_task(&app, &id).await?;
    let (scope, depots) = scope_of(&app, &stored, &assignment).await?;
    let _turn = app.heavy_turn().await;
    let quote = app.operation.read(scope, move |work, planning| {
        require_same_depot(work, &stored)?;
        placing::quote_assignment(work, &id, &assignment, &depots, planning)
    });
    Ok(Json(quote.await?))
}
