//! Tenants, and their keys.

mod keys;
mod registry;
mod secret;
mod tenant;

pub(crate) use keys::{ApiKey, KeyScope, KnownKey};
pub(crate) use secret::Secret;
pub(crate) use tenant::{Tenant, TenantLimits, TenantWebhook};
