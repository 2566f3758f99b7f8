//! `POST /v1/jobs/{id}/dispatch`.

use std::collections::BTreeMap;
use std::time::Duration;

use axum::extract::State;
use axum::http::StatusCode;
use serde::Serialize;
use utoipa::ToSchema;

use super::App;
use super::answer::Answer;
use super::body::Payload;
use super::error::{ApiError, Result};
use super::extract::Ids;
use super::idempotency::{Idempotency, KeyHeader};
use super::job_results::no_plan;
use super::jobs::await_job;
use super::routes::RouteState;
use crate::dispatch::{Adjustment, Landing, LiveRoute};
use crate::operation::{Dispatch, off_runtime};
use crate::store::Job;

#[derive(Serialize, ToSchema)]
pub(super) struct Dispatched {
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
pub(super) async fn dispatch(State(app): State<App>, Ids(id): Ids<String>, payload: Payload) -> Result<Answer> {
    let key = Idempotency::of(&payload)?;
    let job = await_job(&app, &id, Duration::ZERO).await?;
    require_dispatchable(&job)?;
    let dispatch = match app.store().landing(&id).await? {
        Some(landing) => Dispatch::Earlier(landing),
        None => {
            let dispatchable = app.store().dispatchable(&id, None).await?.ok_or_else(|| no_plan(&job))?;
            let _turn = app.heavy_turn().await;
            app.operation.dispatch(dispatchable).await?
        }
    };
    match dispatch {
        Dispatch::Staged { work, landing, tx } => {
            key.commit(*tx, answer(StatusCode::CREATED, work.routes.clone(), landing)).await
        }
        Dispatch::Earlier(landing) => {
            let routes: Vec<LiveRoute> = app.store().get_many(&landing.routes).await?;
            let routes = routes.into_iter().map(|route| (route.id.clone(), route)).collect();
            let answer = answer(StatusCode::OK, routes, landing).await;
            key.commit(app.store().begin().await?, async { answer }).await
        }
    }
}

fn require_dispatchable(job: &Job) -> Result<()> {
    if job.depot.is_none() {
        Err(ApiError::conflict("not_dispatchable", "only a job made by select can be dispatched"))
    } else if !job.has_ended() {
        Err(ApiError::conflict(
            "job_not_ended",
            "the job has not ended; wait for it, or cancel it to keep its best plan",
        ))
    } else if job.error.is_some() {
        Err(no_plan(job))
    } else {
        Ok(())
    }
}

async fn answer(status: StatusCode, mut routes: BTreeMap<String, LiveRoute>, landing: Landing) -> Answer {
    off_runtime(move || {
        let routes = landing.routes.iter().filter_map(|id| routes.remove(id)).map(RouteState::from).collect();
        Answer::new(status, &Dispatched { routes, canceled: landing.canceled, adjusted: landing.adjusted })
    })
    .await
}
