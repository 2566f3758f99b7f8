//! Which tenant a node has served when.

use std::collections::HashMap;

use crate::store::TenantNumber;

/// Past this it forgets them all, which costs one round of fairness.
const MOST_REMEMBERED: usize = 100_000;

#[derive(Default)]
pub(super) struct Turns {
    given: u64,
    last: HashMap<TenantNumber, u64>,
}

impl Turns {
    /// Later turns have higher numbers.
    pub fn last_of(&self, tenant: TenantNumber) -> Option<u64> {
        self.last.get(&tenant).copied()
    }

    pub fn give(&mut self, tenant: TenantNumber) {
        if self.last.len() >= MOST_REMEMBERED {
            self.last.clear();
        }
        self.given += 1;
        self.last.insert(tenant, self.given);
    }
}
