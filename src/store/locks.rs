//! The locks over a tenant's work. They are PostgreSQL's; SQLite's one writer makes them needless.
//!
//! They are taken in one order: the tenant's, its depots', its vehicles', and then that for new ids.

use std::sync::Arc;
use std::time::Duration;

use sha2::{Digest, Sha256};
use tokio::sync::{Mutex, OwnedMutexGuard, OwnedSemaphorePermit, Semaphore};

use super::db::{Dialect, TenantNumber, for_ids_then, sql};
use super::{Keyed, Result, Store, Tx};
use crate::dispatch::Territory;

/// A change of more locks all of the tenant's work, since PostgreSQL has room for only so many advisory locks.
const MOST_DEPOTS_LOCKED: usize = 32;

/// Advisory locks. Each tenant has its own, and the default tenant those of the formats before tenants.
#[derive(Clone, Copy)]
pub(super) enum Lock {
    /// Shared by all changes, but for those that want all the work to themselves.
    Work = 0x5350_4801,
    Queue = 0x5350_4802,
    NewIds = 0x5350_4803,
    Claims = 0x5350_4804,
}

/// Where those of this node wait who want the same lock, so that they do not use up its connections.
pub(super) struct Queues {
    /// By tenant, first depot, and whether they add records.
    by_lock: Keyed<(TenantNumber, Option<String>, bool), Mutex<()>>,
    by_tenant: Keyed<TenantNumber, Semaphore>,
    /// How many of a tenant's changes may have a connection at once.
    share: usize,
    patience: Duration,
}

pub(super) type Turn = (OwnedMutexGuard<()>, OwnedSemaphorePermit);

impl Queues {
    pub fn new(connections: u32, patience: Duration) -> Arc<Self> {
        Arc::new(Self {
            by_lock: Keyed::default(),
            by_tenant: Keyed::default(),
            share: (connections as usize / 2).max(1),
            patience,
        })
    }

    async fn turn(&self, tenant: TenantNumber, territory: &Territory) -> Result<Turn> {
        let key = (tenant, territory.depots.first().cloned(), territory.adds_records);
        let queue = self.by_lock.get_or(key, Mutex::default);
        let share = self.by_tenant.get_or(tenant, || Semaphore::new(self.share));
        let turn = async { Some((queue.lock_owned().await, share.acquire_owned().await.ok()?)) };
        tokio::time::timeout(self.patience, turn).await.ok().flatten().ok_or(sqlx::Error::PoolTimedOut)
    }
}

impl Store {
    /// A transaction that has `territory` to itself.
    pub async fn begin_work(&self, territory: &Territory) -> Result<Tx> {
        if territory.depots.len() > MOST_DEPOTS_LOCKED {
            return self.begin_all_work().await;
        }
        let mut tx = self.begin_in_turn(territory).await?;
        tx.lock_territory(territory).await?;
        Ok(tx)
    }

    /// A transaction that has all of the tenant's depots, tasks, vehicles and routes to itself.
    pub async fn begin_all_work(&self) -> Result<Tx> {
        let mut tx = self.begin_in_turn(&Territory::default()).await?;
        tx.lock(Lock::Work).await?;
        Ok(tx)
    }

    async fn begin_in_turn(&self, territory: &Territory) -> Result<Tx> {
        let turn = self.queues.turn(self.tenant, territory).await?;
        Ok(Tx { _turn: Some(turn), ..self.begin().await? })
    }

    fn key_of(&self, lock: Lock) -> i64 {
        self.tenant.0.wrapping_add(lock as i64)
    }

    fn key_of_depot(&self, id: &str) -> i64 {
        let hash = Sha256::new().chain_update(self.tenant.0.to_le_bytes()).chain_update(id).finalize();
        i64::from_le_bytes(std::array::from_fn(|byte| hash[byte]))
    }
}

impl Tx {
    pub(super) async fn lock(&mut self, lock: Lock) -> Result<()> {
        if self.store.dialect == Dialect::Postgres {
            let query = sql("SELECT 1 FROM pg_advisory_xact_lock($1)").bind(self.store.key_of(lock));
            query.execute(&mut self.inner).await?;
        }
        Ok(())
    }

    async fn lock_territory(&mut self, Territory { depots, vehicles, adds_records }: &Territory) -> Result<()> {
        if self.store.dialect == Dialect::Sqlite {
            return Ok(());
        }
        let keys =
            [self.store.key_of(Lock::Work)].into_iter().chain(depots.iter().map(|id| self.store.key_of_depot(id)));
        let keys: Vec<_> = keys.map(|key| key.to_string()).collect();
        let query = sql(
            "SELECT count(CASE place WHEN 1 THEN pg_advisory_xact_lock_shared(key) ELSE pg_advisory_xact_lock(key) END)
             FROM unnest(CAST(string_to_array($1, ',') AS BIGINT[])) WITH ORDINALITY AS keys (key, place)",
        );
        query.bind(keys.join(",")).execute(&mut self.inner).await?;
        // Rows, since they may be thousands. Their order within a batch has to be that among the batches.
        let in_order = r#"ORDER BY id COLLATE "C" FOR NO KEY UPDATE"#;
        for_ids_then(&mut self.inner, "SELECT id FROM vehicles WHERE id IN", &Vec::from_iter(vehicles), in_order)
            .await?;
        if *adds_records { self.lock(Lock::NewIds).await } else { Ok(()) }
    }
}
