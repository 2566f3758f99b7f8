//! All SQL, for SQLite and PostgreSQL alike.

mod adoption;
mod cache;
mod connect;
mod db;
mod feed;
mod fingerprint;
mod idempotency;
mod jobs;
mod notices;
mod upkeep;
mod work;

use std::sync::Arc;

use tokio::sync::{Mutex, OwnedMutexGuard, broadcast};

pub(crate) use cache::Cache;
pub(crate) use connect::OpenError;
pub(crate) use db::{Page, Paging, is_passing, json_name};
pub(crate) use feed::{Delivery, StoredEvent, Webhooks};
pub(crate) use fingerprint::fingerprint;
pub(crate) use idempotency::Remembered;
pub(crate) use jobs::{
    Beat, Claim, Dispatchable, Job, JobDispatch, JobError, JobProgress, JobStatus, NewJob, Outcome, Room, SavedPlan,
};
pub(crate) use notices::{Notice, POLL, Subscription};
pub(crate) use work::{Filter, Fleet, KnownLink, Record, Scope, StoredDepot, StoredOptions, Upserts, WorkRows, Writes};

use self::db::{Connection, Dialect, Pool, sql};
use crate::dispatch::{Event, Settings};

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
    /// By depot.
    options: Arc<Cache<StoredOptions>>,
    /// By depot, each with its fingerprint.
    settings: Arc<Cache<(String, Settings)>>,
    vehicles: Arc<work::VehicleCache>,
    /// On SQLite, a shared lock that tells other processes that this one is alive.
    _presence: Option<Arc<std::fs::File>>,
}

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
