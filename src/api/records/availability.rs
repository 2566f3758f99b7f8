//! `/v1/vehicles/{id}/availability`: a driver offers or takes back idle time.

use axum::Json;
use axum::http::StatusCode;

use super::upload::{Created, created, one_or_many, replacement, sent};
use super::vehicles::Since;
use crate::api::examples::example;
use crate::api::http::{Ids, IfMatch, KeyHeader, List, Params, Payload, Result, Tagged, Zone};
use crate::model::Availability;
use crate::model::read::Object;
use crate::operation::{Answer, Expected, Key, Operation, Whose};

one_or_many!(NewAvailabilities: Availability, CreatedAvailabilities: Availability);

/// Offer idle time, one span or many
#[utoipa::path(post, path = "/v1/vehicles/{id}/availability", tag = "vehicles", params(("id" = String, Path, example = "van"), Zone, KeyHeader, IfMatch),
    request_body(content = NewAvailabilities, example = json!(example("availability"))),
    responses((status = 201, description = "The availability with its id, or for a list the items", body = CreatedAvailabilities)))]
pub(in crate::api) async fn offer_availability(
    operation: Operation,
    Ids(id): Ids<String>,
    Params(zone, _): Params<Zone>,
    IfMatch(version): IfMatch,
    payload: Payload,
) -> Result<Answer> {
    let key = payload.key()?;
    offer(&operation, id.clone(), (payload, zone), (key, version), &["vehicles", &id, "availability"]).await
}

/// The new ones are found within `folder`.
pub(in crate::api) async fn offer(
    operation: &Operation,
    vehicle: String,
    (payload, zone): (Payload, Zone),
    once: (Key, Expected),
    folder: &[&str],
) -> Result<Answer> {
    let sent = sent(payload, zone, Availability::read_fields);
    let render = |uploaded| created(uploaded, folder, |span: &Availability| span.id.as_deref().unwrap_or_default());
    Ok(operation.offer_availability(vehicle, sent, once, render).await?)
}

/// List a vehicle's idle time
#[utoipa::path(get, path = "/v1/vehicles/{id}/availability", tag = "vehicles", params(("id" = String, Path, example = "van"), Since),
    responses((status = 200, description = "All of it", body = List<Availability>)))]
pub(in crate::api) async fn list_availability(
    operation: Operation,
    Ids(id): Ids<String>,
    Params(since, _): Params<Since>,
) -> Result<Json<List<Availability>>> {
    let filter = since.filter()?;
    Ok(Json(List { items: filter(operation.vehicle(&id).await?).availability, next: None }))
}

/// Read one availability
#[utoipa::path(get, path = "/v1/vehicles/{id}/availability/{availability}", tag = "vehicles",
    params(("id" = String, Path, example = "van"), ("availability" = String, Path, example = "evening")),
    responses((status = 200, description = "The availability", body = Availability, headers(("ETag" = String)))))]
pub(in crate::api) async fn get_availability(
    operation: Operation,
    Ids((id, span)): Ids<(String, String)>,
) -> Result<Tagged<Availability>> {
    Ok(Tagged::new(operation.availability(&id, &span).await?, |span| span))
}

/// Replace one availability
///
/// A live route that holds it follows at once, and is flagged as late if it no longer ends in time.
#[utoipa::path(put, path = "/v1/vehicles/{id}/availability/{availability}", tag = "vehicles",
    params(("id" = String, Path, example = "van"), ("availability" = String, Path, example = "evening"), Zone, IfMatch),
    request_body(content = Availability, example = json!(example("availability"))),
    responses((status = 200, description = "The availability", body = Availability, headers(("ETag" = String)))))]
pub(in crate::api) async fn replace_availability(
    operation: Operation,
    Ids((id, span)): Ids<(String, String)>,
    Params(zone, _): Params<Zone>,
    IfMatch(version): IfMatch,
    payload: Payload,
) -> Result<Tagged<Availability>> {
    let read = |object: &mut Object, id| Some(Availability { id, ..Availability::read_fields(object)? });
    let new = replacement(payload, (&span, zone, Whose::Nobodys), read).await?;
    operation.replace_availability(id, span, Some(new.clone()), version).await?;
    Ok(Tagged::new(new, |span| span))
}

/// Take idle time back
///
/// Refused while a live route holds it: withdraw the route instead.
#[utoipa::path(delete, path = "/v1/vehicles/{id}/availability/{availability}", tag = "vehicles",
    params(("id" = String, Path), ("availability" = String, Path), IfMatch), responses((status = 204, description = "Deleted")))]
pub(in crate::api) async fn delete_availability(
    operation: Operation,
    Ids((id, span)): Ids<(String, String)>,
    IfMatch(version): IfMatch,
) -> Result<StatusCode> {
    operation.replace_availability(id, span, None, version).await?;
    Ok(StatusCode::NO_CONTENT)
}
