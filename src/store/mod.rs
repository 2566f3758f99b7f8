//! All SQL, for SQLite and PostgreSQL alike.

mod connect;
mod day;
mod dispatches;
mod errors;
mod events;
mod fingerprint;
mod fleet;
mod idempotency;
mod jobs;
mod links;
mod notices;
mod options;
mod outbox;
mod pool;
mod queue;
mod records;
mod schema;
mod silence;
mod statement;
mod upkeep;
mod work;
mod writes;

use std::sync::Arc;

use serde::de::DeserializeOwned;
use sqlx::Row;
use sqlx::any::AnyRow;
use tokio::sync::{Mutex, OwnedMutexGuard, broadcast};

pub(crate) use connect::OpenError;
pub(crate) use dispatches::{DispatchStatus, Dispatchable, JobDispatch};
pub(crate) use errors::is_passing;
pub(crate) use events::StoredEvent;
pub(crate) use fingerprint::fingerprint;
pub(crate) use idempotency::Remembered;
pub(crate) use jobs::{Demand, Job, JobError, JobProgress, JobStatus, NewJob};
pub(crate) use notices::{Notice, Subscription};
pub(crate) use options::StoredOptions;
pub(crate) use outbox::{Delivery, Webhooks};
pub(crate) use queue::{Beat, Claim, Outcome, Room, SavedPlan};
pub(crate) use records::{Page, Record, StoredDepot, Upserts, json_name};
pub(crate) use work::{Scope, WorkRows};
pub(crate) use writes::Writes;

use self::pool::{Connection, Pool};
use self::statement::{Statement, sql};
use crate::dispatch::Event;

pub(crate) type Result<T> = std::result::Result<T, sqlx::Error>;

/// Cheap to clone.
#[derive(Clone)]
pub(crate) struct Store {
    readers: Pool,
    /// The same pool on PostgreSQL. On SQLite one connection, so that writers queue here and not by polling a lock.
    writers: Pool,
    dialect: Dialect,
    notices: broadcast::Sender<Notice>,
    webhooks: Arc<Webhooks>,
    /// Those of this node who wait for the work's lock queue here, so that they do not use up its connections.
    work_turn: Arc<Mutex<()>>,
    options: Arc<options::OptionsCache>,
    fleet: Arc<fleet::FleetCache>,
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

fn document<T: DeserializeOwned>(row: &AnyRow, column: &str) -> Result<T> {
    let text: Option<String> = row.try_get(column)?;
    serde_json::from_str(text.as_deref().unwrap_or("null")).map_err(|error| sqlx::Error::Decode(error.into()))
}

/// Milliseconds since 1970 as RFC 3339 text.
fn timestamp(milliseconds: i64) -> String {
    format!("{:.3}", jiff::Timestamp::from_millisecond(milliseconds).unwrap_or_default())
}

/// Runs `query`, which ends in `IN`, over `ids` in batches.
async fn for_ids(connection: &mut Connection, query: &str, ids: &[impl AsRef<str> + Sync]) -> Result<Vec<AnyRow>> {
    let mut rows = Vec::new();
    for batch in ids.chunks(BATCH) {
        let mut statement = sql(format!("{query} {}", placeholders(1, batch.len())));
        for id in batch {
            statement = statement.bind(id.as_ref());
        }
        rows.extend(statement.fetch_all(&mut *connection).await?);
    }
    Ok(rows)
}

/// `($1, $2), ($3, $4)` for two rows of two.
fn placeholders(rows: usize, columns: usize) -> String {
    let row =
        |row: usize| (1..=columns).map(|column| format!("${}", row * columns + column)).collect::<Vec<_>>().join(", ");
    (0..rows).map(|number| format!("({})", row(number))).collect::<Vec<_>>().join(", ")
}

/// Rows or ids in one statement. SQLite's time for a statement grows with the square of its values.
const BATCH: usize = 50;

/// PostgreSQL advisory locks, which SQLite's one writer makes needless.
#[derive(Clone, Copy)]
enum Lock {
    Work = 0x5350_4801,
    Queue = 0x5350_4802,
}

/// A write transaction. Dropping it rolls it back.
pub(crate) struct Tx {
    inner: Connection,
    store: Store,
    /// Sent once it commits.
    notices: Vec<Notice>,
    /// Written as it commits.
    events: Vec<Event>,
    _work_turn: Option<OwnedMutexGuard<()>>,
}

impl Store {
    pub async fn begin(&self) -> Result<Tx> {
        let inner =
            self.writers.begin(if self.dialect == Dialect::Sqlite { "BEGIN IMMEDIATE" } else { "BEGIN" }).await?;
        Ok(Tx { inner, store: self.clone(), notices: Vec::new(), events: Vec::new(), _work_turn: None })
    }

    /// A transaction that only reads, and sees everything as of one moment.
    async fn begin_snapshot(&self) -> Result<Connection> {
        let statement = match self.dialect {
            Dialect::Sqlite => "BEGIN",
            Dialect::Postgres => "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY",
        };
        self.readers.begin(statement).await
    }

    /// A transaction that has all depots, tasks, vehicles and routes to itself.
    pub async fn begin_work(&self) -> Result<Tx> {
        let turn = tokio::time::timeout(connect::WRITER_TIMEOUT, self.work_turn.clone().lock_owned()).await;
        let turn = turn.map_err(|_elapsed| sqlx::Error::PoolTimedOut)?;
        let mut tx = Tx { _work_turn: Some(turn), ..self.begin().await? };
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
            sql(format!("SELECT 1 FROM pg_advisory_xact_lock({})", lock as i64)).execute(&mut self.inner).await?;
        }
        Ok(())
    }

    pub async fn commit(mut self) -> Result<()> {
        self.write_events().await?;
        self.notify_other_nodes().await?;
        self.inner.commit().await?;
        for notice in self.notices {
            // It fails only if nobody is waiting.
            let _ = self.store.notices.send(notice);
        }
        Ok(())
    }
}
