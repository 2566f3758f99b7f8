//! What a node has parsed, for documents that are large and seldom change.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// By id. When its entries would weigh more than it can hold, it starts again.
pub(crate) struct Cache<T> {
    capacity: usize,
    contents: Mutex<Contents<T>>,
}

struct Contents<T> {
    entries: HashMap<String, (Arc<T>, usize)>,
    weight: usize,
}

impl<T> Cache<T> {
    pub fn new(capacity: usize) -> Arc<Self> {
        Arc::new(Self { capacity, contents: Mutex::new(Contents { entries: HashMap::new(), weight: 0 }) })
    }

    pub fn get(&self, id: &str) -> Option<Arc<T>> {
        self.contents().entries.get(id).map(|(value, _)| value.clone())
    }

    pub fn insert(&self, id: &str, value: Arc<T>, weight: usize) {
        let mut contents = self.contents();
        contents.remove(id);
        if weight > self.capacity {
            return;
        }
        if contents.weight + weight > self.capacity {
            *contents = Contents { entries: HashMap::new(), weight: 0 };
        }
        contents.weight += weight;
        contents.entries.insert(id.to_owned(), (value, weight));
    }

    pub fn remove(&self, id: &str) {
        self.contents().remove(id);
    }

    fn contents(&self) -> MutexGuard<'_, Contents<T>> {
        self.contents.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<T> Contents<T> {
    fn remove(&mut self, id: &str) {
        self.weight -= self.entries.remove(id).map_or(0, |(_, weight)| weight);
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
}
