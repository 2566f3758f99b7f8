//! Work on large documents, kept off the threads that serve requests.

use super::{Portion, Ration};

use crate::model::InputError;
use crate::model::read::{self, Node};

/// A request's body, with its share of the memory that all of them may take.
pub(crate) struct Body {
    pub bytes: Vec<u8>,
    pub _memory: Option<Portion>,
}

impl Body {
    /// As JSON.
    pub fn read<T>(&self, read: impl FnOnce(&Node) -> Option<T>) -> Result<T, InputError> {
        read::document(&self.bytes, read)
    }
}

/// Bounds the threads that parse, check and format. Clones share the bound.
#[derive(Clone)]
pub(crate) struct HeavyWork(pub(super) Ration);

impl HeavyWork {
    /// To be held while working on a large document, or on all of a depot's work.
    pub(super) async fn turn(&self) -> Portion {
        self.0.wait_for_unit().await
    }

    /// Runs `work`, which deals with `bytes` of data, where it cannot hold other requests up.
    pub async fn compute<T: Send + 'static>(&self, bytes: usize, work: impl FnOnce() -> T + Send + 'static) -> T {
        const TRIVIAL: usize = 16 * 1024;
        if bytes < TRIVIAL {
            return work();
        }
        let turn = self.turn().await;
        // The thread keeps the turn, since it goes on if the caller hangs up.
        off_runtime(move || {
            let _turn = turn;
            work()
        })
        .await
    }
}

/// Runs `work` on a thread that serves no requests. A panic goes on in the caller.
pub(super) async fn off_runtime<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    let span = tracing::Span::current();
    let done = tokio::task::spawn_blocking(move || span.in_scope(work)).await;
    done.unwrap_or_else(|error| std::panic::resume_unwind(error.into_panic()))
}
