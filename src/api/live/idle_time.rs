//! `/v1/driver/availability`: the driver of a lasting link states and withdraws idle time.

use axum::Json;
use axum::http::{StatusCode, header};
use axum::response::IntoResponse;
use serde::Serialize;
use utoipa::ToSchema;

use super::links::LastingLink;
use crate::api::examples::example;
use crate::api::http::{Ids, KeyHeader, Params, Payload, Result, Zone};
use crate::api::records::availability::{self, CreatedAvailabilities, NewAvailabilities};
use crate::model::{Availability, Clock, Location, Time, wall_clock};
use crate::operation::{Answer, Expected, Operation};

#[derive(Serialize, ToSchema)]
pub(in crate::api) struct OwnAvailability {
    /// Without what is over by the clock.
    items: Vec<Availability>,
    /// The clock's time, written as a new availability's times have to be; or 0 where those are no dates.
    now: Time,
    /// That of a depot, written as its places have to be.
    place: Option<Location>,
}

/// List the idle time of a lasting link's driver
#[utoipa::path(get, path = "/v1/driver/availability", tag = "driver", security(("link" = [])),
    responses((status = 200, description = "The idle time", body = OwnAvailability)))]
pub(in crate::api) async fn list_own_availability(
    operation: Operation,
    LastingLink(vehicle): LastingLink,
) -> Result<impl IntoResponse> {
    let mut vehicle = operation.vehicle(&vehicle).await?;
    let (time, place) = operation.sample_availability(&vehicle).await?;
    let seconds = wall_clock().floor();
    let now = match time {
        Some(time) if !time.is_date() => Time::number(0.0),
        Some(_) => Clock::like(time, None).time(seconds),
        None => Clock::utc().time(seconds),
    };
    vehicle.availability.retain(|span| !span.is_over_at(seconds));
    Ok(([(header::CACHE_CONTROL, "no-store")], Json(OwnAvailability { items: vehicle.availability, now, place })))
}

/// State idle time, as the driver of a lasting link
#[utoipa::path(post, path = "/v1/driver/availability", tag = "driver", security(("link" = [])), params(Zone, KeyHeader),
    request_body(content = NewAvailabilities, example = json!(example("availability"))),
    responses((status = 201, description = "The availability with its id, or for a list the items", body = CreatedAvailabilities)))]
pub(in crate::api) async fn offer_own_availability(
    operation: Operation,
    LastingLink(vehicle): LastingLink,
    Params(zone, _): Params<Zone>,
    payload: Payload,
) -> Result<Answer> {
    let key = payload.key()?.within(&vehicle);
    availability::offer(&operation, vehicle, (payload, zone), (key, Expected::default()), &["driver", "availability"])
        .await
}

/// Withdraw idle time, as the driver of a lasting link
///
/// An offer that is pending for it is declined. With any other live route it is refused.
#[utoipa::path(delete, path = "/v1/driver/availability/{availability}", tag = "driver", security(("link" = [])),
    params(("availability" = String, Path)), responses((status = 204, description = "Withdrawn")))]
pub(in crate::api) async fn withdraw_own_availability(
    operation: Operation,
    LastingLink(vehicle): LastingLink,
    Ids(id): Ids<String>,
) -> Result<StatusCode> {
    operation.withdraw_availability(vehicle, id).await?;
    Ok(StatusCode::NO_CONTENT)
}
