//! The vehicles that a node has parsed. Their documents grow by every day's idle time, and seldom change.

use std::collections::{BTreeMap, HashMap};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::Result;
use super::records::parsed;
use crate::model::Vehicle;

/// With more vehicles than this, a node starts again.
const MOST_CACHED: usize = 20_000;

/// By id.
#[derive(Default)]
pub(super) struct FleetCache(Mutex<HashMap<String, Arc<Parsed>>>);

struct Parsed {
    json: String,
    vehicle: Vehicle,
}

impl FleetCache {
    /// `documents` are by id.
    pub fn parse_all(&self, documents: &BTreeMap<String, String>) -> Result<BTreeMap<String, Vehicle>> {
        documents.iter().map(|(id, json)| Ok((id.clone(), self.parse(id, json)?))).collect()
    }

    fn parse(&self, id: &str, json: &str) -> Result<Vehicle> {
        let cached = self.entries().get(id).cloned();
        if let Some(known) = cached.filter(|known| known.json == json) {
            return Ok(known.vehicle.clone());
        }
        let vehicle: Vehicle = parsed(json)?;
        let entry = Arc::new(Parsed { json: json.to_owned(), vehicle: vehicle.clone() });
        let mut entries = self.entries();
        if entries.len() >= MOST_CACHED {
            entries.clear();
        }
        entries.insert(id.to_owned(), entry);
        Ok(vehicle)
    }

    fn entries(&self) -> MutexGuard<'_, HashMap<String, Arc<Parsed>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_changed_document_is_parsed_again() {
        let cache = FleetCache::default();
        let most_tasks = |limit: u64| {
            let json = format!(r#"{{"id": "van", "capacity": 1, "availability": [], "max_tasks": {limit}}}"#);
            cache.parse("van", &json).unwrap().max_tasks
        };
        assert_eq!([3, 3, 4, 3].map(most_tasks), [3, 3, 4, 3].map(Some));
    }
}
