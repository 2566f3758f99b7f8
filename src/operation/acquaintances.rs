//! The keys and tenants that a node has read lately, so that a request seldom has to ask the database who it is from.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::Result;
use crate::store::{Cache, KnownKey, Tenant};

/// For so long a node trusts what it has read of a key or a tenant. A revoked key has to be void within 5 s.
const TRUSTED_FOR: Duration = Duration::from_secs(2);
const MOST_ACQUAINTANCES: usize = 10_000;

/// Each with the time at which it was read.
pub(super) struct Acquaintances {
    /// By locator.
    pub keys: Cache<(Instant, Arc<KnownKey>)>,
    pub tenants: Cache<(Instant, Arc<Tenant>)>,
}

impl Default for Acquaintances {
    fn default() -> Self {
        Self { keys: Cache::new(MOST_ACQUAINTANCES), tenants: Cache::new(MOST_ACQUAINTANCES) }
    }
}

impl Acquaintances {
    /// So that a change holds at once on the node that has made it.
    pub fn forget(&self) {
        self.keys.clear();
        self.tenants.clear();
    }
}

/// What the `cache` has under `id` if that is fresh, and else what `read` gives.
pub(super) async fn recent<T>(
    cache: &Cache<(Instant, Arc<T>)>,
    id: &str,
    read: impl Future<Output = Result<Option<T>>>,
) -> Result<Option<Arc<T>>> {
    if let Some(known) = cache.get(id).filter(|known| known.0.elapsed() < TRUSTED_FOR) {
        return Ok(Some(known.1.clone()));
    }
    let asked = Instant::now();
    let value = read.await?.map(Arc::new);
    match &value {
        Some(value) => cache.insert(id, Arc::new((asked, value.clone())), 1),
        None => cache.remove(id),
    }
    Ok(value)
}
