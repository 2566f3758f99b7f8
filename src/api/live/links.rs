//! The link by which a driver, who has no API key, opens one route.

use std::sync::Arc;

use axum::extract::{FromRequestParts, State};
use axum::http::request::Parts;
use axum::http::uri::Authority;
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::IntoResponse;
use serde::Serialize;
use utoipa::ToSchema;

use crate::api::App;
use crate::api::http::{ApiError, Ids, Result};
use crate::dispatch::reports;
use crate::operation::{Answer, KnownLink, Operation};

#[derive(Serialize, ToSchema)]
pub(in crate::api) struct Link {
    /// The token is its fragment, which a browser puts in no request line and no referrer.
    url: String,
}

/// The link whose token the request bears, unless that has been revoked.
pub(in crate::api) struct ValidLink(pub reports::Link);

/// The same, also if it has been revoked or its route has ended, but not long ago.
pub(in crate::api) struct LingeringLink(pub reports::Link);

impl FromRequestParts<App> for ValidLink {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, _: &App) -> Result<Self> {
        borne_link(parts, |known| !known.link.is_revoked).map(Self)
    }
}

impl FromRequestParts<App> for LingeringLink {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, _: &App) -> Result<Self> {
        borne_link(parts, KnownLink::takes_taps).map(Self)
    }
}

fn borne_link(parts: &Parts, will_do: fn(&KnownLink) -> bool) -> Result<reports::Link> {
    let known = parts.extensions.get::<Arc<KnownLink>>().filter(|known| will_do(known));
    known.map(|known| known.link.clone()).ok_or_else(ApiError::link_invalid)
}

/// Make a link for a route's driver
///
/// It opens this one route without an API key, and any that takes its hours over, until that ends or its links are revoked.
/// Each call makes another.
#[utoipa::path(post, path = "/v1/routes/{id}/link", tag = "routes", params(("id" = String, Path)),
    responses((status = 201, description = "The link", body = Link)))]
pub(in crate::api) async fn create_link(
    State(app): State<App>,
    operation: Operation,
    Ids(id): Ids<String>,
    headers: HeaderMap,
) -> Result<impl IntoResponse> {
    let origin = app.settings.public_url.clone().or_else(|| requested_origin(&headers));
    let link = Link { url: operation.create_link(&id, origin).await? };
    Ok(([(header::CACHE_CONTROL, "no-store")], Answer::new(StatusCode::CREATED, &link)))
}

/// Revoke all links to a route
#[utoipa::path(delete, path = "/v1/routes/{id}/link", tag = "routes", params(("id" = String, Path)),
    responses((status = 204, description = "Revoked")))]
pub(in crate::api) async fn revoke_links(operation: Operation, Ids(id): Ids<String>) -> Result<StatusCode> {
    operation.revoke_links(&id).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Where the caller has reached us. Only the caller gets to see it, so it need not be trusted.
fn requested_origin(headers: &HeaderMap) -> Option<String> {
    let host: Authority = headers.get(header::HOST)?.to_str().ok()?.parse().ok()?;
    let is_secure = headers.get("x-forwarded-proto").is_some_and(|scheme| scheme.as_bytes().starts_with(b"https"));
    Some(format!("{}://{host}", if is_secure { "https" } else { "http" }))
}
