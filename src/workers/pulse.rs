//! Shows whether the worker loop still turns.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// The loop turns twice a second.
const STALLED_AFTER: Duration = Duration::from_secs(10);

/// When the loop last got an answer from the queue, or had no room to ask. Clones share it.
#[derive(Clone)]
pub(crate) struct Pulse(Arc<Mutex<Instant>>);

impl Default for Pulse {
    fn default() -> Self {
        Self(Arc::new(Mutex::new(Instant::now())))
    }
}

impl Pulse {
    pub(super) fn beat(&self) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = Instant::now();
    }

    pub fn age(&self) -> Duration {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).elapsed()
    }

    pub fn has_stalled(&self) -> bool {
        self.age() > STALLED_AFTER
    }
}
