//! Wake-ups within a node, and between nodes through PostgreSQL. They can get lost, so whoever waits also polls.

use std::io;
use std::time::Duration;

use sqlx::Executor;
use sqlx::postgres::PgListener;
use tokio::sync::broadcast;

use super::db::{Dialect, LONGEST_SILENCE, TenantNumber, sql, unless_silent};
use super::{Database, Result, Store, Tx};

const CHANNEL: &str = "sparehaul";
/// How often whoever waits looks for itself.
pub(crate) const POLL: Duration = Duration::from_millis(500);
/// After so long without a notice, the connection is asked whether it is still there.
const QUIET: Duration = Duration::from_secs(5);

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Notice {
    Queued,
    Progressed(String),
    CancelRequested(String),
    Ended(String),
    /// This tenant has new events.
    Happened(TenantNumber),
    /// There are new messages for a webhook.
    Announced,
}

impl Notice {
    fn encode(&self) -> String {
        match self {
            Self::Queued => "queued:".into(),
            Self::Progressed(job) => format!("progressed:{job}"),
            Self::CancelRequested(job) => format!("cancel:{job}"),
            Self::Ended(job) => format!("ended:{job}"),
            Self::Happened(tenant) => format!("happened:{}", tenant.0),
            Self::Announced => "announced:".into(),
        }
    }

    fn decode(payload: &str) -> Option<Self> {
        match payload.split_once(':')? {
            ("queued", _) => Some(Self::Queued),
            ("progressed", job) => Some(Self::Progressed(job.into())),
            ("cancel", job) => Some(Self::CancelRequested(job.into())),
            ("ended", job) => Some(Self::Ended(job.into())),
            ("happened", tenant) => Some(Self::Happened(tenant.parse().map_or(TenantNumber::DEFAULT, TenantNumber))),
            ("announced", _) => Some(Self::Announced),
            _ => None,
        }
    }
}

/// Subscribe before querying, so that nothing falls between the query and the wait.
pub(crate) struct Subscription(broadcast::Receiver<Notice>);

impl Subscription {
    /// Returns at a notice that is `wanted`, or after `poll` at the latest.
    pub async fn wait(&mut self, poll: Duration, wanted: impl Fn(&Notice) -> bool) {
        let notice = async { while self.0.recv().await.is_ok_and(|notice| !wanted(&notice)) {} };
        let _ = tokio::time::timeout(poll, notice).await;
        // The query that follows sees whatever else has piled up.
        self.0 = self.0.resubscribe();
    }
}

impl Database {
    pub fn subscribe(&self) -> Subscription {
        Subscription(self.notices.subscribe())
    }
}

impl Store {
    pub fn subscribe(&self) -> Subscription {
        Subscription(self.notices.subscribe())
    }
}

impl Tx {
    pub(super) async fn notify_other_nodes(&mut self) -> Result<()> {
        for notice in self.notices.iter().filter(|_| self.store.dialect == Dialect::Postgres) {
            sql("SELECT 1 FROM pg_notify($1, $2)").bind(CHANNEL).bind(notice.encode()).execute(&mut self.inner).await?;
        }
        Ok(())
    }
}

/// Passes on what other nodes announce, for as long as the process lives.
pub(super) async fn listen(url: String, notices: broadcast::Sender<Notice>) {
    while let Err(error) = relay(&url, &notices).await {
        tracing::warn!(%error, "not listening for other nodes; polling meanwhile");
        tokio::time::sleep(Duration::from_secs(1)).await;
    }
}

async fn relay(url: &str, notices: &broadcast::Sender<Notice>) -> Result<()> {
    let mut listener = unless_silent(LONGEST_SILENCE, PgListener::connect(url)).await?;
    // Left to itself, it would connect again without a deadline.
    listener.eager_reconnect(false);
    unless_silent(LONGEST_SILENCE, listener.listen(CHANNEL)).await?;
    loop {
        match tokio::time::timeout(QUIET, listener.try_recv()).await {
            Ok(received) => {
                let notification = received?.ok_or(io::Error::from(io::ErrorKind::ConnectionReset))?;
                Notice::decode(notification.payload()).map(|notice| notices.send(notice));
            }
            Err(_quiet) => _ = unless_silent(LONGEST_SILENCE, listener.execute("SELECT 1")).await?,
        }
    }
}
