//! Applies the rules of `dispatch` to the stored work.

mod closing;
mod dispatching;
mod transact;

use std::sync::Arc;

pub(crate) use dispatching::Dispatch;

use crate::dispatch::Refusal;
use crate::planner::Planner;
use crate::store::Store;

/// Cheap to clone.
#[derive(Clone)]
pub(crate) struct Operation {
    pub store: Store,
    pub planner: Planner,
    right_of_way: Arc<tokio::sync::Mutex<()>>,
}

impl Operation {
    pub fn new(store: Store, planner: Planner) -> Self {
        Self { store, planner, right_of_way: Arc::default() }
    }
}

#[derive(Debug)]
pub(crate) enum Failure {
    Refused(Refusal),
    /// Other changes kept coming between its draft and its write.
    Overtaken,
    Store(sqlx::Error),
}

pub(crate) type Result<T> = std::result::Result<T, Failure>;

/// Runs `work` on a thread that serves no requests. A panic goes on in the caller.
pub(crate) async fn off_runtime<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    let span = tracing::Span::current();
    let done = tokio::task::spawn_blocking(move || span.in_scope(work)).await;
    done.unwrap_or_else(|error| std::panic::resume_unwind(error.into_panic()))
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

impl From<sqlx::Error> for Failure {
    fn from(error: sqlx::Error) -> Self {
        Self::Store(error)
    }
}
