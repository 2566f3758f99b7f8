//! Runs a rule of `dispatch` on the stored work: reads that, works the change out, and stores it if it still holds.
//!
//! What the change touches is locked only to read the records again and to write. Rules never run under a lock.

use std::sync::Arc;
use std::time::{Duration, Instant};

use tokio::sync::{Mutex, OwnedMutexGuard};

use super::heavy::off_runtime;
use super::{Failure, Operation, Result};
use crate::dispatch::{Planning, Present, Refusal, Territory, Work, catch_up};
use crate::store::{Scope, Tx, WorkRows, Writes};
use crate::travel::Atlas;

/// A change that has been overtaken so often gets the right of way: the tenant's other changes on this node wait.
const OVERTAKEN_TOO_OFTEN: usize = 3;
/// But none waits longer than this, and none while a router is asked.
const LONGEST_YIELD: Duration = Duration::from_secs(2);
/// A change that is still being overtaken after this long is given up.
const PATIENCE: Duration = Duration::from_secs(60);

pub(super) type Ruling<T> = std::result::Result<T, Refusal>;
type Rule<T> = Arc<dyn Fn(&mut Work, &Planning) -> Ruling<T> + Send + Sync>;

/// A change that has been written, and not yet committed.
pub(super) struct Staged<T> {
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
    territory: Territory,
}

/// Runs rules, and fetches the roads that they ask for. It keeps those from one draft to the next.
struct Drafter {
    operation: Operation,
    atlas: Atlas,
    right_of_way: Option<OwnedMutexGuard<()>>,
}

impl Operation {
    /// Looks at the work as of one moment.
    pub(super) async fn read<T: Send + 'static>(
        &self,
        scope: Scope,
        look: impl Fn(&Work, &Planning) -> Ruling<T> + Send + 'static,
    ) -> Result<T> {
        let rows = self.store.read_work(&scope).await?;
        let mut drafter = self.drafter();
        off_runtime(move || {
            let work = rows.parse();
            Ok(drafter.with_roads(&rows, |planning| look(&work, planning))?)
        })
        .await
    }

    /// Makes a change, and returns the work as it then is.
    pub(super) async fn change<T: Send + 'static>(
        &self,
        scope: Scope,
        rule: impl Fn(&mut Work, &Planning) -> Ruling<T> + Send + Sync + 'static,
    ) -> Result<(Work, T)> {
        let Staged { work, value, tx } = self.stage(scope, rule).await?;
        if let Some(tx) = tx {
            tx.commit().await?;
        }
        Ok((work, value))
    }

    /// As [`Self::change`], for a caller who has more to write in the same transaction.
    pub(super) async fn stage<T: Send + 'static>(
        &self,
        scope: Scope,
        rule: impl Fn(&mut Work, &Planning) -> Ruling<T> + Send + Sync + 'static,
    ) -> Result<Staged<T>> {
        self.draft_until_it_holds(scope, Arc::new(rule)).await
    }

    async fn draft_until_it_holds<T: Send + 'static>(&self, scope: Scope, rule: Rule<T>) -> Result<Staged<T>> {
        // Yields to a change that has the right of way.
        drop(self.take_right_of_way().await);
        let started = Instant::now();
        let mut drafter = self.drafter();
        let mut overtaken = 0;
        loop {
            let rows = self.store.read_work(&scope).await?;
            let rule = rule.clone();
            let draft;
            (draft, drafter) = off_runtime(move || (drafter.draft(rows, &rule), drafter)).await;
            let mut draft = draft?;
            if draft.writes.is_empty() {
                return Ok(Staged { work: draft.after, value: draft.value, tx: None });
            }
            draft.territory.depots.extend(scope.depot_ids().iter().cloned());
            let mut tx = self.store.begin_work(&draft.territory).await?;
            let fresh = tx.read_work(&scope).await?;
            let present = self.present();
            if let Some(draft) = off_runtime(move || draft.caught_up_with(&fresh, present)).await {
                let new_tasks = draft.after.tasks.len().saturating_sub(draft.before.tasks.len());
                self.require_room_for_tasks(new_tasks, tx.count_unended_tasks()).await?;
                return draft.write(tx).await;
            }
            drop(tx);

            overtaken += 1;
            if overtaken > OVERTAKEN_TOO_OFTEN && started.elapsed() > PATIENCE {
                return Err(Failure::Overtaken);
            }
            if overtaken >= OVERTAKEN_TOO_OFTEN && drafter.right_of_way.is_none() {
                drafter.right_of_way = self.take_right_of_way().await;
            }
        }
    }

    /// None if another change keeps it for too long.
    async fn take_right_of_way(&self) -> Option<OwnedMutexGuard<()>> {
        let right_of_way = self.host.rights_of_way.get_or(self.store.tenant(), Mutex::default);
        tokio::time::timeout(LONGEST_YIELD, right_of_way.lock_owned()).await.ok()
    }

    fn drafter(&self) -> Drafter {
        Drafter { operation: self.clone(), atlas: Atlas::default(), right_of_way: None }
    }
}

impl Drafter {
    fn draft<T>(&mut self, rows: WorkRows, rule: &Rule<T>) -> Result<Draft<T>> {
        let before = rows.parse();
        let (mut after, value) = self.with_roads(&rows, |planning| {
            let mut after = before.clone();
            rule(&mut after, planning).map(|value| (after, value))
        })?;
        for (route, stops) in self.operation.planner.draw_noted(&mut self.atlas, self.right_of_way.is_none()) {
            after.draw(&route, stops);
        }
        let present = self.operation.present();
        after.revise(&before, present);
        let writes = Writes::between(&before, &after, present);
        Ok(Draft { territory: Territory::of(&before, &after), rows, before, after, value, writes })
    }

    /// Runs `rule` until it has had all the roads that it asks for. Without a router that is once.
    fn with_roads<T>(&mut self, rows: &WorkRows, rule: impl Fn(&Planning) -> Ruling<T>) -> Ruling<T> {
        let atlas = std::mem::take(&mut self.atlas);
        let mut planning = Planning { options: rows.options(), present: self.operation.present(), atlas };
        loop {
            planning.atlas.take_undrawn();
            let ruling = rule(&planning);
            let requests = planning.atlas.take_requests();
            if requests.is_empty() {
                self.atlas = planning.atlas;
                return ruling;
            }
            self.right_of_way = None;
            self.operation.planner.fetch_roads(&mut planning.atlas, requests)?;
        }
    }
}

impl<T> Draft<T> {
    /// None if the work has changed in a way that calls for a new draft.
    fn caught_up_with(mut self, fresh: &WorkRows, present: Present) -> Option<Self> {
        let news = fresh.news_since(&self.rows)?;
        if news.routes.is_empty() && news.tasks.is_empty() && news.vehicles.is_empty() {
            return Some(self);
        }
        if !catch_up(&mut self.before, &mut self.after, news) {
            return None;
        }
        self.after.revise(&self.before, present);
        self.writes = Writes::between(&self.before, &self.after, present);
        Some(self)
    }

    async fn write(self, mut tx: Tx) -> Result<Staged<T>> {
        tx.write_work(self.writes).await?;
        // Freeing a large draft takes a moment, and the lock is held.
        tokio::task::spawn_blocking(move || drop((self.rows, self.before)));
        Ok(Staged { work: self.after, value: self.value, tx: Some(tx) })
    }
}
