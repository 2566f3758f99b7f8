//! A depot's day: reading it, and closing it.

use axum::Json;
use axum::http::StatusCode;
use serde::Serialize;
use utoipa::ToSchema;

use super::routes::RouteState;
use crate::api::http::{Ids, Params, Payload, Result, Zone};
use crate::api::records::tasks::TaskState;
use crate::dispatch::Day;
use crate::dispatch::road::Closing;
use crate::model::read::{Node, Read};
use crate::model::{Time, Vehicle};
use crate::operation::{Answer, DepotDay, Operation, StoredDepot, Whose};

/// All that a live view of one depot shows.
#[derive(Serialize, ToSchema)]
pub(in crate::api) struct DayState {
    depot: StoredDepot,
    /// The clock's time; or, if the stored times are not dates, the latest that is known.
    now: Option<Time>,
    /// That of the plan last dispatched.
    timezone: Option<String>,
    /// The id of the job last dispatched.
    job: Option<String>,
    /// Those that are live, and those driven in the last 12 hours and since the day was last closed.
    routes: Vec<RouteState>,
    /// Those that are unfinished, or on these routes.
    tasks: Vec<TaskState>,
    /// With only the idle time that is still ahead, or that these routes hold.
    vehicles: Vec<Vehicle>,
    /// From where `/v1/events` misses nothing that happened after this was read.
    cursor: String,
}

#[derive(ToSchema)]
pub(in crate::api) struct DayEnd {
    /// By default as for `select`.
    now: Option<Time>,
}

impl Read for DayEnd {
    fn read(node: &Node) -> Option<Self> {
        node.object(|object| Some(Self { now: object.optional("now") }))
    }
}

/// Read a depot's day
///
/// Its routes, tasks and vehicles as of one moment, with the cursor from which to follow them.
#[utoipa::path(get, path = "/v1/depots/{id}/day", tag = "depots", params(("id" = String, Path, example = "main")),
    responses((status = 200, description = "The day", body = DayState)))]
pub(in crate::api) async fn get_day(operation: Operation, Ids(id): Ids<String>) -> Result<Answer> {
    let render = |DepotDay { depot, day, job, last_event }| {
        let Day { now, timezone, routes, tasks, vehicles } = day;
        let routes = routes.into_iter().map(RouteState::from).collect();
        let tasks = tasks.into_iter().map(TaskState::from).collect();
        let cursor = last_event.to_string();
        Answer::new(StatusCode::OK, &DayState { depot, now, timezone, job, routes, tasks, vehicles, cursor })
    };
    Ok(operation.day(id, render).await?)
}

/// Close a day
///
/// Ends the routes whose availability is over, reopens their unfinished work, and marks the open tasks whose last
/// window has closed as `expired`. Where times are dates, this happens by itself a day late.
#[utoipa::path(post, path = "/v1/depots/{id}/close-day", tag = "depots", params(("id" = String, Path, example = "main"), Zone),
    request_body(content = Option<DayEnd>, example = json!({})),
    responses((status = 200, description = "What it did", body = Closing)))]
pub(in crate::api) async fn close_day(
    operation: Operation,
    Ids(id): Ids<String>,
    Params(zone, _): Params<Zone>,
    payload: Payload,
) -> Result<Json<Closing>> {
    let DayEnd { now } = payload.or_empty_object().in_zone(zone, Whose::Depot(id.clone())).await?;
    Ok(Json(operation.close_day(id, now).await?))
}
