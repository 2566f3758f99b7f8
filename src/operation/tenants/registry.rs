//! What the operator does with tenants.

use crate::dispatch::Refusal;
use crate::model::{Fault, quoted};
use crate::operation::{Expected, Failure, Host, Result};
use crate::store::{Page, Paging, Tenant};

impl Host {
    pub async fn create_tenant(&self, new: Tenant) -> Result<Tenant> {
        require_secret(&new)?;
        if !self.database.add_tenant(&new).await? {
            let message = format!("the id {} is taken; PUT replaces a tenant", quoted(&new.id));
            return Err(Failure::conflict("already_exists", message));
        }
        Ok(new)
    }

    pub async fn tenants(&self, paging: Paging) -> Result<Page<Tenant>> {
        Ok(self.database.tenants(paging).await?)
    }

    pub async fn tenant(&self, id: &str) -> Result<Tenant> {
        self.database.tenant(id).await?.ok_or_else(|| Failure::not_found("tenant", id))
    }

    /// A webhook without a secret keeps the stored one.
    pub async fn replace_tenant(&self, given: Tenant, version: Expected) -> Result<Tenant> {
        loop {
            let old = self.tenant(&given.id).await?;
            version.require(&old)?;
            let mut new = given.clone();
            if let Some(webhook) = &mut new.webhook {
                webhook.secret = given.secret().or(old.secret()).cloned();
            }
            require_secret(&new)?;
            if self.database.replace_tenant(&old, &new).await? {
                self.acquaintances.forget();
                return Ok(new);
            }
        }
    }

    /// With all that it has stored. Its running jobs stop at their next heartbeat.
    pub async fn delete_tenant(&self, id: &str, version: Expected) -> Result<()> {
        let tenant = self.tenant(id).await?;
        version.require(&tenant)?;
        if id == Tenant::DEFAULT_ID {
            let message = "the tenant \"default\" cannot be deleted, since the operator's keys act for it";
            return Err(Refusal::conflict("default_tenant", message).into());
        }
        self.database.close_tenant(tenant.number).await?;
        self.acquaintances.forget();
        Ok(self.database.store(tenant.number, None).delete_everything().await?)
    }
}

fn require_secret(tenant: &Tenant) -> Result<()> {
    if tenant.webhook.is_some() && tenant.secret().is_none() {
        return Err(Fault::new("/webhook/secret", "is required, so that the receiver can tell who is calling").into());
    }
    Ok(())
}
