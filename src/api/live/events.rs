//! `GET /v1/events`.

use axum::Json;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::api::http::{Params, Result, page_length, patience};
use crate::operation::{Cursor, Operation, StoredEvent};

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(in crate::api) struct Position {
    /// The `next` of the answer before, or `now`. By default the feed begins with the oldest event that is kept.
    after: Option<String>,
    /// Only events of this type, or with `*` at its end of all that begin so. It may be repeated.
    #[serde(default, rename = "type")]
    #[param(required = false)]
    types: Vec<String>,
    /// Holds the answer until there is an event, for at most this many seconds.
    #[param(minimum = 0, maximum = 3600)]
    wait: Option<f64>,
    /// How many events an answer has at most.
    #[param(minimum = 1, maximum = 1000, default = 100)]
    limit: Option<usize>,
}

#[derive(Serialize, ToSchema)]
pub(in crate::api) struct Events {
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
pub(in crate::api) async fn list_events(
    operation: Operation,
    Params(position, _): Params<Position>,
) -> Result<Json<Events>> {
    let patience = patience(position.wait, 0.0)?;
    let cursor = match position.after.as_deref() {
        None | Some("") => Cursor::Oldest,
        Some("now") => Cursor::Now,
        Some(text) => Cursor::After(text.parse::<u64>().ok().and_then(|id| i64::try_from(id).ok())),
    };
    let (next, items) = operation.events(cursor, &position.types, page_length(position.limit)?, patience).await?;
    Ok(Json(Events { items, next }))
}
