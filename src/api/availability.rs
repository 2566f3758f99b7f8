//! `/v1/vehicles/{id}/availability`: a driver offers or takes back idle time.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;

use super::App;
use super::answer::{Answer, objection_to_id};
use super::body::Payload;
use super::clashes::Fleet;
use super::error::Result;
use super::extract::{Ids, Params, Zone};
use super::idempotency::{Idempotency, KeyHeader};
use super::listing::List;
use super::spec::{self, shapes};
use super::upload::{Reader, replacement};
use super::vehicles::{Since, stored_vehicle};
use super::versions::{IfMatch, Tagged};
use crate::dispatch::{Refusal, edit};
use crate::model::read::Object;
use crate::model::{Availability, Fault, Styled, Vehicle, quoted};
use crate::store::Scope;

/// Offer idle time, one span or many
#[utoipa::path(post, path = "/v1/vehicles/{id}/availability", tag = "vehicles", params(("id" = String, Path, example = "van"), Zone, KeyHeader, IfMatch),
    request_body(content = shapes::NewAvailabilities, example = json!(spec::example("availability"))),
    responses((status = 201, description = "The availability with its id, or for a list the items", body = shapes::CreatedAvailabilities)))]
pub(super) async fn offer_availability(
    State(app): State<App>,
    Ids(id): Ids<String>,
    Params(zone, _): Params<Zone>,
    version: IfMatch,
    payload: Payload,
) -> Result<Answer> {
    let key = Idempotency::of(&payload)?;
    let most = app.settings.limits.availabilities;
    let item = |object: &mut Object| Availability::read_fields(object);
    let upload = Arc::new(Reader { most, options: zone.into(), item }.upload(&app, payload).await?);
    let fleet = Fleet::of(&app, Some(&id)).await?;
    let offered = upload.clone();
    let vehicle_id = id.clone();
    let added = app.operation.stage(Scope::vehicle(&id), move |work, planning| {
        let mut vehicle = work.vehicle(&vehicle_id)?.clone();
        version.require(&vehicle)?;
        let mut objections = Vec::new();
        for (position, span) in offered.items.iter().enumerate() {
            objections.extend(span.id.as_deref().and_then(objection_to_id).map(|message| (position, "/id", message)));
            objections.extend(objection(span, &vehicle.availability, &fleet).map(|message| (position, "", message)));
            vehicle.availability.push(span.clone());
        }
        if vehicle.availability.len() > most {
            objections.push((0, "", format!("a vehicle has at most {most} availabilities")));
        }
        if !objections.is_empty() {
            return Err(Refusal::Invalid(offered.faults(objections.into_iter())));
        }
        edit::replace_vehicle(work, vehicle, planning)
    });
    let staged = match added.await {
        Ok(staged) => staged,
        // What a retry overlaps is what it added the first time.
        Err(failure) => return key.earlier_answer(&app).await?.ok_or_else(|| failure.into()),
    };
    let spans = &staged.work.vehicle(&id)?.availability;
    let added = &spans[spans.len() - upload.items.len()..];
    let first = added.first().and_then(|span| span.id.as_deref()).unwrap_or_default();
    let answer = upload.answer(StatusCode::CREATED, added.to_vec(), &["vehicles", &id, "availability", first]);
    match staged.tx {
        Some(tx) => key.commit(tx, async { answer }).await,
        None => Ok(answer),
    }
}

/// Why `span` does not go with a vehicle's `others`, or if it has none with the fleet.
fn objection(span: &Availability, others: &[Availability], fleet: &Fleet) -> Option<String> {
    if others.is_empty() {
        return fleet.clash_with(span.styles());
    }
    others.iter().find_map(|other| {
        let name =
            || other.id.as_deref().map_or("another in this list".into(), |id| format!("availability {}", quoted(id)));
        if span.id.is_some() && span.id == other.id {
            Some(format!("the vehicle has {} already", name()))
        } else if span.styles().clash_with(other.styles()).is_some() {
            Some(format!("writes its times or locations in another style than {}", name()))
        } else {
            span.span().overlaps(&other.span()).then(|| format!("overlaps {}", name()))
        }
    })
}

