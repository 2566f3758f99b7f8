//! A tenant's keys, and `/v1/me`.

use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::response::IntoResponse;
use axum::{Extension, Json};
use serde::Serialize;
use utoipa::ToSchema;

use crate::api::App;
use crate::api::http::{Ids, List, Nothing, Paging, Params, Payload, Result};
use crate::model::read::{Id, Object, ReadObject};
use crate::operation::{Answer, ApiKey, Caller, KeyScope};

#[derive(ToSchema)]
pub(in crate::api) struct NewKey {
    /// Who has it. Events name it.
    name: String,
    #[schema(min_items = 1)]
    scopes: Vec<KeyScope>,
}

impl ReadObject for NewKey {
    fn read_fields(object: &mut Object) -> Option<Self> {
        const MOST_SCOPES: usize = 100;
        let name = object.required("name").map(|Id(name)| name);
        let choices = KeyScope::ALL.map(|scope| (scope.name(), scope));
        let node = object.require("scopes")?;
        let given = node.list(MOST_SCOPES, |item| item.choice(&choices))?;
        if given.is_empty() {
            return node.refuse("must name at least one scope");
        }
        let scopes = given.iter().enumerate().filter(|(position, scope)| !given[..*position].contains(scope));
        Some(Self { name: name?, scopes: scopes.map(|(_, &scope)| scope).collect() })
    }
}

#[derive(Serialize, ToSchema)]
pub(in crate::api) struct CreatedKey {
    #[serde(flatten)]
    facts: ApiKey,
    /// To be sent as `Authorization: Bearer KEY`. It is shown only now.
    key: String,
}

/// Who is calling.
#[derive(Serialize, ToSchema)]
pub(in crate::api) struct Me {
    /// The id of the tenant that the request acts for.
    tenant: String,
    /// That tenant's.
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    operator: bool,
    /// Absent for the operator.
    #[serde(skip_serializing_if = "Option::is_none")]
    key: Option<ApiKey>,
    /// Also those that the key's own include.
    scopes: Vec<KeyScope>,
}

/// Read who is calling, and what they may do
#[utoipa::path(get, path = "/v1/me", tag = "tenants", responses((status = 200, description = "The caller", body = Me)))]
pub(in crate::api) async fn get_me(Extension(caller): Extension<Caller>) -> impl IntoResponse {
    let me = Me {
        tenant: caller.tenant.id.clone(),
        name: caller.tenant.name.clone(),
        operator: caller.key().is_none(),
        key: caller.key().cloned(),
        scopes: KeyScope::ALL.into_iter().filter(|&scope| caller.may(scope)).collect(),
    };
    ([(header::CACHE_CONTROL, "no-store")], Json(me))
}

/// Make a key for a tenant
///
/// Only a hash of it is stored, so each call makes another.
#[utoipa::path(post, path = "/v1/tenants/{id}/keys", tag = "tenants", params(("id" = String, Path, example = "default")),
    request_body(content = NewKey, example = json!({"name": "web shop", "scopes": ["orders"]})),
    responses((status = 201, description = "The key", body = CreatedKey)))]
pub(in crate::api) async fn create_key(
    State(app): State<App>,
    Extension(caller): Extension<Caller>,
    Ids(tenant): Ids<String>,
    _: Params<Nothing>,
    payload: Payload,
) -> Result<impl IntoResponse> {
    let NewKey { name, scopes } = payload.json(|node| node.read()).await?;
    let (facts, key) = app.host.create_key(&caller, &tenant, (name, scopes)).await?;
    Ok(([(header::CACHE_CONTROL, "no-store")], Answer::new(StatusCode::CREATED, &CreatedKey { facts, key })))
}

/// List a tenant's keys, oldest first
#[utoipa::path(get, path = "/v1/tenants/{id}/keys", tag = "tenants", params(("id" = String, Path, example = "default"), Paging),
    responses((status = 200, description = "A page", body = List<ApiKey>)))]
pub(in crate::api) async fn list_keys(
    State(app): State<App>,
    Extension(caller): Extension<Caller>,
    Ids(tenant): Ids<String>,
    Params(paging, _): Params<Paging>,
) -> Result<Json<List<ApiKey>>> {
    Ok(Json(List::of(app.host.keys(&caller, &tenant, paging.page()?).await?, |key| key)))
}

/// Revoke a key
///
/// It is void on every node within 5 seconds, also for requests that are waiting.
#[utoipa::path(delete, path = "/v1/tenants/{id}/keys/{key}", tag = "tenants",
    params(("id" = String, Path, example = "default"), ("key" = String, Path, description = "The key's id")),
    responses((status = 204, description = "Revoked")))]
pub(in crate::api) async fn revoke_key(
    State(app): State<App>,
    Extension(caller): Extension<Caller>,
    Ids((tenant, key)): Ids<(String, String)>,
) -> Result<StatusCode> {
    app.host.revoke_key(&caller, &tenant, &key).await?;
    Ok(StatusCode::NO_CONTENT)
}
