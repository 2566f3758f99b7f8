//! Drivers' taps: handing them in, and settling those that are held.

use axum::Json;
use serde::Serialize;
use utoipa::ToSchema;

use super::links::{LingeringLink, RouteChoice};
use crate::api::http::{Ids, List, Paging, Params, Payload, Result};
use crate::dispatch::RouteStatus;
use crate::dispatch::reports::{GivenTap, Tap, TapStatus};
use crate::model::read::{Object, ReadObject};
use crate::operation::{Operation, TapFilter};

const MOST_TAPS: usize = 1000;

#[derive(ToSchema)]
pub(in crate::api) struct Taps {
    /// In the order tapped.
    #[schema(max_items = 1000)]
    items: Vec<GivenTap>,
}

impl ReadObject for Taps {
    fn read_fields(object: &mut Object) -> Option<Self> {
        Some(Self { items: object.require("items")?.list(MOST_TAPS, |item| item.read())? })
    }
}

#[derive(Serialize, ToSchema)]
pub(in crate::api) struct TapOutcomes {
    /// One for each tap, in their order.
    items: Vec<TapOutcome>,
    /// The route's, after the taps.
    status: RouteStatus,
}

#[derive(Serialize, ToSchema)]
pub(in crate::api) struct TapOutcome {
    key: String,
    id: String,

    outcome: FirstOutcome,
    /// Why it was held.
    #[serde(skip_serializing_if = "Option::is_none")]
    code: Option<String>,
    /// What has become of it since.
    status: TapStatus,
}

/// What became of a tap as it first came in.
#[derive(Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
enum FirstOutcome {
    Applied,
    Held,
}

impl From<Tap> for TapOutcome {
    fn from(Tap { key, id, code, status, .. }: Tap) -> Self {
        let outcome = if status == TapStatus::Applied { FirstOutcome::Applied } else { FirstOutcome::Held };
        Self { key, id, outcome, code, status }
    }
}

/// Hand in a driver's taps
///
/// Each is applied, or held for the dispatcher; none is dropped. One whose stop has gone is applied to the route's call
/// at the same task. For 24 hours after its route has ended or it was revoked, a link can still hand taps in.
#[utoipa::path(post, path = "/v1/driver/completions", tag = "driver", security(("link" = [])), params(RouteChoice),
    request_body(content = Taps, example = json!({"items": [{"key": "tap-1", "stop": "s2-0a1b2c3d", "task": "bakery", "age": 40}]})),
    responses((status = 200, description = "What has become of them", body = TapOutcomes)))]
pub(in crate::api) async fn hand_in(
    operation: Operation,
    LingeringLink(link): LingeringLink,
    payload: Payload,
) -> Result<Json<TapOutcomes>> {
    let Taps { items } = payload.json(|node| node.read()).await?;
    let (taps, status) = operation.hand_in(link, items).await?;
    Ok(Json(TapOutcomes { items: taps.into_iter().map(TapOutcome::from).collect(), status }))
}

/// List drivers' taps, oldest first
#[utoipa::path(get, path = "/v1/completions", tag = "routes", params(TapFilter, Paging),
    responses((status = 200, description = "A page", body = List<Tap>)))]
pub(in crate::api) async fn list_completions(
    operation: Operation,
    Params(filter, paging): Params<TapFilter, Paging>,
) -> Result<Json<List<Tap>>> {
    Ok(Json(List::of(operation.taps(filter, paging.page()?).await?, |tap| tap)))
}

/// Read a driver's tap
#[utoipa::path(get, path = "/v1/completions/{id}", tag = "routes", params(("id" = String, Path)),
    responses((status = 200, description = "The tap", body = Tap)))]
pub(in crate::api) async fn get_completion(operation: Operation, Ids(id): Ids<String>) -> Result<Json<Tap>> {
    Ok(Json(operation.tap(&id).await?))
}

/// Accept a held tap
///
/// Makes the ledgers say what the tap says, and takes what it has handed over off the other routes. Accept a driver's
/// taps in their order. Repeating this is harmless.
#[utoipa::path(post, path = "/v1/completions/{id}/accept", tag = "routes", params(("id" = String, Path)),
    responses((status = 200, description = "The tap", body = Tap)))]
pub(in crate::api) async fn accept_completion(operation: Operation, Ids(id): Ids<String>) -> Result<Json<Tap>> {
    Ok(Json(operation.accept_tap(&id).await?))
}

/// Dismiss a held tap
#[utoipa::path(post, path = "/v1/completions/{id}/dismiss", tag = "routes", params(("id" = String, Path)),
    responses((status = 200, description = "The tap", body = Tap)))]
pub(in crate::api) async fn dismiss_completion(operation: Operation, Ids(id): Ids<String>) -> Result<Json<Tap>> {
    Ok(Json(operation.dismiss_tap(&id).await?))
}
