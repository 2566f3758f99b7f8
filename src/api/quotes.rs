//! `POST /v1/quotes`.

use axum::Json;
use axum::extract::State;

use super::App;
use super::body::Payload;
use super::error::Result;
use super::extract::{Params, Zone};
use super::spec::{self, shapes};
use crate::dispatch::placing::{Enquiry, Quote};
use crate::store::{Fleet, Scope};

/// Can we take this order, when, and at what extra cost?
///
/// Fits the task in beside the live routes and the free idle time, split if that is cheaper, once for each of its
/// windows. Nothing is stored or reserved.
#[utoipa::path(post, path = "/v1/quotes", tag = "tasks", params(Zone),
    request_body(content = shapes::QuoteRequest, example = json!({"task": spec::example("tasks")[0]})),
    responses((status = 200, description = "The ways to serve it, or the reason why there is none", body = Quote)))]
pub(super) async fn quote(
    State(app): State<App>,
    Params(zone, _): Params<Zone>,
    payload: Payload,
) -> Result<Json<Quote>> {
    let enquiry: Enquiry = payload.in_zone(&app, zone).await?;
    let depots = app.store().depots_around(&enquiry.depot).await?;
    let scope = Scope::depots(&depots, Fleet::FreeFrom(enquiry.now));
    let _turn = app.heavy_turn().await;
    let quote = app.operation.read(scope, move |work, planning| enquiry.quote(work, &depots, planning)).await?;
    Ok(Json(quote))
}
