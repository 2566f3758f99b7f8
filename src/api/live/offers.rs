//! Answering offers, as the platform or as the driver; and freezing a route.

use axum::Json;
use utoipa::ToSchema;

use super::links::{RouteChoice, ValidLink};
use super::routes::RouteState;
use super::terms::RouteTerms;
use crate::api::http::{Ids, IfMatch, Payload, Result, Tagged};
use crate::dispatch::offers::Decline;
use crate::model::read::{Object, ReadObject};
use crate::operation::{Expected, Operation};

#[derive(ToSchema)]
pub(in crate::api) struct Acceptance {
    /// The route's that the driver saw.
    revision: u64,
}

impl ReadObject for Acceptance {
    fn read_fields(object: &mut Object) -> Option<Self> {
        Some(Self { revision: object.required("revision")? })
    }
}

/// Accept an offer for its driver
///
/// At another revision the answer is 409 `offer_changed`. Repeating this is harmless.
#[utoipa::path(post, path = "/v1/routes/{id}/accept", tag = "routes", params(("id" = String, Path), IfMatch),
    request_body(content = Acceptance, example = json!({"revision": 1})),
    responses((status = 200, description = "The route", body = RouteState, headers(("ETag" = String)))))]
pub(in crate::api) async fn accept_offer(
    operation: Operation,
    Ids(id): Ids<String>,
    IfMatch(version): IfMatch,
    payload: Payload,
) -> Result<Tagged<RouteState>> {
    let Acceptance { revision } = payload.or_empty_object().json(|node| node.read()).await?;
    Ok(Tagged::new(operation.accept_offer(&id, revision, version).await?, RouteState::from))
}

/// Decline an offer for its driver
///
/// The route is canceled, or loses only the addition that was offered. Those tasks are open, and are not offered to that
/// vehicle again.
#[utoipa::path(post, path = "/v1/routes/{id}/decline", tag = "routes", params(("id" = String, Path), IfMatch),
    request_body(content = Option<Decline>, example = json!({"reason": "too far"})),
    responses((status = 200, description = "The route", body = RouteState, headers(("ETag" = String)))))]
pub(in crate::api) async fn decline_offer(
    operation: Operation,
    Ids(id): Ids<String>,
    IfMatch(version): IfMatch,
    payload: Payload,
) -> Result<Tagged<RouteState>> {
    let decline = payload.or_empty_object().json(|node| node.read()).await?;
    Ok(Tagged::new(operation.decline_offer(&id, decline, version).await?, RouteState::from))
}

/// Accept the offer of a link
///
/// At another revision the answer is 409 `offer_changed`. Repeating this is harmless.
#[utoipa::path(post, path = "/v1/driver/accept", tag = "driver", security(("link" = [])), params(RouteChoice),
    request_body(content = Acceptance, example = json!({"revision": 1})),
    responses((status = 200, description = "The route", body = RouteTerms)))]
pub(in crate::api) async fn accept_own_offer(
    operation: Operation,
    ValidLink(link): ValidLink,
    payload: Payload,
) -> Result<Json<RouteTerms>> {
    let Acceptance { revision } = payload.or_empty_object().json(|node| node.read()).await?;
    Ok(Json(RouteTerms::of(&operation.accept_offer(&link.route, revision, Expected::default()).await?)))
}

/// Decline the offer of a link
#[utoipa::path(post, path = "/v1/driver/decline", tag = "driver", security(("link" = [])), params(RouteChoice),
    request_body(content = Option<Decline>, example = json!({"reason": "too far"})),
    responses((status = 200, description = "The route", body = RouteTerms)))]
pub(in crate::api) async fn decline_own_offer(
    operation: Operation,
    ValidLink(link): ValidLink,
    payload: Payload,
) -> Result<Json<RouteTerms>> {
    let decline = payload.or_empty_object().json(|node| node.read()).await?;
    Ok(Json(RouteTerms::of(&operation.decline_offer(&link.route, decline, Expected::default()).await?)))
}

/// Freeze a route
///
/// No re-plan or quote then changes its stops, their order or its start. Edits and `assign` still do.
#[utoipa::path(post, path = "/v1/routes/{id}/freeze", tag = "routes", params(("id" = String, Path), IfMatch),
    responses((status = 200, description = "The route", body = RouteState, headers(("ETag" = String)))))]
pub(in crate::api) async fn freeze_route(
    operation: Operation,
    Ids(id): Ids<String>,
    IfMatch(version): IfMatch,
) -> Result<Tagged<RouteState>> {
    Ok(Tagged::new(operation.freeze_route(&id, true, version).await?, RouteState::from))
}

/// Let re-plans change a route again
///
/// An offer stays frozen.
#[utoipa::path(delete, path = "/v1/routes/{id}/freeze", tag = "routes", params(("id" = String, Path), IfMatch),
    responses((status = 200, description = "The route", body = RouteState, headers(("ETag" = String)))))]
pub(in crate::api) async fn thaw_route(
    operation: Operation,
    Ids(id): Ids<String>,
    IfMatch(version): IfMatch,
) -> Result<Tagged<RouteState>> {
    Ok(Tagged::new(operation.freeze_route(&id, false, version).await?, RouteState::from))
}
