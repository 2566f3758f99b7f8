//! What has happened, for callers who poll and for those who are told.

mod events;
mod outbox;

pub(crate) use events::StoredEvent;
pub(crate) use outbox::{Delivery, Webhooks};