fn position(vehicle: &Vehicle, id: &str) -> std::result::Result<usize, Refusal> {
    let position = vehicle.availability.iter().position(|span| span.id.as_deref() == Some(id));
    position.ok_or_else(|| Refusal::not_found("availability", id))
}

/// List a vehicle's idle time
#[utoipa::path(get, path = "/v1/vehicles/{id}/availability", tag = "vehicles", params(("id" = String, Path, example = "van"), Since),
    responses((status = 200, description = "All of it", body = List<Availability>)))]
pub(super) async fn list_availability(
    State(app): State<App>,
    Ids(id): Ids<String>,
    Params(since, _): Params<Since>,
) -> Result<Json<List<Availability>>> {
    let filter = since.filter()?;
    Ok(Json(List { items: filter(stored_vehicle(&app, &id).await?).availability, next: None }))
}

/// Read one availability
#[utoipa::path(get, path = "/v1/vehicles/{id}/availability/{availability}", tag = "vehicles",
    params(("id" = String, Path, example = "van"), ("availability" = String, Path, example = "evening")),
    responses((status = 200, description = "The availability", body = Availability, headers(("ETag" = String)))))]
pub(super) async fn get_availability(
    State(app): State<App>,
    Ids((id, span)): Ids<(String, String)>,
) -> Result<Tagged<Availability>> {
    let mut vehicle = stored_vehicle(&app, &id).await?;
    let position = position(&vehicle, &span)?;
    Ok(Tagged::new(vehicle.availability.swap_remove(position), |span| span))
}

/// Replace one availability
///
/// A live route that holds it follows at once, and is flagged as late if it no longer ends in time.
#[utoipa::path(put, path = "/v1/vehicles/{id}/availability/{availability}", tag = "vehicles",
    params(("id" = String, Path, example = "van"), ("availability" = String, Path, example = "evening"), Zone, IfMatch),
    request_body(content = Availability, example = json!(spec::example("availability"))),
    responses((status = 200, description = "The availability", body = Availability, headers(("ETag" = String)))))]
pub(super) async fn replace_availability(
    State(app): State<App>,
    Ids((id, span)): Ids<(String, String)>,
    Params(zone, _): Params<Zone>,
    version: IfMatch,
    payload: Payload,
) -> Result<Tagged<Availability>> {
    let read = |object: &mut Object, id| Some(Availability { id, ..Availability::read_fields(object)? });
    let new = replacement(&app, payload, (&span, zone), read).await?;
    let fleet = Fleet::of(&app, Some(&id)).await?;
    let replaced = app.operation.change(Scope::vehicle(&id), move |work, planning| {
        let mut vehicle = work.vehicle(&id)?.clone();
        let position = position(&vehicle, &span)?;
        version.require(&vehicle.availability.remove(position))?;
        if let Some(message) = objection(&new, &vehicle.availability, &fleet) {
            return Err(Fault::new("", message).into());
        }
        vehicle.availability.insert(position, new.clone());
        edit::replace_vehicle(work, vehicle, planning)?;
        Ok(new.clone())
    });
    let (_, stored) = replaced.await?;
    Ok(Tagged::new(stored, |span| span))
}

/// Take idle time back
///
/// Refused while a live route holds it: withdraw the route instead.
#[utoipa::path(delete, path = "/v1/vehicles/{id}/availability/{availability}", tag = "vehicles",
    params(("id" = String, Path), ("availability" = String, Path), IfMatch), responses((status = 204, description = "Deleted")))]
pub(super) async fn delete_availability(
    State(app): State<App>,
    Ids((id, span)): Ids<(String, String)>,
    version: IfMatch,
) -> Result<StatusCode> {
    let deleted = app.operation.change(Scope::vehicle(&id), move |work, planning| {
        let mut vehicle = work.vehicle(&id)?.clone();
        let position = position(&vehicle, &span)?;
        version.require(&vehicle.availability.remove(position))?;
        edit::replace_vehicle(work, vehicle, planning)
    });
    deleted.await?;
    Ok(StatusCode::NO_CONTENT)
}
