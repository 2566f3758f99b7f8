//! `POST /v1/quotes`.

use axum::Json;

use crate::api::examples::example;
use crate::api::http::{Params, Payload, Result, Zone};
use crate::api::shapes;
use crate::dispatch::placing::Quote;
use crate::operation::Operation;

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
    Ok(Json(operation.quote(payload.in_zone(zone).await?).await?))
}
