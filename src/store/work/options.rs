//! Each depot's settings, and how it was last planned. A matrix can be large, so a node keeps what it has read.

use std::sync::{Arc, OnceLock};

use sqlx::Row;

use crate::dispatch::Settings;
use crate::model::PlanningOptions;
use crate::store::db::{Connection, document, sql};
use crate::store::{Result, Store, Tx, fingerprint};

pub(crate) struct StoredOptions {
    print: String,
    json: String,
    parsed: OnceLock<Arc<PlanningOptions>>,
}

impl StoredOptions {
    pub fn new(json: String) -> Self {
        Self { print: fingerprint(&[json.as_bytes()]), json, parsed: OnceLock::new() }
    }

    pub(super) fn parsed(&self) -> Arc<PlanningOptions> {
        let parse = || {
            let options = PlanningOptions::from_json(&self.json);
            let options = options.inspect_err(|error| tracing::error!(%error, "a depot's options are unreadable"));
            Arc::new(options.unwrap_or_default())
        };
        self.parsed.get_or_init(parse).clone()
    }
}

impl PartialEq for StoredOptions {
    fn eq(&self, other: &Self) -> bool {
        self.print == other.print
    }
}

impl Store {
    pub async fn settings(&self, depot: &str) -> Result<Option<Settings>> {
        let mut snapshot = self.begin_snapshot().await?;
        let query = sql("SELECT settings_print FROM depots WHERE id = $1 AND settings_print IS NOT NULL").bind(depot);
        let settings = match query.fetch_optional(&mut snapshot).await? {
            Some(row) => Some(self.settings_by_print(&mut snapshot, depot, row.try_get(0)?).await?),
            None => None,
        };
        snapshot.commit().await?;
        Ok(settings)
    }

    /// Those of `depot`, which `connection` sees under this `print`.
    pub(super) async fn settings_by_print(
        &self,
        connection: &mut Connection,
        depot: &str,
        print: String,
    ) -> Result<Settings> {
        if let Some(known) = self.caches.settings.get(depot).filter(|known| known.0 == print) {
            return Ok(known.1.clone());
        }
        let row = sql("SELECT settings FROM depots WHERE id = $1").bind(depot).fetch_one(connection).await?;
        let settings: Settings = document(&row, "settings")?;
        self.caches.settings.insert(depot, Arc::new((print, settings.clone())), 1);
        Ok(settings)
    }

    /// Those of `depot`, which `connection` sees under this `print`.
    pub(super) async fn options(
        &self,
        connection: &mut Connection,
        depot: &str,
        print: String,
    ) -> Result<Arc<StoredOptions>> {
        if let Some(options) = self.caches.options.get(depot).filter(|options| options.print == print) {
            return Ok(options);
        }
        let row = sql("SELECT options FROM depot_states WHERE depot = $1").bind(depot).fetch_one(connection).await?;
        let options = Arc::new(StoredOptions { print, json: row.try_get(0)?, parsed: OnceLock::new() });
        self.caches.options.insert(depot, options.clone(), 1);
        Ok(options)
    }
}

impl Tx {
    /// Notes that `job` has planned `depot` beside its own.
    pub async fn set_shared_job(&mut self, depot: &str, job: &str) -> Result<()> {
        let query = sql("INSERT INTO depot_states (depot, shared_job) VALUES ($1, $2)
             ON CONFLICT (depot) DO UPDATE SET shared_job = excluded.shared_job");
        query.bind(depot).bind(job).execute(&mut self.inner).await.map(drop)
    }

    pub async fn set_options(&mut self, depot: &str, options: &StoredOptions) -> Result<()> {
        let query = sql("SELECT depot FROM depot_states WHERE depot = $1 AND options_print = $2");
        if query.bind(depot).bind(&options.print).fetch_optional(&mut self.inner).await?.is_some() {
            return Ok(());
        }
        let query = sql("INSERT INTO depot_states (depot, options_print, options) VALUES ($1, $2, $3)
             ON CONFLICT (depot) DO UPDATE SET options_print = excluded.options_print, options = excluded.options");
        query.bind(depot).bind(&options.print).bind(&options.json).execute(&mut self.inner).await.map(drop)
    }
}
