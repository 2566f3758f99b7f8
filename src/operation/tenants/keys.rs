//! Making, listing and revoking a tenant's keys.

use crate::operation::{Caller, Failure, Host, Result};
use crate::store::{ApiKey, KeyScope, Page, Paging, Store};

impl Host {
    /// Also returns the key itself, which can never be had again.
    pub async fn create_key(
        &self,
        caller: &Caller,
        tenant: &str,
        (name, scopes): (String, Vec<KeyScope>),
    ) -> Result<(ApiKey, String)> {
        let (key, text) = self.keyring(caller, tenant).await?.add_key(&name, &scopes).await?;
        tracing::info!(of_tenant = tenant, new_key_id = key.id, "key made");
        Ok((key, text))
    }

    pub async fn keys(&self, caller: &Caller, tenant: &str, paging: Paging) -> Result<Page<ApiKey>> {
        Ok(self.keyring(caller, tenant).await?.keys(paging).await?)
    }

    pub async fn revoke_key(&self, caller: &Caller, tenant: &str, id: &str) -> Result<()> {
        let was_there = self.keyring(caller, tenant).await?.revoke_key(id).await?;
        self.acquaintances.forget();
        if was_there { Ok(()) } else { Err(Failure::not_found("key", id)) }
    }

    /// To the holder of a key, no other tenant exists.
    async fn keyring(&self, caller: &Caller, tenant: &str) -> Result<Store> {
        let number = match caller.key() {
            None => self.tenant(tenant).await?.number,
            Some(_) if caller.tenant.id == tenant => caller.tenant.number,
            Some(_) => return Err(Failure::not_found("tenant", tenant)),
        };
        Ok(self.database.store(number, None))
    }
}
