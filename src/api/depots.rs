//! `/v1/depots`.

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
use super::upload::{Reader, Zone, replacement};
use crate::dispatch::DEFAULT_DEPOT;
use crate::model::Depot;
use crate::model::read::{Id, Object};
use crate::store::{StoredDepot, Tx};

const MOST_AT_ONCE: usize = 10_000;

fn read(object: &mut Object, id: Option<String>) -> Option<StoredDepot> {
    // Depots are never planned together, so each may have styles of its own.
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
    let upload = Reader { most: MOST_AT_ONCE, subject: None, options: zone.into(), item }.upload(&app, payload).await?;
    if let Some((position, _)) = upload.items.iter().enumerate().filter(|(_, depot)| depot.id == DEFAULT_DEPOT).nth(1) {
        return Err(crate::model::Fault::new(
            format!("/{position}/id"),
            r#"duplicate id "main", which is the default"#,
        )
        .into());
    }
    upload.create(&app, &key, false, |depot| depot).await
}

/// List depots
#[utoipa::path(get, path = "/v1/depots", tag = "depots", params(Paging), responses((status = 200, description = "A page", body = List<StoredDepot>)))]
pub(super) async fn list_depots(
    State(app): State<App>,
    Params(paging, _): Params<Paging>,
) -> Result<Json<List<StoredDepot>>> {
    paging.list(&app, &[], |depot| depot).await.map(Json)
}

/// Read a depot
#[utoipa::path(get, path = "/v1/depots/{id}", tag = "depots", params(("id" = String, Path, example = "main")),
    responses((status = 200, description = "The depot", body = StoredDepot)))]
pub(super) async fn get_depot(State(app): State<App>, Ids(id): Ids<String>) -> Result<Json<StoredDepot>> {
    app.store.get(&id).await?.map(Json).ok_or_else(|| ApiError::not_found("depot", &id))
}

/// Replace a depot
///
/// Refused while it has live routes.
#[utoipa::path(put, path = "/v1/depots/{id}", tag = "depots", params(("id" = String, Path, example = "main"), Zone),
    request_body(content = StoredDepot, example = json!(spec::example("depot"))),
    responses((status = 200, description = "The depot", body = StoredDepot)))]
pub(super) async fn replace_depot(
    State(app): State<App>,
    Ids(id): Ids<String>,
    Params(zone, _): Params<Zone>,
    payload: Payload,
) -> Result<Json<StoredDepot>> {
    let new = replacement(&app, payload, (&id, zone), read).await?;
    let mut tx = app.store.begin_work().await?;
    if tx.get::<StoredDepot>(&id).await?.ok_or_else(|| ApiError::not_found("depot", &id))? != new {
        refuse_if_in_use(&mut tx, &id).await?;
    }
    tx.put(std::slice::from_ref(&new)).await?;
    tx.commit().await?;
    Ok(Json(new))
}

/// Delete a depot
///
/// Refused while it has live routes. Its tasks stay.
#[utoipa::path(delete, path = "/v1/depots/{id}", tag = "depots", params(("id" = String, Path)), responses((status = 204, description = "Deleted")))]
pub(super) async fn delete_depot(State(app): State<App>, Ids(id): Ids<String>) -> Result<StatusCode> {
    let mut tx = app.store.begin_work().await?;
    refuse_if_in_use(&mut tx, &id).await?;
    tx.delete::<StoredDepot>(&id).await?.then_some(()).ok_or_else(|| ApiError::not_found("depot", &id))?;
    tx.commit().await?;
    Ok(StatusCode::NO_CONTENT)
}

async fn refuse_if_in_use(tx: &mut Tx, depot: &str) -> Result<()> {
    match tx.live_routes_of(depot).await?.first() {
        Some(route) => Err(ApiError::conflict("reserved", format!("route {} is live at this depot", route.id))),
        None => Ok(()),
    }
}
