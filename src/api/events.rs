//! `GET /v1/events`.

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use serde::{Deserialize, Serialize};
use tokio::time::Instant;
use utoipa::{IntoParams, ToSchema};

use super::App;
use super::error::{ApiError, Result};
use super::extract::Params;
use super::jobs::{POLL, patience};
use super::listing::page_length;
use crate::model::Fault;
use crate::store::{Notice, StoredEvent};

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Position {
    /// The `next` of the answer before, or `now`. By default the feed begins with the oldest event that is kept.
    after: Option<String>,
    /// Holds the answer until there is an event, for at most this many seconds.
    #[param(minimum = 0, maximum = 3600)]
    wait: Option<f64>,
    /// How many events an answer has at most.
    #[param(minimum = 1, maximum = 1000, default = 100)]
    limit: Option<usize>,
}

#[derive(Serialize, ToSchema)]
pub(super) struct Events {
    items: Vec<StoredEvent>,
    /// The cursor to go on from, also if there were no events.
    next: String,
}

/// Follow what happens
///
/// Events come in the order of their commits, and none is missed. If some after the cursor have been removed by
/// `--retention`, the answer is 410 `cursor_expired`.
#[utoipa::path(get, path = "/v1/events", tag = "routes", params(Position),
    responses((status = 200, description = "The next events", body = Events)))]
pub(super) async fn list_events(State(app): State<App>, Params(position, _): Params<Position>) -> Result<Json<Events>> {
    let deadline = Instant::now() + patience(position.wait, 0.0)?;
    let limit = page_length(position.limit)?;
    let mut notices = app.store().subscribe();
    let cursor = match position.after.as_deref() {
        None | Some("") => None,
        Some("now") => Some(app.store().events(0, 0).await?.last_id),
        Some(text) => Some(text.parse::<u64>().ok().and_then(|id| i64::try_from(id).ok()).ok_or_else(unknown_cursor)?),
    };
    loop {
        let feed = app.store().events(cursor.unwrap_or(0), limit).await?;
        let after = cursor.unwrap_or(feed.removed_until);
        if after > feed.last_id {
            return Err(unknown_cursor().into());
        }
        if after < feed.removed_until {
            let detail =
                "events after this cursor have been removed; read the routes and tasks again, and go on from after=now";
            return Err(ApiError::new(StatusCode::GONE, "cursor_expired", detail));
        }
        let left = deadline.saturating_duration_since(Instant::now());
        if !feed.events.is_empty() || left.is_zero() || app.shutdown.is_cancelled() {
            let next = feed.events.last().map_or_else(|| after.to_string(), |last| last.id.clone());
            return Ok(Json(Events { items: feed.events, next }));
        }
        notices.wait(left.min(POLL), |notice| *notice == Notice::Happened).await;
    }
}

fn unknown_cursor() -> Fault {
    Fault::new("", "in the query: after is not the next of any answer")
}
