//! The console: static files in the binary, under a strict content security policy.

use axum::extract::State;
use axum::http::header;
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use axum::{Json, Router};
use serde_json::json;

use super::App;
use super::error::{ApiError, Result};
use super::extract::Ids;

/// Files of this folder by their own names, then others under the names given.
macro_rules! files {
    ($($own:literal),*; $($name:literal: $path:literal),*) => {
        [$(($own, include_str!($own)),)* $(($name, include_str!($path))),*]
    };
}

const FILES: &[(&str, &str)] = &files! {
    "api.js", "app.js", "backdrop.js", "base.css", "curve.js", "details.js", "dom.js", "format.js", "icon.svg",
    "job-page.js", "jobs-page.js", "map.js", "marks.js", "plan.css", "scene.js", "sheets-page.js", "timeline.js",
    "upload-page.js", "viewport.js";
    "example.json": "../../../examples/day.json",
    "tasks.csv": "../../../examples/tasks.csv",
    "vehicles.csv": "../../../examples/vehicles.csv"
};

pub(super) fn pages() -> Router<App> {
    Router::new()
        .route("/", get(page))
        .route("/console/settings.json", get(settings))
        .route("/console/{name}", get(file))
}

async fn page(State(app): State<App>) -> Response {
    let tiles = app.settings.tile_url.as_deref().and_then(tile_source).unwrap_or_default();
    let policy = format!(
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self' {tiles}; \
         base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"
    );
    let headers = [
        (header::CONTENT_SECURITY_POLICY, &*policy),
        (header::CONTENT_TYPE, "text/html; charset=utf-8"),
        (header::CACHE_CONTROL, "no-cache"),
    ];
    (headers, include_str!("index.html")).into_response()
}

/// The origin that tiles come from, if `template` is a usable tile URL.
pub(crate) fn tile_source(template: &str) -> Option<String> {
    let url = reqwest::Url::parse(&template.replace("{s}", "a"))
        .ok()
        .filter(|url| matches!(url.scheme(), "http" | "https"))?;
    ["{z}", "{x}", "{y}"].iter().all(|part| template.contains(part)).then(|| url.origin().ascii_serialization())
}

async fn settings(State(app): State<App>) -> Response {
    let settings = &app.settings;
    Json(json!({"needs_key": settings.access.has_keys(), "has_roads": app.operation.planner.osrm.is_some(), "tile_url": settings.tile_url, "tile_attribution": settings.tile_attribution}))
        .into_response()
}

async fn file(Ids(name): Ids<String>) -> Result<Response> {
    let &(_, content) =
        FILES.iter().find(|(known, _)| *known == name).ok_or_else(|| ApiError::not_found("file", &name))?;
    let media_type = match name.rsplit('.').next() {
        Some("js") => "text/javascript; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("svg") => "image/svg+xml",
        Some("csv") => "text/csv; charset=utf-8",
        _ => "application/json",
    };
    Ok(([(header::CONTENT_TYPE, media_type), (header::CACHE_CONTROL, "no-cache")], content).into_response())
}
