//! Applies the rules of `dispatch` to the stored work: reads it, works a change out, and stores that if it still holds.
//!
//! The work has one lock. A change is worked out without it, and off the threads that serve requests, so the lock is
//! held only to read the records again and to write.

mod closing;
mod dispatching;

use std::sync::Arc;

pub(crate) use dispatching::Dispatch;

use crate::dispatch::{Planning, Refusal, Work};
use crate::model::wall_clock;
use crate::planner::Planner;
use crate::store::{Scope, Store, Tx, WorkRows, Writes};

/// After so many collisions a change is worked out under the lock, so that it cannot be put off for ever.
const TRIES_WITHOUT_LOCK: usize = 3;

/// Cheap to clone.
#[derive(Clone)]
pub(crate) struct Operation {
    pub store: Store,
    pub planner: Planner,
}

#[derive(Debug)]
pub(crate) enum Failure {
    Refused(Refusal),
    Store(sqlx::Error),
}

pub(crate) type Result<T> = std::result::Result<T, Failure>;

/// A change that has been written, and not yet committed.
pub(crate) struct Staged<T> {
    pub work: Work,
    pub value: T,
    /// None if nothing has changed.
    pub tx: Option<Tx>,
}

/// A change that has been worked out from `rows`.
struct Draft<T> {
    rows: WorkRows,
    before: Work,
    after: Work,
    value: T,
    writes: Writes,
}

trait Change<T>: Fn(&mut Work, &Planning) -> std::result::Result<T, Refusal> + Send + Sync + 'static {}

impl<T, F: Fn(&mut Work, &Planning) -> std::result::Result<T, Refusal> + Send + Sync + 'static> Change<T> for F {}

impl Operation {
    /// Looks at the work as of one moment.
    pub async fn read<T: Send + 'static>(
        &self,
        scope: Scope,
        look: impl FnOnce(&Work, &Planning) -> T + Send + 'static,
    ) -> Result<T> {
        let rows = self.store.read_work(&scope).await?;
        let planner = self.planner.clone();
        off_runtime(move || Ok(look(&rows.parse()?, &planning(planner, &rows)))).await
    }

    /// Makes a change, and returns the work as it then is.
    pub async fn change<T: Send + 'static>(
        &self,
        scope: Scope,
        change: impl Fn(&mut Work, &Planning) -> std::result::Result<T, Refusal> + Send + Sync + 'static,
    ) -> Result<(Work, T)> {
        let Staged { work, value, tx } = self.stage(scope, change).await?;
        if let Some(tx) = tx {
            tx.commit().await?;
        }
        Ok((work, value))
    }

    /// As [`Self::change`], but stores nothing.
    pub async fn try_out<T: Send + 'static>(
        &self,
        scope: Scope,
        change: impl Fn(&mut Work, &Planning) -> std::result::Result<T, Refusal> + Send + Sync + 'static,
    ) -> Result<(Work, T)> {
        let draft = self.draft(self.store.read_work(&scope).await?, Arc::new(change)).await?;
        Ok((draft.after, draft.value))
    }

    /// As [`Self::change`], for a caller who has more to write in the same transaction.
    pub async fn stage<T: Send + 'static>(
        &self,
        scope: Scope,
        change: impl Fn(&mut Work, &Planning) -> std::result::Result<T, Refusal> + Send + Sync + 'static,
    ) -> Result<Staged<T>> {
        let change = Arc::new(change);
        for _ in 0..TRIES_WITHOUT_LOCK {
            let draft = self.draft(self.store.read_work(&scope).await?, change.clone()).await?;
            if draft.writes.is_empty() {
                return Ok(Staged { work: draft.after, value: draft.value, tx: None });
            }
            let mut tx = self.store.begin_work().await?;
            let fresh = tx.read_work(&scope).await?;
            if let Some(draft) = off_runtime(move || draft.caught_up_with(&fresh)).await? {
                return draft.write(tx).await;
            }
        }
        let mut tx = self.store.begin_work().await?;
        let rows = tx.read_work(&scope).await?;
        self.draft(rows, change).await?.write(tx).await
    }

    async fn draft<T: Send + 'static>(&self, rows: WorkRows, change: Arc<impl Change<T>>) -> Result<Draft<T>> {
        let planner = self.planner.clone();
        let work_out = move || {
            let before = rows.parse()?;
            let mut after = before.clone();
            let value = change(&mut after, &planning(planner, &rows))?;
            after.settle(&before);
            let writes = Writes::between(&before, &after);
            Ok(Draft { rows, before, after, value, writes })
        };
        off_runtime(work_out).await
    }
}

impl<T> Draft<T> {
    /// None if the work has changed in a way that calls for a new draft.
    fn caught_up_with(mut self, fresh: &WorkRows) -> Result<Option<Self>> {
        let Some(progress) = fresh.progress_since(&self.rows)? else { return Ok(None) };
        if progress.routes.is_empty() && progress.tasks.is_empty() {
            return Ok(Some(self));
        }
        if !self.after.catch_up(&mut self.before, progress.routes, progress.tasks) {
            return Ok(None);
        }
        self.after.settle(&self.before);
        self.writes = Writes::between(&self.before, &self.after);
        Ok(Some(self))
    }

    async fn write(self, mut tx: Tx) -> Result<Staged<T>> {
        tx.write_work(self.writes).await?;
        // Freeing a large draft takes a moment, and the lock is held.
        tokio::task::spawn_blocking(move || drop((self.rows, self.before)));
        Ok(Staged { work: self.after, value: self.value, tx: Some(tx) })
    }
}

fn planning(planner: Planner, rows: &WorkRows) -> Planning {
    Planning { planner, options: rows.options(), wall_clock: wall_clock() }
}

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
