//! `/v1/vehicles`.

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;

use super::App;
use super::answer::Answer;
use super::body::Payload;
use super::error::{ApiError, Result};
use super::extract::{Ids, Params};
use super::idempotency::{Idempotency, KeyHeader};
use super::listing::{List, Paging};
use super::spec::{self, shapes};
use super::upload::{Destination, Reader, Zone, replacement};
use crate::dispatch;
use crate::formats::sheet::{SheetOptions, Subject};
use crate::model::Vehicle;
use crate::model::read::{Id, Object};
use crate::store::Tx;

/// Create one vehicle or many
///
/// From JSON, or by content type from CSV, TSV or xlsx with one row for each availability. All are stored or none.
/// A stored vehicle may have no availability yet, and each one without an id gets one.
#[utoipa::path(post, path = "/v1/vehicles", tag = "vehicles", params(Destination, SheetOptions, KeyHeader),
    request_body(content(
        (shapes::NewVehicles = "application/json", example = json!(spec::example("vehicles"))),
        (String = "text/csv", example = json!(include_str!("../../examples/vehicles.csv"))),
        (String = "text/tab-separated-values"),
        (shapes::File = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"))),
    responses((status = 201, description = "The vehicle, or for a list or sheet the items", body = shapes::CreatedVehicles),
        (status = 200, description = "A dry run's result", body = shapes::CreatedVehicles)))]
pub(super) async fn create_vehicles(
    State(app): State<App>,
    Params(target, options): Params<Destination, SheetOptions>,
    payload: Payload,
) -> Result<Answer> {
    let (key, most) = (Idempotency::of(&payload)?, app.settings.limits.availabilities);
    let item = move |object: &mut Object| {
        let id = object.required("id").map(|Id(id)| id);
        let mut vehicle = Vehicle::read_named(object, id, most)?;
        dispatch::name_availabilities(&mut vehicle, &[]);
        Some(vehicle)
    };
    let upload = Reader { most, subject: Some(Subject::Vehicles), options, item }.upload(&app, payload).await?;
    upload.create(&app, &key, target.dry_run == Some(true), |vehicle| vehicle).await
}

/// List vehicles
#[utoipa::path(get, path = "/v1/vehicles", tag = "vehicles", params(Paging), responses((status = 200, description = "A page", body = List<Vehicle>)))]
pub(super) async fn list_vehicles(
    State(app): State<App>,
    Params(paging, _): Params<Paging>,
) -> Result<Json<List<Vehicle>>> {
    paging.list(&app, &[], |vehicle| vehicle).await.map(Json)
}

/// Read a vehicle
#[utoipa::path(get, path = "/v1/vehicles/{id}", tag = "vehicles", params(("id" = String, Path, example = "van")),
    responses((status = 200, description = "The vehicle", body = Vehicle)))]
pub(super) async fn get_vehicle(State(app): State<App>, Ids(id): Ids<String>) -> Result<Json<Vehicle>> {
    app.store.get(&id).await?.map(Json).ok_or_else(|| ApiError::not_found("vehicle", &id))
}

/// Replace a vehicle
///
/// While it has a live route, only its metadata and its other availabilities can change.
#[utoipa::path(put, path = "/v1/vehicles/{id}", tag = "vehicles", params(("id" = String, Path, example = "van"), Zone),
    request_body(content = Vehicle, example = json!(spec::example("vehicles")[0])),
    responses((status = 200, description = "The vehicle", body = Vehicle)))]
pub(super) async fn replace_vehicle(
    State(app): State<App>,
    Ids(id): Ids<String>,
    Params(zone, _): Params<Zone>,
    payload: Payload,
) -> Result<Json<Vehicle>> {
    let most = app.settings.limits.availabilities;
    let new = replacement(&app, payload, (&id, zone), move |object, id| Vehicle::read_named(object, id, most)).await?;
    let mut tx = app.store.begin_work().await?;
    let stored = edit(&mut tx, &id, |vehicle| {
        *vehicle = new;
        Ok(())
    });
    let stored = stored.await?;
    tx.commit().await?;
    Ok(Json(stored))
}

/// Delete a vehicle
///
/// Refused while it has a live route.
#[utoipa::path(delete, path = "/v1/vehicles/{id}", tag = "vehicles", params(("id" = String, Path)), responses((status = 204, description = "Deleted")))]
pub(super) async fn delete_vehicle(State(app): State<App>, Ids(id): Ids<String>) -> Result<StatusCode> {
    let mut tx = app.store.begin_work().await?;
    let without_idle_time = edit(&mut tx, &id, |vehicle| {
        vehicle.availability.clear();
        Ok(())
    });
    without_idle_time.await?;
    tx.delete::<Vehicle>(&id).await?;
    tx.commit().await?;
    Ok(StatusCode::NO_CONTENT)
}

/// The one way in which a stored vehicle changes: not at all, if a live route relies on what would.
pub(super) async fn edit(tx: &mut Tx, id: &str, change: impl FnOnce(&mut Vehicle) -> Result<()>) -> Result<Vehicle> {
    let old: Vehicle = tx.get(id).await?.ok_or_else(|| ApiError::not_found("vehicle", id))?;
    let mut new = old.clone();
    change(&mut new)?;
    dispatch::name_availabilities(&mut new, &old.availability);
    for availability in dispatch::bookings_ended_by(&old, &new, &tx.routes_booking(id).await?)? {
        tx.end_booking(id, &availability).await?;
    }
    tx.put(std::slice::from_ref(&new)).await?;
    Ok(new)
}
