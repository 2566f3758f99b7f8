//! What has happened, for callers who poll and for those who are told.

mod events;
mod outbox;

pub(crate) use events::{Actor, StoredEvent};
pub(crate) use outbox::{Delivery, OWN_WEBHOOK, Webhooks};
