//! `/v1/depots`.

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use utoipa::ToSchema;

use super::App;
use super::answer::Answer;
use super::body::Payload;
use super::error::{ApiError, Result};
use super::extract::{Ids, Params, Zone};
use super::idempotency::{Idempotency, KeyHeader};
use super::listing::{List, Paging};
use super::spec::{self, shapes};
use super::upload::{Reader, replacement};
use super::versions::{IfMatch, Tagged};
use crate::dispatch::road::{self, Closing};
use crate::dispatch::{DEFAULT_DEPOT, edit};
use crate::model::read::{Id, Node, Object, Read};
use crate::model::{Depot, Fault, Time};
use crate::store::{Fleet, Scope, StoredDepot};

const MOST_AT_ONCE: usize = 10_000;

#[derive(ToSchema)]
pub(super) struct DayEnd {
    /// By default as for `select`.
    now: Option<Time>,
}

impl Read for DayEnd {
    fn read(node: &Node) -> Option<Self> {
        node.object(|object| Some(Self { now: object.optional("now") }))
    }
}

fn tagged(StoredDepot { id, depot }: StoredDepot) -> Tagged<StoredDepot> {
    Tagged::new(depot, |depot| StoredDepot { id, depot })
}

fn read(object: &mut Object, id: Option<String>) -> Option<StoredDepot> {
    // Depots need not be planned together, so each may have styles of its own.
    object.node.context.forget_styles();
    Some(StoredDepot { depot: Depot::read_fields(object)?, id: id? })
}

/// Create one depot or many
#[utoipa::path(post, path = "/v1/depots", tag = "depots", params(Zone, KeyHeader),
    request_body(content = shapes::NewDepots, example = json!(spec::example("depot"))),
    responses((status = 201, description = "The depot, or for a list the items", body = shapes::CreatedDepots)))]
pub(super) async fn create_depots(
    State(app): State<App>,
    Params(zone, _): Params<Zone>,
    payload: Payload,
) -> Result<Answer> {
    let key = Idempotency::of(&payload)?;
    let item = |object: &mut Object| {
        let id = object.optional("id").map_or_else(|| DEFAULT_DEPOT.into(), |Id(id)| id);
        read(object, Some(id))
    };
    let upload = Reader { most: MOST_AT_ONCE, options: zone.into(), item }.upload(&app, payload).await?;
    if let Some((position, _)) = upload.items.iter().enumerate().filter(|(_, depot)| depot.id == DEFAULT_DEPOT).nth(1) {
        return Err(Fault::new(format!("/{position}/id"), r#"duplicate id "main", which is the default"#).into());
    }
    upload.create(&app, &key, false, Vec::new(), |depot| depot).await
}

/// List depots
#[utoipa::path(get, path = "/v1/depots", tag = "depots", params(Paging), responses((status = 200, description = "A page", body = List<StoredDepot>)))]
pub(super) async fn list_depots(
    State(app): State<App>,
    Params(paging, _): Params<Paging>,
) -> Result<Json<List<StoredDepot>>> {
    Ok(Json(List::of(paging.page(&app, &[]).await?, |depot| depot)))
}

/// Read a depot
#[utoipa::path(get, path = "/v1/depots/{id}", tag = "depots", params(("id" = String, Path, example = "main")),
    responses((status = 200, description = "The depot", body = StoredDepot, headers(("ETag" = String)))))]
pub(super) async fn get_depot(State(app): State<App>, Ids(id): Ids<String>) -> Result<Tagged<StoredDepot>> {
    app.store().get(&id).await?.map(tagged).ok_or_else(|| ApiError::not_found("depot", &id))
}

/// Replace a depot
///
/// Its live routes follow new hours at once. While it has any, it cannot move.
#[utoipa::path(put, path = "/v1/depots/{id}", tag = "depots", params(("id" = String, Path, example = "main"), Zone, IfMatch),
    request_body(content = StoredDepot, example = json!(spec::example("depot"))),
    responses((status = 200, description = "The depot", body = StoredDepot, headers(("ETag" = String)))))]
pub(super) async fn replace_depot(
    State(app): State<App>,
    Ids(id): Ids<String>,
    Params(zone, _): Params<Zone>,
    version: IfMatch,
    payload: Payload,
) -> Result<Tagged<StoredDepot>> {
    let new = replacement(&app, payload, (&id, zone), read).await?;
    let depot = new.depot.clone();
    let replaced = app.operation.change(Scope::depots([&id], Fleet::AtWork), move |work, planning| {
        version.require(work.depot(&id)?)?;
        edit::replace_depot(work, &id, &depot, planning)
    });
    replaced.await?;
    Ok(tagged(new))
}

/// Delete a depot
///
/// Refused while it has live routes. Its tasks stay.
#[utoipa::path(delete, path = "/v1/depots/{id}", tag = "depots", params(("id" = String, Path), IfMatch), responses((status = 204, description = "Deleted")))]
pub(super) async fn delete_depot(State(app): State<App>, Ids(id): Ids<String>, version: IfMatch) -> Result<StatusCode> {
    let deleted = app.operation.change(Scope::depots([&id], Fleet::AtWork), move |work, _| {
        version.require(work.depot(&id)?)?;
        edit::delete_depot(work, &id)
    });
    deleted.await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Close a day
///
/// Ends the routes whose availability is over, reopens their unfinished work, and marks the open tasks whose last
/// window has closed as `expired`. Where times are dates, this happens by itself a day late.
#[utoipa::path(post, path = "/v1/depots/{id}/close-day", tag = "depots", params(("id" = String, Path, example = "main"), Zone),
    request_body(content = Option<DayEnd>, example = json!({})),
    responses((status = 200, description = "What it did", body = Closing)))]
pub(super) async fn close_day(
    State(app): State<App>,
    Ids(id): Ids<String>,
    Params(zone, _): Params<Zone>,
    payload: Payload,
) -> Result<Json<Closing>> {
    let DayEnd { now } = payload.or_empty_object().in_zone(&app, zone).await?;
    let closed = app
        .operation
        .change(Scope::depots([&id], Fleet::Sample), move |work, planning| road::close_day(work, &id, now, planning));
    let (_, closing) = closed.await?;
    Ok(Json(closing))
}
