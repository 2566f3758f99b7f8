//! Who is calling, for which tenant, and what they may do.

use std::sync::Arc;

use super::{Failure, Result};
use crate::store::{Actor, ApiKey, KeyScope, KnownKey, Tenant};

/// The operator or the holder of a key, acting for a tenant.
#[derive(Clone)]
pub(crate) struct Caller {
    pub tenant: Arc<Tenant>,
    /// None for the operator.
    pub(super) key: Option<Arc<KnownKey>>,
}

impl Caller {
    pub fn key(&self) -> Option<&ApiKey> {
        self.key.as_ref().map(|known| &known.key)
    }

    pub fn may(&self, scope: KeyScope) -> bool {
        self.key().is_none_or(|key| key.allows(scope))
    }

    pub fn require(&self, scope: KeyScope) -> Result<()> {
        if self.may(scope) { Ok(()) } else { Err(Failure::OutOfScope(scope)) }
    }

    pub(super) fn actor(&self) -> Actor {
        self.key().map_or(Actor::Operator, |key| Actor::Key { id: key.id.clone(), name: key.name.clone() })
    }
}
