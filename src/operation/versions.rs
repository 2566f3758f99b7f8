//! A change that was meant for an earlier version of a record is refused.

use serde::Serialize;

use crate::dispatch::{LiveRoute, Refusal, StoredTask};
use crate::model::{Availability, Vehicle, to_json};
use crate::store::{StoredDepot, fingerprint};

pub(crate) trait Versioned: Serialize + Sized {
    /// Changes whenever the record does, and not when it is saved unchanged.
    fn version(&self) -> String {
        fingerprint(&[to_json(self).as_bytes()])
    }
}

impl Versioned for Availability {}
impl Versioned for StoredDepot {}
impl Versioned for StoredTask {}
impl Versioned for Vehicle {}

impl Versioned for LiveRoute {
    fn version(&self) -> String {
        self.revision.to_string()
    }
}

/// The versions that a change is meant for, with `*` for any. None means any too.
#[derive(Default)]
pub(crate) struct Expected(pub Vec<String>);

impl Expected {
    pub(super) fn require(&self, record: &impl Versioned) -> Result<(), Refusal> {
        let is_meant = self.0.is_empty() || self.0.iter().any(|version| version == "*" || *version == record.version());
        if is_meant { Ok(()) } else { Err(Refusal::Stale) }
    }
}
