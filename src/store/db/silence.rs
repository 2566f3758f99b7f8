//! Notices a connection that has gone silent, as after a failover. The driver has no timeout and no keepalive.

use std::io;
use std::pin::pin;
use std::sync::{Arc, Mutex, PoisonError};
use std::task::{Context, Poll, Wake, Waker};
use std::time::{Duration, Instant};

use sqlx::{AnyConnection, Connection, Result};
use tokio::sync::Notify;

pub(in crate::store) const LONGEST_SILENCE: Duration = Duration::from_secs(20);
const PING_PATIENCE: Duration = Duration::from_secs(2);

/// Watches over the connections of one pool.
#[derive(Default)]
pub(in crate::store) struct Watchdog {
    last_silence: Mutex<Option<Instant>>,
}

impl Watchdog {
    pub async fn watch<T>(&self, limit: Duration, work: impl Future<Output = Result<T>>) -> Result<T> {
        let result = unless_silent(limit, work).await;
        if matches!(&result, Err(sqlx::Error::Io(error)) if error.kind() == io::ErrorKind::TimedOut) {
            *self.last_silence.lock().unwrap_or_else(PoisonError::into_inner) = Some(Instant::now());
        }
        result
    }

    /// Fails if a connection of this `age` is not to be used. A failover silences them all, and finding that out one
    /// by one would take too long.
    pub async fn vet(&self, connection: &mut AnyConnection, age: Duration) -> Result<()> {
        let last_silence = *self.last_silence.lock().unwrap_or_else(PoisonError::into_inner);
        if last_silence.is_some_and(|silence| silence.elapsed() < age) {
            return Err(io::Error::other("another connection has gone silent since this one was made").into());
        }
        self.watch(PING_PATIENCE, connection.ping()).await
    }
}

/// Fails once no byte has moved for `limit`, so a large transfer over a slow link may take as long as it needs.
///
/// `work` is woken when its socket is ready, and so it gets a waker that nothing else shares.
pub(in crate::store) async fn unless_silent<T>(limit: Duration, work: impl Future<Output = Result<T>>) -> Result<T> {
    let activity = Arc::new(Activity::default());
    let waker = Waker::from(activity.clone());
    let mut work = pin!(work);
    loop {
        if let Poll::Ready(result) = work.as_mut().poll(&mut Context::from_waker(&waker)) {
            return result;
        }
        if tokio::time::timeout(limit, activity.0.notified()).await.is_err() {
            let message = format!("the connection was silent for {} s", limit.as_secs());
            return Err(io::Error::new(io::ErrorKind::TimedOut, message).into());
        }
    }
}

#[derive(Default)]
struct Activity(Notify);

impl Wake for Activity {
    fn wake(self: Arc<Self>) {
        self.0.notify_one();
    }
}
