//! Tenants, and their keys.

pub(super) mod keys;
pub(super) mod registry;
