//! Live routes: dispatching a plan, and news from the road.

use std::time::Duration;

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::App;
use super::answer::Answer;
use super::body::Payload;
use super::error::{ApiError, Result};
use super::extract::{Ids, Params};
use super::idempotency::{Idempotency, KeyHeader};
use super::job_results::{no_plan, read_stored};
use super::jobs::await_job;
use super::listing::{List, Paging, words};
use super::upload::Zone;
use crate::dispatch::{Completion, LiveRoute, RouteStatus, StoredTask, reserve};
use crate::formats::sheet::SheetOptions;
use crate::model::Stop;

/// A dispatched route.
#[derive(Serialize, ToSchema)]
pub(super) struct RouteState {
    id: String,
    status: RouteStatus,
    depot: String,
    vehicle: String,
    /// The id of the availability that it holds.
    availability: String,
    /// The job whose plan it follows.
    job: String,
    /// Goes up with every change.
    revision: u64,
    stops: Vec<StopState>,
}

/// A stop with its real times and goods once it is completed, and else with estimates.
#[derive(Serialize, ToSchema)]
pub(super) struct StopState {
    #[serde(flatten)]
    stop: Stop,
    completed: bool,
    /// Whether it was or will be too late for its windows, or for the end of the availability.
    late: bool,
}

impl From<LiveRoute> for RouteState {
    fn from(route: LiveRoute) -> Self {
        let late: Vec<_> = (0..route.stops.len()).map(|number| route.is_late(number)).collect();
        let LiveRoute { id, status, depot, vehicle, availability, job, revision, stops, completed, .. } = route;
        let stops = stops.into_iter().enumerate().map(|(number, stop)| StopState {
            stop,
            completed: number < completed,
            late: late[number],
        });
        Self { id, status, depot, vehicle, availability, job, revision, stops: stops.collect() }
    }
}

#[derive(Serialize, ToSchema)]
pub(super) struct Dispatched {
    routes: Vec<RouteState>,
}

#[derive(ToSchema)]
pub(super) struct Withdrawal {
    /// The goods aboard are back at the depot.
    #[schema(required = false)]
    goods_returned: bool,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Filter {
    depot: Option<String>,
    vehicle: Option<String>,
    /// By default `planned`, `under_way` and `completed`.
    #[param(inline)]
    status: Option<RouteStatus>,
}

/// Make a job's plan live
///
/// Reserves the plan's quantities and availabilities, and replaces the unlocked parts of the live routes that it took
/// along. If anything that it relies on has changed since the job was submitted, the answer is 409 `plan_outdated`.
#[utoipa::path(post, path = "/v1/jobs/{id}/dispatch", tag = "routes", params(("id" = String, Path), KeyHeader),
    responses((status = 201, description = "The live routes", body = Dispatched),
        (status = 200, description = "It was dispatched before; these are its routes as they stand", body = Dispatched)))]
pub(super) async fn dispatch(State(app): State<App>, Ids(id): Ids<String>, payload: Payload) -> Result<Answer> {
    let (key, job) = (Idempotency::of(&payload)?, await_job(&app, &id, Duration::ZERO).await?);
    if job.depot.is_none() {
        return Err(ApiError::conflict("not_dispatchable", "only a job made by select can be dispatched"));
    } else if !job.has_ended() {
        return Err(ApiError::conflict(
            "job_not_ended",
            "the job has not ended; wait for it, or cancel it to keep its best plan",
        ));
    }
    let stored = app.store.dispatchable(&id).await?.filter(|_| job.error.is_none()).ok_or_else(|| no_plan(&job))?;
    let (basis, ways_back) = (stored.basis, stored.ways_back);
    let (problem, plan) = app.compute(stored.plan.len(), move || read_stored(&stored.problem, &stored.plan)).await?;
    let answer = |status, routes: Vec<LiveRoute>| {
        Answer::new(status, &Dispatched { routes: routes.into_iter().map(RouteState::from).collect() })
    };

    key.once(app.store.begin_work().await?, async |tx| {
        if let Some(ids) = tx.dispatched_routes(&id).await? {
            let mut routes: Vec<LiveRoute> = tx.get_many(&ids.iter().map(String::as_str).collect::<Vec<_>>()).await?;
            routes.sort_by_cached_key(|route| ids.iter().position(|id| *id == route.id));
            return Ok(answer(StatusCode::OK, routes));
        }
        let work = tx.work(&basis.depot_id).await?;
        basis.confirm(&problem, &plan, &work)?;
        let mut routes = reserve(&id, &problem, &plan, &ways_back, &basis, &work);
        tx.save_routes(&routes).await?;
        routes.truncate(plan.routes.len());
        tx.mark_dispatched(&id, &routes.iter().map(|route| &*route.id).collect::<Vec<_>>()).await?;
        Ok(answer(StatusCode::CREATED, routes))
    })
    .await
}

