//! Connections that are never waited on for ever, and never used again after they have failed.

use std::sync::Arc;
use std::time::Duration;

use futures_util::TryStreamExt;
use sqlx::any::{AnyPoolOptions, AnyRow};
use sqlx::pool::PoolConnection;
use sqlx::{Any, AnyPool, Either, Executor, Result};

use super::silence::{LONGEST_SILENCE, Watchdog};
use super::statement::{Statement, sql};
use super::{Dialect, TenantNumber};

/// A node that is paused in a transaction must not keep its locks.
pub(in crate::store) const LONGEST_IDLING: Duration = Duration::from_secs(10);
/// To the database, in bytes a second.
const SLOWEST_LINK: usize = 250_000;

/// Cheap to clone.
#[derive(Clone)]
pub(in crate::store) struct Pool {
    connections: AnyPool,
    /// The one whose rows its statements reach; or None for all.
    tenant: Option<TenantNumber>,
    /// None on SQLite, which no network can cut off.
    watchdog: Option<Arc<Watchdog>>,
}

/// Dropping it rolls its transaction back.
pub(in crate::store) struct Connection {
    /// None only once it has been given back.
    raw: Option<PoolConnection<Any>>,
    tenant: Option<TenantNumber>,
    watchdog: Option<Arc<Watchdog>>,
    /// False while a statement is under way, and after one has failed.
    is_sound: bool,
    is_in_transaction: bool,
}

#[derive(Default)]
pub(in crate::store) struct Executed {
    pub rows: Vec<AnyRow>,
    pub rows_affected: u64,
}

impl Pool {
    /// Each new connection runs `setup`. Nobody waits longer than `patience` for one.
    pub async fn open(url: &str, dialect: Dialect, size: u32, patience: Duration, setup: String) -> Result<Self> {
        let mut options = AnyPoolOptions::new().max_connections(size).acquire_timeout(patience);
        options = options.test_before_acquire(false).after_connect(move |connection, _| {
            let setup = sqlx::raw_sql(sqlx::AssertSqlSafe(setup.clone()));
            Box::pin(async move { connection.execute(setup).await.map(drop) })
        });
        let watchdog = (dialect == Dialect::Postgres).then(Arc::<Watchdog>::default);
        if let Some(watchdog) = watchdog.clone() {
            options = options.before_acquire(move |connection, metadata| {
                let watchdog = watchdog.clone();
                Box::pin(async move { watchdog.vet(connection, metadata.age).await.map(|()| true) })
            });
        }
        Ok(Self { connections: options.connect(url).await?, tenant: None, watchdog })
    }

    /// The same connections, for statements that reach only the rows of `tenant`.
    pub fn confined_to(&self, tenant: TenantNumber) -> Self {
        Self { tenant: Some(tenant), ..self.clone() }
    }

    pub async fn acquire(&self) -> Result<Connection> {
        let raw = Some(self.connections.acquire().await?);
        let (tenant, watchdog) = (self.tenant, self.watchdog.clone());
        Ok(Connection { raw, tenant, watchdog, is_sound: true, is_in_transaction: false })
    }

    /// `statement` begins a transaction.
    pub async fn begin(&self, statement: &str) -> Result<Connection> {
        let mut connection = self.acquire().await?;
        connection.exchange(sql(statement)).await?;
        connection.is_in_transaction = true;
        Ok(connection)
    }

    pub async fn close(&self) {
        self.connections.close().await;
    }
}

impl Connection {
    pub async fn run(&mut self, statement: Statement) -> Result<Executed> {
        let statement = match self.tenant {
            Some(tenant) => statement.confined_to(tenant)?,
            None => statement,
        };
        let upload = Duration::from_secs((statement.bytes / SLOWEST_LINK) as u64);
        if upload.is_zero() || !self.is_in_transaction || self.watchdog.is_none() {
            return self.exchange(statement).await;
        }
        // PostgreSQL counts a transaction as idle until the last byte of its next statement has arrived.
        self.allow_idling(LONGEST_IDLING + upload).await?;
        let executed = self.exchange(statement).await?;
        self.allow_idling(LONGEST_IDLING).await?;
        Ok(executed)
    }

    pub async fn commit(mut self) -> Result<()> {
        self.exchange(sql("COMMIT")).await?;
        self.is_in_transaction = false;
        Ok(())
    }

    async fn allow_idling(&mut self, limit: Duration) -> Result<()> {
        let setting = sql("SELECT 1 FROM set_config('idle_in_transaction_session_timeout', $1, true)");
        self.exchange(setting.bind(limit.as_millis().to_string())).await.map(drop)
    }

    async fn exchange(&mut self, statement: Statement) -> Result<Executed> {
        let raw = self.raw.as_deref_mut().ok_or(sqlx::Error::PoolClosed)?;
        self.is_sound = false;
        let gathered = raw.fetch_many(statement.into_query()).try_fold(Executed::default(), |mut executed, step| {
            match step {
                Either::Left(result) => executed.rows_affected += result.rows_affected(),
                Either::Right(row) => executed.rows.push(row),
            }
            std::future::ready(Ok(executed))
        });
        let executed = match &self.watchdog {
            Some(watchdog) => watchdog.watch(LONGEST_SILENCE, gathered).await?,
            None => gathered.await?,
        };
        self.is_sound = true;
        Ok(executed)
    }

    async fn give_back(mut self) {
        if self.is_in_transaction && self.exchange(sql("ROLLBACK")).await.is_err() {
            return;
        }
        // The pool pings what it gets back, and would wait for ever.
        if let Some(mut raw) = self.raw.take() {
            let _ = tokio::time::timeout(LONGEST_SILENCE, raw.return_to_pool()).await;
        }
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        let Some(raw) = self.raw.take() else { return };
        if !self.is_sound {
            return drop(raw.detach());
        }
        // It counts as unsound, so that it is simply closed if the task never runs.
        let watchdog = self.watchdog.take();
        let released = Self { raw: Some(raw), watchdog, is_sound: false, ..*self };
        tokio::spawn(released.give_back());
    }
}
