//! Finding out who is calling, and holding them to their key.

use std::sync::Arc;
use std::time::Duration;

use crate::operation::acquaintances::recent;
use crate::operation::{Caller, Failure, Host, Operation, Result};
use crate::store::{ApiKey, KeyScope, KnownKey};

/// A request waits no longer for its key's use to be noted, which may have to wait for a writer.
const NOTING_PATIENCE: Duration = Duration::from_millis(50);

impl Host {
    pub async fn operator_for(&self, tenant: &str) -> Result<Caller> {
        let tenants = &self.acquaintances.tenants;
        let found = match (
            recent(tenants, tenant, async { Ok(self.database.tenant(tenant).await?) }).await,
            tenants.get(tenant),
        ) {
            // A wait for a job outlasts an outage, so it has to be able to begin in one.
            (Err(Failure::Outage(_)), Some(known)) => Some(known.1.clone()),
            (found, _) => found?,
        };
        Ok(Caller { tenant: found.ok_or_else(|| Failure::not_found("tenant", tenant))?, key: None })
    }

    /// Fails unless `text` is a tenant's key that has not been revoked.
    pub async fn holder_of(&self, text: &str) -> Result<Caller> {
        let locator = ApiKey::locator(text).ok_or(Failure::UnknownKey)?;
        let known = self.known_key(&locator).await?.filter(|known| known.is(text)).ok_or(Failure::UnknownKey)?;
        if known.is_first_use_after_rest() {
            let (store, id) = (self.database.store(known.tenant.number, None), known.key.id.clone());
            let _ = tokio::time::timeout(NOTING_PATIENCE, tokio::spawn(async move { store.note_use(&id).await })).await;
        }
        Ok(Caller { tenant: known.tenant.clone(), key: Some(known) })
    }

    async fn known_key(&self, locator: &str) -> Result<Option<Arc<KnownKey>>> {
        recent(&self.acquaintances.keys, locator, async { Ok(self.database.key(locator).await?) }).await
    }
}

impl Operation {
    /// For what needs more than its route does.
    pub(in crate::operation) fn require(&self, scope: KeyScope) -> Result<()> {
        self.caller.as_ref().map_or(Ok(()), |caller| caller.require(scope))
    }

    /// A request that waits must not outlive its key.
    pub(in crate::operation) async fn require_unrevoked(&self) -> Result<()> {
        match self.caller.as_ref().and_then(|caller| caller.key.as_ref()) {
            Some(key) if matches!(self.host.known_key(&key.locator).await, Ok(None)) => Err(Failure::UnknownKey),
            _ => Ok(()),
        }
    }
}