/// List routes, oldest first
#[utoipa::path(get, path = "/v1/routes", tag = "routes", params(Filter, Paging), responses((status = 200, description = "A page", body = List<RouteState>)))]
pub(super) async fn list_routes(
    State(app): State<App>,
    Params(filter, paging): Params<Filter, Paging>,
) -> Result<Json<List<RouteState>>> {
    let usual = vec![RouteStatus::Planned, RouteStatus::UnderWay, RouteStatus::Completed];
    let statuses = words(filter.status.map_or(usual, |status| vec![status]));
    let filters =
        [("depot", Vec::from_iter(filter.depot)), ("vehicle", Vec::from_iter(filter.vehicle)), ("status", statuses)];
    paging.list::<LiveRoute, _>(&app, &filters, RouteState::from).await.map(Json)
}

/// Read a route
#[utoipa::path(get, path = "/v1/routes/{id}", tag = "routes", params(("id" = String, Path)), responses((status = 200, description = "The route", body = RouteState)))]
pub(super) async fn get_route(State(app): State<App>, Ids(id): Ids<String>) -> Result<Json<RouteState>> {
    app.store
        .get::<LiveRoute>(&id)
        .await?
        .map(|route| Json(route.into()))
        .ok_or_else(|| ApiError::not_found("route", &id))
}

/// Complete a stop
///
/// Stops are completed in order; the origin may be skipped. A shortfall reopens, and undelivered goods go back to the
/// depot. The estimates of later stops follow. Repeating a completion is harmless.
#[utoipa::path(post, path = "/v1/routes/{id}/stops/{n}/complete", tag = "routes",
    params(("id" = String, Path), ("n" = usize, Path, description = "A position in the route's stops, from 0"), Zone),
    request_body(content = Option<Completion>, example = json!({"time": "2027-01-15T09:12:00+01:00", "quantity": 20})),
    responses((status = 200, description = "The route", body = RouteState)))]
pub(super) async fn complete_stop(
    State(app): State<App>,
    Ids((id, number)): Ids<(String, usize)>,
    Params(zone, _): Params<Zone>,
    payload: Payload,
) -> Result<Json<RouteState>> {
    let zone = SheetOptions::from(zone).zone()?;
    let completion = payload.or_empty_object().json(&app, |node| {
        node.context.timezone.replace(zone);
        node.read::<Completion>()
    });
    let (completion, mut tx) = (completion.await?, app.store.begin_work().await?);
    let mut route: LiveRoute = tx.get(&id).await?.ok_or_else(|| ApiError::not_found("route", &id))?;
    let stop = route.stops.get(number).ok_or_else(|| ApiError::not_found("stop", &number.to_string()))?;
    let task: Option<StoredTask> = tx.get(stop.task.as_deref().unwrap_or_default()).await?;
    let revision = route.revision;
    route.complete(number, &completion, task.as_ref().map(|stored| &stored.task), super::wall_clock())?;
    if route.revision != revision {
        tx.save_routes(std::slice::from_ref(&route)).await?;
        tx.commit().await?;
    }
    Ok(Json(route.into()))
}

/// A driver drops out
///
/// Removes the availability, and reopens the route's unfinished work. With goods aboard it is refused unless they are
/// said to be back at the depot.
#[utoipa::path(post, path = "/v1/routes/{id}/withdraw", tag = "routes", params(("id" = String, Path)),
    request_body(content = Option<Withdrawal>, example = json!({"goods_returned": true})),
    responses((status = 200, description = "The route", body = RouteState)))]
pub(super) async fn withdraw(
    State(app): State<App>,
    Ids(id): Ids<String>,
    payload: Payload,
) -> Result<Json<RouteState>> {
    let withdrawal = payload.or_empty_object().json(&app, |node| {
        node.object(|object| Some(Withdrawal { goods_returned: object.optional("goods_returned").unwrap_or(false) }))
    });
    let (withdrawal, mut tx) = (withdrawal.await?, app.store.begin_work().await?);
    let mut route: LiveRoute = tx.get(&id).await?.ok_or_else(|| ApiError::not_found("route", &id))?;
    if route.status != RouteStatus::Withdrawn {
        route.withdraw(withdrawal.goods_returned)?;
        tx.save_routes(std::slice::from_ref(&route)).await?;
        let close = |vehicle: &mut crate::model::Vehicle| {
            vehicle.availability.retain(|span| span.id.as_ref() != Some(&route.availability));
            Ok(())
        };
        super::vehicles::edit(&mut tx, &route.vehicle, close).await?;
        tx.commit().await?;
    }
    Ok(Json(route.into()))
}
