//! `/v1/vehicles`.

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use serde::Deserialize;
use utoipa::IntoParams;

use super::App;
use super::answer::{Answer, objection_to_id};
use super::body::Payload;
use super::clashes;
use super::error::{ApiError, Result};
use super::extract::{Ids, Params, Zone};
use super::idempotency::{Idempotency, KeyHeader};
use super::listing::{List, Paging};
use super::spec::{self, shapes};
use super::upload::{Destination, Reader, replacement};
use super::versions::{IfMatch, Tagged};
use crate::dispatch::edit::{self, name_availabilities};
use crate::formats::sheet::SheetOptions;
use crate::model::read::{Id, Object};
use crate::model::{Fault, Styled, Time, Vehicle, wall_clock};
use crate::store::Scope;

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Since {
    /// Leaves out idle time that ends before this: a number, RFC 3339 text, or `now`.
    from: Option<String>,
}

impl Since {
    /// Takes from a vehicle the idle time that is not asked for.
    pub fn filter(&self) -> Result<impl Fn(Vehicle) -> Vehicle + use<>> {
        let from = match self.from.as_deref() {
            None => 0.0,
            Some("now") => wall_clock(),
            Some(text) => match text.parse::<f64>() {
                Ok(seconds) if seconds.is_finite() => seconds,
                // A plus that was not escaped arrives as a space.
                _ => Time::parse(&text.replace(' ', "+"), None)
                    .map_err(|cause| Fault::new("", format!("in the query: from {cause}")))?
                    .seconds(),
            },
        };
        Ok(move |mut vehicle: Vehicle| {
            vehicle.availability.retain(|span| span.span().closes() >= from);
            vehicle
        })
    }
}

pub(super) async fn stored_vehicle(app: &App, id: &str) -> Result<Vehicle> {
    app.store().get(id).await?.ok_or_else(|| ApiError::not_found("vehicle", id))
}

/// Create one vehicle or many
///
/// From JSON, or by content type from CSV, TSV, xlsx, xls or ods with one row for each availability. All are stored or none.
/// A stored vehicle may have no availability yet, and each one without an id gets one.
#[utoipa::path(post, path = "/v1/vehicles", tag = "vehicles", params(Destination, SheetOptions, KeyHeader),
    request_body(content(
        (shapes::NewVehicles = "application/json", example = json!(spec::example("vehicles"))),
        (String = "text/csv", example = json!(include_str!("../../examples/vehicles.csv"))),
        (String = "text/tab-separated-values"),
        (shapes::File = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
        (shapes::File = "application/vnd.ms-excel"),
        (shapes::File = "application/vnd.oasis.opendocument.spreadsheet"))),
    responses((status = 201, description = "The vehicle, or for a list or sheet the items", body = shapes::CreatedVehicles),
        (status = 200, description = "The result of a dry run, or of a merge that added nothing", body = shapes::CreatedVehicles)))]
pub(super) async fn create_vehicles(
    State(app): State<App>,
    Params(target, options): Params<Destination, SheetOptions>,
    payload: Payload,
) -> Result<Answer> {
    let key = Idempotency::of(&payload)?;
    let most = app.settings.limits.availabilities;
    let item = move |object: &mut Object| {
        let id = object.required("id").map(|Id(id)| id);
        Vehicle::read_named(object, id, most)
    };
    let mut upload = Reader { most, options, item }.upload_or_import::<Vehicle>(&app, payload, &target).await?;
    let fleet = clashes::Fleet::of(&app, None).await?;
    let clash = |(position, vehicle): (usize, &Vehicle)| {
        let bad_id = vehicle.availability.iter().find_map(|span| objection_to_id(span.id.as_deref()?));
        Some((position, bad_id.or_else(|| fleet.clash_with(vehicle.styles()))?))
    };
    let clashes = upload.items.iter().enumerate().filter_map(clash).collect();
    if target.is_merge() {
        return upload.merge(&app, &key, target.dry_run, clashes, |vehicle| vehicle).await;
    }
    upload.items.iter_mut().for_each(name_availabilities);
    upload.create(&app, &key, target.dry_run, clashes, |vehicle| vehicle).await
}

/// List vehicles
#[utoipa::path(get, path = "/v1/vehicles", tag = "vehicles", params(Since, Paging), responses((status = 200, description = "A page", body = List<Vehicle>)))]
pub(super) async fn list_vehicles(
    State(app): State<App>,
    Params(since, paging): Params<Since, Paging>,
) -> Result<Json<List<Vehicle>>> {
    let filter = since.filter()?;
    Ok(Json(List::of(paging.page(&app, &[]).await?, filter)))
}

/// Read a vehicle
#[utoipa::path(get, path = "/v1/vehicles/{id}", tag = "vehicles", params(("id" = String, Path, example = "van")),
    responses((status = 200, description = "The vehicle", body = Vehicle, headers(("ETag" = String)))))]
pub(super) async fn get_vehicle(State(app): State<App>, Ids(id): Ids<String>) -> Result<Tagged<Vehicle>> {
    Ok(Tagged::new(stored_vehicle(&app, &id).await?, |vehicle| vehicle))
}

/// Replace a vehicle
///
/// Its live routes follow at once: a call that no longer fits is flagged as late, or reopened. An availability that a
/// live route holds cannot be removed.
#[utoipa::path(put, path = "/v1/vehicles/{id}", tag = "vehicles", params(("id" = String, Path, example = "van"), Zone, IfMatch),
    request_body(content = Vehicle, example = json!(spec::example("vehicles")[0])),
    responses((status = 200, description = "The vehicle", body = Vehicle, headers(("ETag" = String)))))]
pub(super) async fn replace_vehicle(
    State(app): State<App>,
    Ids(id): Ids<String>,
    Params(zone, _): Params<Zone>,
    version: IfMatch,
    payload: Payload,
) -> Result<Tagged<Vehicle>> {
    let most = app.settings.limits.availabilities;
    let new = replacement(&app, payload, (&id, zone), move |object, id| Vehicle::read_named(object, id, most)).await?;
    // A vehicle that is odd already can still be edited.
    if new.styles() != stored_vehicle(&app, &id).await?.styles()
        && let Some(clash) = clashes::Fleet::of(&app, Some(&id)).await?.clash_with(new.styles())
    {
        return Err(Fault::new("", clash).into());
    }
    let replaced = app.operation.change(Scope::vehicle(&id), move |work, planning| {
        version.require(work.vehicle(&new.id)?)?;
        edit::replace_vehicle(work, new.clone(), planning)
    });
    let (work, ()) = replaced.await?;
    Ok(Tagged::new(work.vehicle(&id)?.clone(), |vehicle| vehicle))
}

/// Delete a vehicle
///
/// Refused while it has a live route.
#[utoipa::path(delete, path = "/v1/vehicles/{id}", tag = "vehicles", params(("id" = String, Path), IfMatch), responses((status = 204, description = "Deleted")))]
pub(super) async fn delete_vehicle(
    State(app): State<App>,
    Ids(id): Ids<String>,
    version: IfMatch,
) -> Result<StatusCode> {
    let deleted = app.operation.change(Scope::vehicle(&id), move |work, planning| {
        version.require(work.vehicle(&id)?)?;
        edit::delete_vehicle(work, &id, planning)
    });
    deleted.await?;
    Ok(StatusCode::NO_CONTENT)
}
