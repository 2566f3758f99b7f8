//! Closes forgotten days, and forgets what is old.

use std::time::Duration;

use crate::operation::{Operation, Result};
use crate::store::Store;

const KEY_LIFETIME: Duration = Duration::from_hours(24);
const INTERVAL: Duration = Duration::from_secs(60);
const SHORTEST_INTERVAL: Duration = Duration::from_millis(200);

/// Runs for as long as the process does. What has ended is kept for `retention`, or without one for ever.
pub(crate) async fn keep_house(store: Store, operation: Operation, retention: Option<Duration>) {
    let interval = retention.map_or(INTERVAL, |age| (age / 2).clamp(SHORTEST_INTERVAL, INTERVAL));
    loop {
        // A task of its own, so that a panic costs one sweep only.
        match tokio::spawn(sweep(store.clone(), operation.clone(), retention)).await {
            Ok(Ok(())) => {}
            Ok(Err(error)) => tracing::warn!(?error, "housekeeping failed"),
            Err(error) => tracing::error!(%error, "housekeeping failed"),
        }
        tokio::time::sleep(interval).await;
    }
}

async fn sweep(store: Store, operation: Operation, retention: Option<Duration>) -> Result<()> {
    // During an upgrade, older nodes still write such rows.
    store.adopt_format_1().await?;
    if let Some(age) = retention {
        store.delete_older_than(age).await?;
    }
    store.forget_keys(KEY_LIFETIME).await?;
    operation.close_forgotten_days().await
}
