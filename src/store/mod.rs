//! All SQL, for SQLite and PostgreSQL alike.

mod connect;
mod idempotency;
mod jobs;
mod notices;
mod outbox;
mod queue;
mod records;
mod routes;

use std::sync::Arc;

use serde::de::DeserializeOwned;
use sqlx::any::{AnyArguments, AnyRow};
use sqlx::query::Query;
use sqlx::{Any, AnyPool, AssertSqlSafe, Row, Transaction};
use tokio::sync::broadcast;

pub(crate) use connect::OpenError;
pub(crate) use idempotency::Remembered;
pub(crate) use jobs::{Job, JobError, JobProgress, JobStatus, NewJob};
pub(crate) use notices::Notice;
pub(crate) use outbox::Delivery;
pub(crate) use queue::{Beat, Claim, Outcome, SavedPlan};
pub(crate) use records::{Page, Record, StoredDepot, word};

pub(crate) type Result<T> = std::result::Result<T, sqlx::Error>;

/// Cheap to clone.
#[derive(Clone)]
pub(crate) struct Store {
    readers: AnyPool,
    /// The same pool on PostgreSQL. On SQLite one connection, so that writers queue here and not by polling a lock.
    writers: AnyPool,
    dialect: Dialect,
    notices: broadcast::Sender<Notice>,
    /// Told of every job that ends.
    webhook_urls: Arc<[String]>,
    /// On SQLite, a shared lock that tells other processes that this one is alive.
    _presence: Option<Arc<std::fs::File>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Dialect {
    Sqlite,
    Postgres,
}

impl Dialect {
    /// The database's clock, in milliseconds. Leases use no other, so that nodes need not agree on the time.
    fn now(self) -> &'static str {
        match self {
            Self::Sqlite => "CAST(unixepoch('subsec') * 1000 AS BIGINT)",
            Self::Postgres => "CAST(extract(epoch FROM statement_timestamp()) * 1000 AS BIGINT)",
        }
    }

    fn skip_locked(self) -> &'static str {
        if self == Self::Postgres { "FOR UPDATE SKIP LOCKED" } else { "" }
    }
}

/// A statement put together from our own fragments. A caller's text only ever goes in as a bound value.
fn sql<'q>(text: impl Into<String>) -> Query<'q, Any, AnyArguments> {
    sqlx::query(AssertSqlSafe(text.into()))
}

fn document<T: DeserializeOwned>(row: &AnyRow, column: &str) -> Result<T> {
    let text: Option<String> = row.try_get(column)?;
    serde_json::from_str(text.as_deref().unwrap_or("null")).map_err(|error| sqlx::Error::Decode(error.into()))
}

/// `($1, $2), ($3, $4)` for two rows of two.
fn placeholders(rows: usize, columns: usize) -> String {
    let row =
        |row: usize| (1..=columns).map(|column| format!("${}", row * columns + column)).collect::<Vec<_>>().join(", ");
    (0..rows).map(|number| format!("({})", row(number))).collect::<Vec<_>>().join(", ")
}

/// Rows or ids in one statement.
const BATCH: usize = 200;

/// PostgreSQL advisory locks, which SQLite's one writer makes needless.
#[derive(Clone, Copy)]
enum Lock {
    Work = 0x5350_4801,
    Queue = 0x5350_4802,
}

/// A write transaction. Dropping it rolls it back.
pub(crate) struct Tx {
    inner: Transaction<'static, Any>,
    store: Store,
    /// Sent once it commits.
    notices: Vec<Notice>,
}

impl Store {
    pub async fn begin(&self) -> Result<Tx> {
        let inner =
            self.writers.begin_with(if self.dialect == Dialect::Sqlite { "BEGIN IMMEDIATE" } else { "BEGIN" }).await?;
        Ok(Tx { inner, store: self.clone(), notices: Vec::new() })
    }

    /// A transaction that has all depots, tasks, vehicles and routes to itself.
    pub async fn begin_work(&self) -> Result<Tx> {
        let mut tx = self.begin().await?;
        tx.lock(Lock::Work).await?;
        Ok(tx)
    }

    pub async fn ping(&self) -> Result<()> {
        sql("SELECT id FROM jobs LIMIT 1").fetch_optional(&self.readers).await.map(drop)
    }

    pub async fn close(&self) {
        self.readers.close().await;
        self.writers.close().await;
    }
}

impl Tx {
    async fn lock(&mut self, lock: Lock) -> Result<()> {
        if self.store.dialect == Dialect::Postgres {
            sql(format!("SELECT 1 FROM pg_advisory_xact_lock({})", lock as i64)).execute(&mut *self.inner).await?;
        }
        Ok(())
    }

    pub async fn commit(mut self) -> Result<()> {
        self.notify_other_nodes().await?;
        self.inner.commit().await?;
        self.notices.into_iter().for_each(|notice| _ = self.store.notices.send(notice));
        Ok(())
    }
}
