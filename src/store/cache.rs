//! What a node has parsed, for documents that are large and seldom change.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::db::TenantNumber;

/// By id. When its entries would weigh more than it can hold, it starts again. Clones share their entries.
pub(crate) struct Cache<T> {
    capacity: usize,
    /// The one whose entries it shows; or None for those that are no tenant's.
    tenant: Option<TenantNumber>,
    contents: Arc<Mutex<Contents<T>>>,
}

type Key = (Option<TenantNumber>, String);

struct Contents<T> {
    entries: HashMap<Key, (Arc<T>, usize)>,
    weight: usize,
}

impl<T> Clone for Cache<T> {
    fn clone(&self) -> Self {
        Self { contents: self.contents.clone(), ..*self }
    }
}

impl<T> Cache<T> {
    pub fn new(capacity: usize) -> Self {
        Self { capacity, tenant: None, contents: Arc::new(Mutex::new(Contents { entries: HashMap::new(), weight: 0 })) }
    }

    /// It shares its capacity with the others, and none of its entries.
    pub fn of(&self, tenant: TenantNumber) -> Self {
        Self { tenant: Some(tenant), ..self.clone() }
    }

    pub fn get(&self, id: &str) -> Option<Arc<T>> {
        self.contents().entries.get(&self.key(id)).map(|(value, _)| value.clone())
    }

    pub fn insert(&self, id: &str, value: Arc<T>, weight: usize) {
        let key = self.key(id);
        let mut contents = self.contents();
        contents.remove(&key);
        if weight > self.capacity {
            return;
        }
        if contents.weight + weight > self.capacity {
            contents.clear();
        }
        contents.weight += weight;
        contents.entries.insert(key, (value, weight));
    }

    pub fn remove(&self, id: &str) {
        self.contents().remove(&self.key(id));
    }

    pub fn clear(&self) {
        self.contents().clear();
    }

    fn key(&self, id: &str) -> Key {
        (self.tenant, id.to_owned())
    }

    fn contents(&self) -> MutexGuard<'_, Contents<T>> {
        self.contents.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<T> Contents<T> {
    fn clear(&mut self) {
        *self = Self { entries: HashMap::new(), weight: 0 };
    }

    fn remove(&mut self, key: &Key) {
        self.weight -= self.entries.remove(key).map_or(0, |(_, weight)| weight);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_never_holds_more_than_its_capacity() {
        let cache = Cache::new(10);
        let held_after = |id: &str, weight: usize| {
            cache.insert(id, Arc::new(weight), weight);
            ["a", "b", "c"].map(|id| cache.get(id).map_or(0, |weight| *weight))
        };
        let held = [("a", 6), ("b", 4), ("a", 5), ("c", 11), ("c", 2)].map(|(id, weight)| held_after(id, weight));
        assert_eq!(held, [[6, 0, 0], [6, 4, 0], [5, 4, 0], [5, 4, 0], [0, 0, 2]]);
    }

    #[test]
    fn tenants_have_their_own_entries_under_one_id() {
        let cache = Cache::new(10);
        let [north, south] = [1, 2].map(|number| cache.of(TenantNumber(number)));
        north.insert("a", Arc::new(1), 1);
        assert_eq!([north.get("a"), south.get("a"), cache.get("a")], [Some(Arc::new(1)), None, None]);
    }
}
