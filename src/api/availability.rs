//! `/v1/vehicles/{id}/availability`: a driver offers or takes back idle time.

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;

use super::App;
use super::answer::Answer;
use super::body::Payload;
use super::error::{ApiError, Result};
use super::extract::{Ids, Params};
use super::idempotency::{Idempotency, KeyHeader};
use super::listing::List;
use super::spec::{self, shapes};
use super::upload::{Reader, Zone, replacement};
use super::vehicles::{edit, get_vehicle};
use crate::model::read::Object;
use crate::model::{Availability, Fault, InputError, Vehicle, quoted};

/// Offer idle time, one span or many
#[utoipa::path(post, path = "/v1/vehicles/{id}/availability", tag = "vehicles", params(("id" = String, Path, example = "van"), Zone, KeyHeader),
    request_body(content = shapes::NewAvailabilities, example = json!(spec::example("availability"))),
    responses((status = 201, description = "The availability with its id, or for a list the items", body = shapes::CreatedAvailabilities)))]
pub(super) async fn offer_availability(
    State(app): State<App>,
    Ids(id): Ids<String>,
    Params(zone, _): Params<Zone>,
    payload: Payload,
) -> Result<Answer> {
    let (key, most) = (Idempotency::of(&payload)?, app.settings.limits.availabilities);
    let item = |object: &mut Object| Availability::read_fields(object);
    let upload = Reader { most, subject: None, options: zone.into(), item }.upload(&app, payload).await?;
    key.once(app.store.begin_work().await?, async |tx| {
        let add = |vehicle: &mut Vehicle| {
            let mut objections = Vec::new();
            for (position, span) in upload.items.iter().enumerate() {
                objections.extend(objection(span, &vehicle.availability).map(|message| (position, "", message)));
                vehicle.availability.push(span.clone());
            }
            objections.extend(
                (vehicle.availability.len() > most)
                    .then(|| (0, "", format!("a vehicle has at most {most} availabilities"))),
            );
            let faults = upload.faults(objections.into_iter());
            if faults.is_empty() { Ok(()) } else { Err(InputError::Invalid(faults).into()) }
        };
        let spans = edit(tx, &id, add).await?.availability;
        let added = &spans[spans.len() - upload.items.len()..];
        let first = added.first().and_then(|span| span.id.as_deref()).unwrap_or_default();
        Ok(upload.answer(StatusCode::CREATED, added.to_vec(), &["vehicles", &id, "availability", first]))
    })
    .await
}

/// Why `span` does not go with a vehicle's `others`, if it does not.
fn objection(span: &Availability, others: &[Availability]) -> Option<String> {
    let is_text = |span: &Availability| span.earliest.or(span.latest).map(|time| time.is_text());
    let style =
        |span: &Availability| (span.origin.index.is_some(), span.origin.index.is_none() && span.origin.lat.is_some());
    others.iter().find_map(|other| {
        let name =
            other.id.as_deref().map_or("another in this list".into(), |id| format!("availability {}", quoted(id)));
        if span.id.is_some() && span.id == other.id {
            Some(format!("the vehicle has {name} already"))
        } else if style(span) != style(other) || is_text(span).zip(is_text(other)).is_some_and(|(a, b)| a != b) {
            Some(format!("writes its times or locations in another style than {name}"))
        } else {
            span.span().overlaps(&other.span()).then(|| format!("overlaps {name}"))
        }
    })
}

fn position(vehicle: &Vehicle, id: &str) -> Result<usize> {
    vehicle
        .availability
        .iter()
        .position(|span| span.id.as_deref() == Some(id))
        .ok_or_else(|| ApiError::not_found("availability", id))
}

/// List a vehicle's idle time
#[utoipa::path(get, path = "/v1/vehicles/{id}/availability", tag = "vehicles", params(("id" = String, Path, example = "van")),
    responses((status = 200, description = "All of it", body = List<Availability>)))]
pub(super) async fn list_availability(app: State<App>, id: Ids<String>) -> Result<Json<List<Availability>>> {
    get_vehicle(app, id).await.map(|Json(vehicle)| Json(List { items: vehicle.availability, next: None }))
}

/// Read one availability
#[utoipa::path(get, path = "/v1/vehicles/{id}/availability/{availability}", tag = "vehicles",
    params(("id" = String, Path, example = "van"), ("availability" = String, Path, example = "evening")),
    responses((status = 200, description = "The availability", body = Availability)))]
pub(super) async fn get_availability(
    app: State<App>,
    Ids((id, span)): Ids<(String, String)>,
) -> Result<Json<Availability>> {
    let Json(mut vehicle) = get_vehicle(app, Ids(id)).await?;
    Ok(Json(vehicle.availability.swap_remove(position(&vehicle, &span)?)))
}

/// Replace one availability
///
/// Refused while a live route holds it.
#[utoipa::path(put, path = "/v1/vehicles/{id}/availability/{availability}", tag = "vehicles",
    params(("id" = String, Path, example = "van"), ("availability" = String, Path, example = "evening"), Zone),
    request_body(content = Availability, example = json!(spec::example("availability"))),
    responses((status = 200, description = "The availability", body = Availability)))]
pub(super) async fn replace_availability(
    State(app): State<App>,
    Ids((id, span)): Ids<(String, String)>,
    Params(zone, _): Params<Zone>,
    payload: Payload,
) -> Result<Json<Availability>> {
    let new = replacement(&app, payload, (&span, zone), |object, id| {
        Some(Availability { id, ..Availability::read_fields(object)? })
    })
    .await?;
    let mut tx = app.store.begin_work().await?;
    let replace = |vehicle: &mut Vehicle| {
        let position = position(vehicle, &span)?;
        vehicle.availability.remove(position);
        objection(&new, &vehicle.availability).map_or(Ok(()), |message| Err(Fault::new("", message)))?;
        vehicle.availability.insert(position, new.clone());
        Ok(())
    };
    edit(&mut tx, &id, replace).await?;
    tx.commit().await?;
    Ok(Json(new))
}

/// Take idle time back
///
/// Refused while a live route holds it: withdraw the route instead.
#[utoipa::path(delete, path = "/v1/vehicles/{id}/availability/{availability}", tag = "vehicles",
    params(("id" = String, Path), ("availability" = String, Path)), responses((status = 204, description = "Deleted")))]
pub(super) async fn delete_availability(
    State(app): State<App>,
    Ids((id, span)): Ids<(String, String)>,
) -> Result<StatusCode> {
    let mut tx = app.store.begin_work().await?;
    edit(&mut tx, &id, |vehicle| position(vehicle, &span).map(|position| _ = vehicle.availability.remove(position)))
        .await?;
    tx.commit().await?;
    Ok(StatusCode::NO_CONTENT)
}
