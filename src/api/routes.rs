//! `/v1/routes`: live routes, and news from the road.

use axum::Json;
use axum::extract::State;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::App;
use super::body::Payload;
use super::error::{ApiError, Result};
use super::extract::{Ids, Params, Zone};
use super::listing::{List, Paging, json_names};
use super::versions::{IfMatch, Tagged};
use crate::dispatch::road::{self, Completion, Withdrawal};
use crate::dispatch::{LiveRoute, Planning, Refusal, RouteStatus, Work};
use crate::model::{Stop, TakenBreak, Warning};
use crate::store::Scope;

/// A dispatched route.
#[derive(Serialize, ToSchema)]
pub(super) struct RouteState {
    id: String,
    status: RouteStatus,
    /// The first that it works for.
    depot: String,
    /// All of them, if there are several: those that it visits, and those of its tasks.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    depots: Vec<String>,
    vehicle: String,
    /// The id of the availability that it holds.
    availability: String,
    /// The job whose plan it follows. Null if assigning a task began it, until a plan takes it along.
    job: Option<String>,
    /// Goes up whenever its status, depots, stops or warnings change.
    revision: u64,
    stops: Vec<StopState>,
    /// Those that count as taken, and then those that are expected.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    breaks: Vec<TakenBreak>,
    /// The limits of its vehicle that it breaks, as of its last plan or edit.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<Warning>,
}

/// A stop with its real times and goods once it is completed, and else with estimates.
#[derive(Serialize, ToSchema)]
pub(super) struct StopState {
    /// Stays the same for as long as the route makes this stop. It is never a bare number.
    id: String,
    #[serde(flatten)]
    pub stop: Stop,
    completed: bool,
    /// Whether it was or will be too late for its windows, or for the end of the availability.
    late: bool,
}

impl StopState {
    pub fn of(route: &LiveRoute, position: usize) -> Self {
        let live = &route.stops[position];
        let completed = position < route.completed;
        Self { id: live.id.clone(), stop: live.stop.clone(), completed, late: route.is_late(position) }
    }
}

impl From<LiveRoute> for RouteState {
    fn from(route: LiveRoute) -> Self {
        let stops = (0..route.stops.len()).map(|position| StopState::of(&route, position)).collect();
        let mut depots: Vec<_> = route.depots().map(str::to_owned).collect();
        if depots.len() == 1 {
            depots.clear();
        }
        let LiveRoute { id, status, depot, vehicle, availability, job, revision, breaks, warnings, .. } = route;
        Self { id, status, depot, depots, vehicle, availability, job, revision, stops, breaks, warnings }
    }
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Filter {
    depot: Option<String>,
    vehicle: Option<String>,
    /// Without this and `ended`: `planned`, `under_way` and `completed`.
    #[param(inline)]
    status: Option<RouteStatus>,
    /// Whether they are completed, withdrawn or canceled.
    ended: Option<bool>,
}

pub(super) async fn stored_route(app: &App, id: &str) -> Result<LiveRoute> {
    app.store().get(id).await?.ok_or_else(|| ApiError::not_found("route", id))
}

/// Changes one route, and answers with it. `tasks` are any that it concerns besides those that the route calls at.
async fn change(
    app: &App,
    (id, tasks): (String, Vec<String>),
    version: IfMatch,
    change: impl Fn(&mut Work, &str, &Planning) -> std::result::Result<(), Refusal> + Send + Sync + 'static,
) -> Result<Tagged<RouteState>> {
    let route = id.clone();
    let changed = app.operation.change(Scope::route(&id).with_tasks(tasks), move |work, planning| {
        version.require(work.route(&route)?)?;
        change(work, &route, planning)
    });
    let (work, ()) = changed.await?;
    Ok(Tagged::new(work.route(&id)?.clone(), RouteState::from))
}

/// List routes, oldest first
#[utoipa::path(get, path = "/v1/routes", tag = "routes", params(Filter, Paging), responses((status = 200, description = "A page", body = List<RouteState>)))]
pub(super) async fn list_routes(
    State(app): State<App>,
    Params(filter, paging): Params<Filter, Paging>,
) -> Result<Json<List<RouteState>>> {
    let by_end = match (filter.ended, filter.status) {
        (None, None) => vec![RouteStatus::Planned, RouteStatus::UnderWay, RouteStatus::Completed],
        (ended, _) => RouteStatus::ALL.into_iter().filter(|status| Some(!status.is_live()) == ended).collect(),
    };
    let filters = [
        ("depot", Vec::from_iter(filter.depot)),
        ("vehicle", Vec::from_iter(filter.vehicle)),
        ("status", json_names(filter.status)),
        ("status", json_names(by_end)),
    ];
    Ok(Json(List::of(paging.page::<LiveRoute>(&app, &filters).await?, RouteState::from)))
}

/// Read a route
#[utoipa::path(get, path = "/v1/routes/{id}", tag = "routes", params(("id" = String, Path)),
    responses((status = 200, description = "The route", body = RouteState, headers(("ETag" = String)))))]
