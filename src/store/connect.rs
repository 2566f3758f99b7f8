//! Opening and migrating the database.

use std::fs::File;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use reqwest::Url;
use sqlx::any::AnyPoolOptions;
use sqlx::{AnyPool, Executor};

use super::{Dialect, Store, Webhooks, notices, sql};

const ACQUIRE_TIMEOUT: Duration = Duration::from_secs(5);
/// SQLite's writers all wait for one connection, some of them behind a large upload.
pub(super) const WRITER_TIMEOUT: Duration = Duration::from_secs(30);
const SQLITE_SETUP: &str =
    "PRAGMA busy_timeout = 10000; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON";
/// A node that is paused in a transaction must not keep its locks.
const POSTGRES_SETUP: &str = "SET idle_in_transaction_session_timeout = '10s'; SET client_min_messages = warning";

#[derive(Debug, thiserror::Error)]
pub(crate) enum OpenError {
    #[error("--database must be sqlite://PATH, naming a file, or postgres://…")]
    Url,
    #[error("cannot open the database: {0}")]
    File(#[from] std::io::Error),
    #[error("cannot open the database: {0}")]
    Database(#[from] sqlx::Error),
    #[error("cannot migrate the database, which may come from a newer version: {0}")]
    Migration(#[from] sqlx::migrate::MigrateError),
}

impl Store {
    /// Opens the database and brings its schema up to date.
    pub async fn open(url: &str, connections: u32, webhooks: Webhooks) -> Result<Self, OpenError> {
        sqlx::any::install_default_drivers();
        let store = if url.starts_with("postgres://") || url.starts_with("postgresql://") {
            Self::open_postgres(url, connections).await?
        } else {
            Self::open_sqlite(url, connections).await?
        };
        store.adopt_format_1().await?;
        Ok(Self { webhooks: Arc::new(webhooks), ..store })
    }

    async fn open_postgres(url: &str, connections: u32) -> Result<Self, OpenError> {
        // A pool would report only that it timed out; one connection tells why.
        sqlx::Connection::close(<sqlx::AnyConnection as sqlx::Connection>::connect(url).await?).await?;
        let pool = pool(url, connections, ACQUIRE_TIMEOUT, POSTGRES_SETUP).await?;
        sqlx::migrate!().run(&pool).await?;
        let store = Self::new(Dialect::Postgres, pool.clone(), pool);
        tokio::spawn(notices::listen(url.to_owned(), store.notices.clone()));
        Ok(store)
    }

    async fn open_sqlite(url: &str, connections: u32) -> Result<Self, OpenError> {
        let path = url.strip_prefix("sqlite://").map(|rest| rest.split_once('?').map_or(rest, |(path, _)| path));
        let path =
            std::path::absolute(path.filter(|path| !path.is_empty() && *path != ":memory:").ok_or(OpenError::Url)?)?;
        let url = format!("sqlite://{}?mode=rwc", Url::from_file_path(&path).map_err(|()| OpenError::Url)?.path());
        let (presence, is_alone) = announce(&path)?;
        let writers = pool(&url, 1, WRITER_TIMEOUT, SQLITE_SETUP).await?;
        sqlx::migrate!().run(&writers).await?;
        if is_alone {
            // Whoever held these leases is gone, so there is no need to wait for them to run out.
            sql("UPDATE jobs SET lease_until = 0 WHERE ended_at IS NULL").execute(&writers).await?;
            presence.unlock()?;
            presence.lock_shared()?;
        }
        let readers = pool(&url, connections.min(4), ACQUIRE_TIMEOUT, SQLITE_SETUP).await?;
        Ok(Self { _presence: Some(Arc::new(presence)), ..Self::new(Dialect::Sqlite, readers, writers) })
    }

    fn new(dialect: Dialect, readers: AnyPool, writers: AnyPool) -> Self {
        Self {
            readers,
            writers,
            dialect,
            notices: tokio::sync::broadcast::channel(4096).0,
            webhooks: Arc::default(),
            work_turn: Arc::default(),
            options: Arc::default(),
            _presence: None,
        }
    }
}

/// Locks the file beside the database: exclusively, and says so, if no other process has it.
fn announce(database: &Path) -> std::io::Result<(File, bool)> {
    let mut name = database.as_os_str().to_owned();
    name.push("-nodes");
    let file = File::create(&name)
        .map_err(|error| std::io::Error::new(error.kind(), format!("{}: {error}", database.display())))?;
    let is_alone = file.try_lock().is_ok();
    if !is_alone {
        file.lock_shared()?;
    }
    Ok((file, is_alone))
}

async fn pool(url: &str, connections: u32, timeout: Duration, setup: &'static str) -> sqlx::Result<AnyPool> {
    let options = AnyPoolOptions::new()
        .max_connections(connections)
        .acquire_timeout(timeout)
        .test_before_acquire(!url.starts_with("sqlite"));
    options
        .after_connect(move |connection, _| Box::pin(async move { connection.execute(setup).await.map(drop) }))
        .connect(url)
        .await
}
