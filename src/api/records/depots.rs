//! `/v1/depots`.

use axum::Json;
use axum::http::StatusCode;

use super::patch::patched;
use super::upload::{Created, created, one_or_many, replacement, sent};
use crate::api::examples::example;
use crate::api::http::{Ids, IfMatch, KeyHeader, List, Nothing, Paging, Params, Payload, Result, Tagged, Zone};
use crate::api::shapes;
use crate::dispatch::DEFAULT_DEPOT;
use crate::model::Depot;
use crate::model::read::{Id, Object};
use crate::operation::{Answer, Operation, StoredDepot, Whose};

one_or_many!(NewDepots: StoredDepot, CreatedDepots: StoredDepot);

fn tagged(depot: StoredDepot) -> Tagged<StoredDepot> {
    Tagged::new(depot, |depot| depot)
}

fn read(object: &mut Object, id: Option<String>) -> Option<StoredDepot> {
    // Depots need not be planned together, so each may have styles of its own.
    object.node.context.forget_styles();
    // The zone of its settings holds for its own windows, and not for those of the next depot in a list.
    let zone = object.node.context.timezone.borrow().clone();
    let settings = object.optional("settings");
    if zone.is_some() {
        object.node.context.timezone.replace(zone.clone());
    }
    let depot = Depot::read_fields(object);
    object.node.context.timezone.replace(zone);
    Some(StoredDepot { id: id?, depot: depot?, settings })
}

/// Create one depot or many
#[utoipa::path(post, path = "/v1/depots", tag = "depots", params(Zone, KeyHeader),
    request_body(content = NewDepots, example = json!(example("depot"))),
    responses((status = 201, description = "The depot, or for a list the items", body = CreatedDepots)))]
pub(in crate::api) async fn create_depots(
    operation: Operation,
    Params(zone, _): Params<Zone>,
    payload: Payload,
) -> Result<Answer> {
    let key = payload.key()?;
    let item = |object: &mut Object| {
        let id = object.optional("id").map_or_else(|| DEFAULT_DEPOT.into(), |Id(id)| id);
        read(object, Some(id))
    };
    let render = |uploaded| created(uploaded, &["depots"], |depot: &StoredDepot| &depot.id);
    Ok(operation.create_depots(sent(payload, zone, item), key, render).await?)
}

/// List depots
#[utoipa::path(get, path = "/v1/depots", tag = "depots", params(Paging), responses((status = 200, description = "A page", body = List<StoredDepot>)))]
pub(in crate::api) async fn list_depots(
    operation: Operation,
    Params(paging, _): Params<Paging>,
) -> Result<Json<List<StoredDepot>>> {
    Ok(Json(List::of(operation.depots(paging.page()?).await?, |depot| depot)))
}

/// Read a depot
#[utoipa::path(get, path = "/v1/depots/{id}", tag = "depots", params(("id" = String, Path, example = "main")),
    responses((status = 200, description = "The depot", body = StoredDepot, headers(("ETag" = String)))))]
pub(in crate::api) async fn get_depot(operation: Operation, Ids(id): Ids<String>) -> Result<Tagged<StoredDepot>> {
    Ok(tagged(operation.depot(&id).await?))
}

/// Replace a depot
///
/// Its live routes follow new hours at once. While it has any, it cannot move.
#[utoipa::path(put, path = "/v1/depots/{id}", tag = "depots", params(("id" = String, Path, example = "main"), Zone, IfMatch),
    request_body(content = StoredDepot, example = json!(example("depot"))),
    responses((status = 200, description = "The depot", body = StoredDepot, headers(("ETag" = String)))))]
pub(in crate::api) async fn replace_depot(
    operation: Operation,
    Ids(id): Ids<String>,
    Params(zone, _): Params<Zone>,
    IfMatch(version): IfMatch,
    payload: Payload,
) -> Result<Tagged<StoredDepot>> {
    let new = replacement(payload, (&id, zone, Whose::Nobodys), read).await?;
    Ok(tagged(operation.replace_depot(new, version).await?))
}

/// Change some fields of a depot
#[utoipa::path(patch, path = "/v1/depots/{id}", tag = "depots", params(("id" = String, Path, example = "main"), Zone, IfMatch),
    request_body(content = shapes::MergePatch, content_type = "application/merge-patch+json", example = json!({"settings": {"promise_within": 1800}})),
    responses((status = 200, description = "The depot", body = StoredDepot, headers(("ETag" = String)))))]
pub(in crate::api) async fn patch_depot(
    operation: Operation,
    Ids(id): Ids<String>,
    Params(zone, _): Params<Zone>,
    IfMatch(version): IfMatch,
    payload: Payload,
) -> Result<Tagged<StoredDepot>> {
    let replace = |payload, seen| {
        replace_depot(operation.clone(), Ids(id.clone()), Params(zone.clone(), Nothing {}), IfMatch(seen), payload)
    };
    patched(&operation, (payload, version), || operation.depot(&id), |depot| depot, replace).await
}

/// Delete a depot
///
/// Refused while it has live routes. Its tasks stay.
#[utoipa::path(delete, path = "/v1/depots/{id}", tag = "depots", params(("id" = String, Path), IfMatch), responses((status = 204, description = "Deleted")))]
pub(in crate::api) async fn delete_depot(
    operation: Operation,
    Ids(id): Ids<String>,
    IfMatch(version): IfMatch,
) -> Result<StatusCode> {
    operation.delete_depot(id, version).await?;
    Ok(StatusCode::NO_CONTENT)
}