pub(super) async fn get_route(State(app): State<App>, Ids(id): Ids<String>) -> Result<Tagged<RouteState>> {
    Ok(Tagged::new(stored_route(&app, &id).await?, RouteState::from))
}

/// Complete a stop
///
/// By position, stops are completed in order; the origin may be skipped. By id, a pickup or a delivery that is aboard
/// may come before its turn. A shortfall reopens, and undelivered goods go back to the depot. The estimates of later
/// stops follow. Repeating a completion is harmless.
#[utoipa::path(post, path = "/v1/routes/{id}/stops/{stop}/complete", tag = "routes",
    params(("id" = String, Path), ("stop" = String, Path, description = "The stop's id, or its position from 0"), Zone, IfMatch),
    request_body(content = Option<Completion>, example = json!({"task": "bakery", "quantity": 20})),
    responses((status = 200, description = "The route", body = RouteState, headers(("ETag" = String)))))]
pub(super) async fn complete_stop(
    State(app): State<App>,
    Ids((id, stop)): Ids<(String, String)>,
    Params(zone, _): Params<Zone>,
    version: IfMatch,
    payload: Payload,
) -> Result<Tagged<RouteState>> {
    let completion: Completion = payload.or_empty_object().in_zone(&app, zone).await?;
    change(&app, (id, Vec::new()), version, move |work, route, planning| {
        road::complete(work, route, &stop, &completion, 0.0, planning)
    })
    .await
}

/// Take a completion back
///
/// Only the route's last one; then the one before it can be. Reopening a stop that is not completed is harmless.
#[utoipa::path(post, path = "/v1/routes/{id}/stops/{stop}/reopen", tag = "routes",
    params(("id" = String, Path), ("stop" = String, Path, description = "The stop's id, or its position from 0"), IfMatch),
    responses((status = 200, description = "The route", body = RouteState, headers(("ETag" = String)))))]
pub(super) async fn reopen_stop(
    State(app): State<App>,
    Ids((id, stop)): Ids<(String, String)>,
    version: IfMatch,
) -> Result<Tagged<RouteState>> {
    change(&app, (id, Vec::new()), version, move |work, route, planning| road::reopen(work, route, &stop, planning))
        .await
}

/// A driver drops out
///
/// Removes the availability, and reopens the route's unfinished work. With goods aboard it is refused unless they are
/// said to be back at the depot, or to wait where the vehicle has broken down.
#[utoipa::path(post, path = "/v1/routes/{id}/withdraw", tag = "routes", params(("id" = String, Path), IfMatch),
    request_body(content = Option<Withdrawal>, example = json!({"goods_returned": true})),
    responses((status = 200, description = "The route", body = RouteState, headers(("ETag" = String)))))]
pub(super) async fn withdraw(
    State(app): State<App>,
    Ids(id): Ids<String>,
    version: IfMatch,
    payload: Payload,
) -> Result<Tagged<RouteState>> {
    let withdrawal: Withdrawal = payload.or_empty_object().json(&app, |node| node.read()).await?;
    let aboard = stored_route(&app, &id).await?.tasks_aboard();
    change(&app, (id, aboard), version, move |work, route, planning| road::withdraw(work, route, withdrawal, planning))
        .await
}
