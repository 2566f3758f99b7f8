//! Following what happens.

use std::time::Duration;

use tokio::time::Instant;

use crate::dispatch::event_types;
use crate::model::Fault;
use crate::operation::{Failure, Operation, Result};
use crate::store::{Notice, POLL, StoredEvent};

/// A place in the feed.
pub(crate) enum Cursor {
    /// Before the oldest event that is kept.
    Oldest,
    Now,
    /// After the event of this id. None for an id that no event could have.
    After(Option<i64>),
}

impl Operation {
    /// The next events of the `types`, or without any of all, once there are some or `patience` has run out; and the id
    /// to go on from.
    pub async fn events(
        &self,
        cursor: Cursor,
        types: &[String],
        limit: usize,
        patience: Duration,
    ) -> Result<(String, Vec<StoredEvent>)> {
        let mut kinds = Vec::new();
        for pattern in types.iter().filter(|pattern| !pattern.is_empty()) {
            kinds.extend(event_types(pattern).map_err(|cause| Fault::new("", format!("in the query: type: {cause}")))?);
        }
        let unknown = || Failure::from(Fault::new("", "in the query: after is not the next of any answer"));
        let deadline = Instant::now() + patience;
        let mut notices = self.store.subscribe();
        let mut cursor = match cursor {
            Cursor::Oldest => None,
            Cursor::Now => Some(self.store.last_event().await?),
            Cursor::After(id) => Some(id.ok_or_else(unknown)?),
        };
        loop {
            let feed = self.store.events(cursor.unwrap_or(0), limit, &kinds).await?;
            self.require_unrevoked().await?;
            let after = cursor.unwrap_or(feed.removed_until);
            if after > feed.last_id {
                return Err(unknown());
            }
            if after < feed.removed_until {
                let advice = "events after this cursor have been removed; read the routes and tasks again, and go on from after=now";
                return Err(Failure::Gone("cursor_expired", advice));
            }
            let left = deadline.saturating_duration_since(Instant::now());
            if !feed.events.is_empty() || left.is_zero() || self.host.shutdown.is_cancelled() {
                let last_of_page = feed.events.last().filter(|_| feed.events.len() == limit);
                return Ok((last_of_page.map_or(feed.last_id.to_string(), |last| last.id.clone()), feed.events));
            }
            cursor = Some(feed.last_id);
            notices.wait(left.min(POLL), |notice| *notice == Notice::Happened(self.store.tenant())).await;
        }
    }
}
