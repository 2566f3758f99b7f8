//! `/v1/driver`: one route, for whoever holds its link.

use axum::Json;
use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::response::IntoResponse;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::App;
use super::answer::Answer;
use super::body::Payload;
use super::error::{ApiError, Result};
use super::extract::{Ids, Params};
use super::idempotency::{Idempotency, KeyHeader};
use super::links::LinkedRoute;
use super::routes::{StopState, stored_route};
use crate::dispatch::road::{self, Completion};
use crate::dispatch::{LiveRoute, Planning, Refusal, RouteStatus, Work};
use crate::model::{Goods, LoadUnit, StopKind, TakenBreak, Vehicle, Window};
use crate::store::Scope;

/// Seconds. An older tap is taken to be this old, since a phone's clock can jump.
const OLDEST_TAP: u64 = 7 * 86_400;

/// A route, less what only the dispatcher needs.
#[derive(Serialize, ToSchema)]
pub(super) struct DriverRoute {
    vehicle: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    unit: Option<LoadUnit>,
    timezone: Option<String>,
    stops: Vec<DriverStop>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    breaks: Vec<TakenBreak>,
}

#[derive(Serialize, ToSchema)]
pub(super) struct DriverStop {
    #[serde(flatten)]
    state: StopState,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    windows: Vec<Window>,
    /// At a call: what is, or was, to be handed over.
    #[serde(skip_serializing_if = "Option::is_none")]
    planned: Option<Goods>,
}

/// A tap has been recorded.
#[derive(Serialize, ToSchema)]
pub(super) struct Receipt {
    /// The route's, after the tap.
    status: RouteStatus,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Delay {
    /// How many seconds ago the driver tapped. Unlike a time, it is right even if the phone's clock is not.
    age: Option<u64>,
}

async fn live_route(app: &App, id: &str) -> Result<LiveRoute> {
    let route = stored_route(app, id).await?;
    match route.status {
        RouteStatus::Planned | RouteStatus::UnderWay => Ok(route),
        RouteStatus::Completed => Err(ApiError::new(StatusCode::GONE, "route_completed", "the route is complete")),
        _ => Err(ApiError::new(StatusCode::GONE, "route_ended", "the route has ended")),
    }
}

/// Read the route of a link
#[utoipa::path(get, path = "/v1/driver/route", tag = "driver", security(("link" = [])),
    responses((status = 200, description = "The route", body = DriverRoute)))]
pub(super) async fn get_own_route(State(app): State<App>, LinkedRoute(id): LinkedRoute) -> Result<impl IntoResponse> {
    let route = live_route(&app, &id).await?;
    let vehicle: Option<Vehicle> = app.store().get(&route.vehicle).await?;
    let stop_at = |position: usize| {
        let live = &route.stops[position];
        let mut state = StopState::of(&route, position);
        state.stop.geometry = None;
        if state.stop.kind == StopKind::Depot {
            // A driver may work for one depot today and for another tomorrow.
            state.stop.depot.get_or_insert_with(|| route.depot.clone());
        }
        DriverStop { state, windows: live.rules.windows.clone(), planned: live.planned_goods() }
    };
    let view = DriverRoute {
        stops: (0..route.stops.len()).map(stop_at).collect(),
        unit: vehicle.and_then(|vehicle| vehicle.unit),
        breaks: route.breaks,
        timezone: route.timezone,
        vehicle: route.vehicle,
    };
    Ok(([(header::CACHE_CONTROL, "no-store")], Json(view)))
}

/// Complete a stop of a link's route
#[utoipa::path(post, path = "/v1/driver/stops/{stop}/complete", tag = "driver", security(("link" = [])),
    params(("stop" = String, Path, description = "The stop's id"), Delay, KeyHeader),
    request_body(content = Option<Completion>, example = json!({"quantity": 20})),
    responses((status = 200, description = "Recorded", body = Receipt)))]
pub(super) async fn complete_own_stop(
    State(app): State<App>,
    LinkedRoute(id): LinkedRoute,
    Ids(stop): Ids<String>,
    Params(delay, _): Params<Delay>,
    payload: Payload,
) -> Result<Answer> {
    let key = Idempotency::of(&payload)?;
    let completion: Completion = payload.or_empty_object().json(&app, |node| node.read()).await?;
    let age = delay.age.unwrap_or(0).min(OLDEST_TAP) as f64;
    let complete = move |work: &mut Work, route: &str, planning: &Planning| {
        road::complete(work, route, &stop, &completion, age, planning)
    };
    record_tap(&app, id, key, complete).await
}

/// Take back the last completion of a link's route
#[utoipa::path(post, path = "/v1/driver/stops/{stop}/reopen", tag = "driver", security(("link" = [])),
    params(("stop" = String, Path, description = "The stop's id"), Delay, KeyHeader),
    responses((status = 200, description = "Recorded", body = Receipt)))]
pub(super) async fn reopen_own_stop(
    State(app): State<App>,
    LinkedRoute(id): LinkedRoute,
    Ids(stop): Ids<String>,
    _: Params<Delay>,
    payload: Payload,
) -> Result<Answer> {
    let key = Idempotency::of(&payload)?;
    record_tap(&app, id, key, move |work, route, planning| road::reopen(work, route, &stop, planning)).await
}

/// A tap counts once under its key. One that ended the route still gets its answer again.
async fn record_tap(
    app: &App,
    id: String,
    key: Idempotency,
    tap: impl Fn(&mut Work, &str, &Planning) -> std::result::Result<(), Refusal> + Send + Sync + 'static,
) -> Result<Answer> {
    let key = key.within(&id);
    if let Some(earlier) = key.earlier_answer(app).await? {
        return Ok(earlier);
    }
    live_route(app, &id).await?;
    let staged = app.operation.stage(Scope::route(&id), move |work, planning| {
        work.route(&id)?.require_live()?;
        tap(work, &id, planning)?;
        Ok(Receipt { status: work.route(&id)?.status })
    });
    let staged = staged.await?;
    let tx = match staged.tx {
        Some(tx) => tx,
        None => app.store().begin().await?,
    };
    key.commit(tx, async { Answer::new(StatusCode::OK, &staged.value) }).await
}
