//! Following what happens.

use std::time::Duration;

use tokio::time::Instant;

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
    /// The next events, once there are any or `patience` has run out, and the id that they come after.
    pub async fn events(&self, cursor: Cursor, limit: usize, patience: Duration) -> Result<(i64, Vec<StoredEvent>)> {
        let unknown = || Failure::from(Fault::new("", "in the query: after is not the next of any answer"));
        let deadline = Instant::now() + patience;
        let mut notices = self.store.subscribe();
        let cursor = match cursor {
            Cursor::Oldest => None,
            Cursor::Now => Some(self.store.events(0, 0).await?.last_id),
            Cursor::After(id) => Some(id.ok_or_else(unknown)?),
        };
        loop {
            let feed = self.store.events(cursor.unwrap_or(0), limit).await?;
            let after = cursor.unwrap_or(feed.removed_until);
            if after > feed.last_id {
                return Err(unknown());
            }
            if after < feed.removed_until {
                let advice = "events after this cursor have been removed; read the routes and tasks again, and go on from after=now";
                return Err(Failure::Gone("cursor_expired", advice));
            }
            let left = deadline.saturating_duration_since(Instant::now());
            if !feed.events.is_empty() || left.is_zero() || self.shutdown.is_cancelled() {
                return Ok((after, feed.events));
            }
            notices.wait(left.min(POLL), |notice| *notice == Notice::Happened).await;
        }
    }
}
