//! `/v1/tenants`.

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;

use crate::api::examples::example;
use crate::api::http::{Ids, IfMatch, List, Nothing, Paging, Params, Payload, Result, Tagged, Zone};
use crate::api::records::patch::patched;
use crate::api::records::upload::replacement;
use crate::api::{App, shapes};
use crate::model::read::{Id, Object};
use crate::operation::{Answer, Operation, Tenant, Versioned, Whose};

fn tagged(tenant: Tenant) -> Tagged<Tenant> {
    Tagged::new(tenant, Tenant::without_secret)
}

/// Create a tenant
#[utoipa::path(post, path = "/v1/tenants", tag = "tenants", request_body(content = Tenant, example = json!(example("tenant"))),
    responses((status = 201, description = "The tenant", body = Tenant, headers(("ETag" = String)))))]
pub(in crate::api) async fn create_tenant(
    State(app): State<App>,
    _: Params<Nothing>,
    payload: Payload,
) -> Result<Answer> {
    let read = |object: &mut Object| {
        let id = object.required("id").map(|Id(id)| id);
        Tenant::read_named(object, id)
    };
    let tenant = app.host.create_tenant(payload.json(move |node| node.object(read)).await?).await?;
    let version = Some(tenant.version());
    let shown = tenant.without_secret();
    Ok(Answer { version, ..Answer::new(StatusCode::CREATED, &shown).at(&["tenants", &shown.id]) })
}

/// List tenants
#[utoipa::path(get, path = "/v1/tenants", tag = "tenants", params(Paging), responses((status = 200, description = "A page", body = List<Tenant>)))]
pub(in crate::api) async fn list_tenants(
    State(app): State<App>,
    Params(paging, _): Params<Paging>,
) -> Result<Json<List<Tenant>>> {
    Ok(Json(List::of(app.host.tenants(paging.page()?).await?, Tenant::without_secret)))
}

/// Read a tenant
#[utoipa::path(get, path = "/v1/tenants/{id}", tag = "tenants", params(("id" = String, Path, example = "north")),
    responses((status = 200, description = "The tenant", body = Tenant, headers(("ETag" = String)))))]
pub(in crate::api) async fn get_tenant(State(app): State<App>, Ids(id): Ids<String>) -> Result<Tagged<Tenant>> {
    Ok(tagged(app.host.tenant(&id).await?))
}

/// Replace a tenant's name, limits and webhook
///
/// Every node follows within 5 seconds.
#[utoipa::path(put, path = "/v1/tenants/{id}", tag = "tenants", params(("id" = String, Path, example = "north"), IfMatch),
    request_body(content = shapes::TenantReplacement, example = json!(example("tenant"))),
    responses((status = 200, description = "The tenant", body = Tenant, headers(("ETag" = String)))))]
pub(in crate::api) async fn replace_tenant(
    State(app): State<App>,
    Ids(id): Ids<String>,
    IfMatch(version): IfMatch,
    payload: Payload,
) -> Result<Tagged<Tenant>> {
    app.host.tenant(&id).await?;
    let new = replacement(payload, (&id, Zone::default(), Whose::Nobodys), Tenant::read_named).await?;
    Ok(tagged(app.host.replace_tenant(new, version).await?))
}

/// Change some fields of a tenant
#[utoipa::path(patch, path = "/v1/tenants/{id}", tag = "tenants", params(("id" = String, Path, example = "north"), IfMatch),
    request_body(content = shapes::MergePatch, content_type = "application/merge-patch+json", example = json!({"limits": {"running_jobs": 2}})),
    responses((status = 200, description = "The tenant", body = Tenant, headers(("ETag" = String)))))]
pub(in crate::api) async fn patch_tenant(
    State(app): State<App>,
    operation: Operation,
    Ids(id): Ids<String>,
    IfMatch(version): IfMatch,
    payload: Payload,
) -> Result<Tagged<Tenant>> {
    let replace = |payload, seen| replace_tenant(State(app.clone()), Ids(id.clone()), IfMatch(seen), payload);
    patched(&operation, (payload, version), || app.host.tenant(&id), Tenant::without_secret, replace).await
}

/// Delete a tenant, and all that it has stored
///
/// Its keys and links are void, and its running jobs stop. `default` cannot be deleted.
#[utoipa::path(delete, path = "/v1/tenants/{id}", tag = "tenants", params(("id" = String, Path), IfMatch),
    responses((status = 204, description = "Deleted")))]
pub(in crate::api) async fn delete_tenant(
    State(app): State<App>,
    Ids(id): Ids<String>,
    IfMatch(version): IfMatch,
) -> Result<StatusCode> {
    app.host.delete_tenant(&id, version).await?;
    Ok(StatusCode::NO_CONTENT)
}
