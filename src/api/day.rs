//! `GET /v1/depots/{id}/day`.

use std::time::Duration;

use axum::extract::State;
use axum::http::StatusCode;
use serde::Serialize;
use utoipa::ToSchema;

use super::App;
use super::answer::Answer;
use super::error::Result;
use super::extract::Ids;
use super::routes::RouteState;
use super::tasks::TaskState;
use crate::dispatch::Day;
use crate::model::{Time, Vehicle};
use crate::store::StoredDepot;

/// For how long a route that has ended is still part of a day that nobody closes.
const AFTERGLOW: Duration = Duration::from_hours(12);

/// All that a live view of one depot shows.
#[derive(Serialize, ToSchema)]
pub(super) struct DayState {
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

/// Read a depot's day
///
/// Its routes, tasks and vehicles as of one moment, with the cursor from which to follow them.
#[utoipa::path(get, path = "/v1/depots/{id}/day", tag = "depots", params(("id" = String, Path, example = "main")),
    responses((status = 200, description = "The day", body = DayState)))]
pub(super) async fn get_day(State(app): State<App>, Ids(id): Ids<String>) -> Result<Answer> {
    let cursor = app.store().events(0, 0).await?.last_id.to_string();
    let job = app.store().last_dispatched(&id).await?;
    let scope = app.store().scope_of_day(&id, AFTERGLOW).await?;
    let _turn = app.heavy_turn().await;
    let answer = app.operation.read(scope, move |work, planning| {
        let Day { now, timezone, routes, tasks, vehicles } = Day::of(work, &id, planning);
        let state = DayState {
            depot: StoredDepot { depot: work.depot(&id)?.clone(), id: id.clone() },
            routes: routes.into_iter().map(RouteState::from).collect(),
            tasks: tasks.into_iter().map(TaskState::from).collect(),
            now,
            timezone,
            job: job.clone(),
            vehicles,
            cursor: cursor.clone(),
        };
        Ok(Answer::new(StatusCode::OK, &state))
    });
    Ok(answer.await?)
}
