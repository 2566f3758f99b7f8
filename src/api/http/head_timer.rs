//! hyper has one timeout for the whole wait for a request's head. This makes two of it: a long one while the
//! connection lies idle, and a short one from the head's first byte.

use std::pin::Pin;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::{Context, Poll};
use std::time::{Duration, Instant};

use hyper::rt::{Sleep, Timer};

const HEAD_TIMEOUT: Duration = Duration::from_secs(10);

/// For one connection. hyper's own timeout is the idle one.
#[derive(Clone, Default)]
pub(in crate::api) struct HeadTimer {
    /// Since the wait began.
    first_byte: Arc<Mutex<Option<Instant>>>,
}

struct HeadWait {
    timer: HeadTimer,
    idle_deadline: Instant,
    sleep: Pin<Box<tokio::time::Sleep>>,
}

impl HeadTimer {
    pub fn note_read(&self, bytes: &[u8]) {
        if !bytes.is_empty() {
            self.first_byte().get_or_insert_with(Instant::now);
        }
    }

    fn first_byte(&self) -> MutexGuard<'_, Option<Instant>> {
        self.first_byte.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Timer for HeadTimer {
    fn sleep(&self, duration: Duration) -> Pin<Box<dyn Sleep>> {
        self.sleep_until(Instant::now() + duration)
    }

    fn sleep_until(&self, idle_deadline: Instant) -> Pin<Box<dyn Sleep>> {
        *self.first_byte() = None;
        let sleep = Box::pin(tokio::time::sleep_until(idle_deadline.into()));
        Box::pin(HeadWait { timer: self.clone(), idle_deadline, sleep })
    }
}

impl Future for HeadWait {
    type Output = ();

    /// hyper polls this after every read that leaves the head incomplete.
    fn poll(mut self: Pin<&mut Self>, context: &mut Context) -> Poll<()> {
        let deadline = self.timer.first_byte().map_or(self.idle_deadline, |first| first + HEAD_TIMEOUT);
        self.sleep.as_mut().reset(deadline.into());
        self.sleep.as_mut().poll(context)
    }
}

impl Sleep for HeadWait {}
