//! Forgets what is old.

use std::time::Duration;

use crate::store::{Result, Store};

const KEY_LIFETIME: Duration = Duration::from_hours(24);
const INTERVAL: Duration = Duration::from_secs(60);

/// Runs for as long as the process does. Ended jobs are kept for `retention`, or without one for ever.
pub(crate) async fn keep_house(store: Store, retention: Option<Duration>) {
    loop {
        if let Err(error) = sweep(&store, retention).await {
            tracing::warn!(%error, "housekeeping failed");
        }
        tokio::time::sleep(retention.map_or(INTERVAL, |age| (age / 2).clamp(Duration::from_millis(200), INTERVAL)))
            .await;
    }
}

async fn sweep(store: &Store, retention: Option<Duration>) -> Result<()> {
    while let Some(age) = retention
        && store.delete_old_jobs(age).await? > 0
    {}
    store.forget_keys(KEY_LIFETIME).await
}
