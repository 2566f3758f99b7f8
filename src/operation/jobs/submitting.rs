//! Queueing a job.

use std::sync::Arc;

use super::admission::{Admission, Admitted, SelectRequest, Submission};
use crate::dispatch::road::unconfirmed_goods;
use crate::dispatch::{Basis, Territory};
use crate::operation::{Answer, Body, Failure, Key, Operation, Result, Whose};
use crate::store::{Fleet, Job, KeyScope, Scope, Tx};

/// Of the routes with unconfirmed goods, a plan warns of so many, the latest first.
const MOST_REMINDERS: usize = 50;

impl Operation {
    /// The `body` is a problem, or a selection of the stored work.
    pub async fn submit(&self, body: Body, key: Key, render: fn(&Job) -> Answer) -> Result<Answer> {
        if let Some(earlier) = self.earlier_answer(&key).await? {
            return Ok(earlier);
        }
        let admission = self.admission();
        let submission = self.read_local(body, None, Whose::Named, move |node| admission.submission(node)).await?;
        let (admitted, mut tx) = match submission {
            Submission::Inline(admitted) => {
                self.require_problem_within_limit(admitted.job.tasks)?;
                (*admitted, self.store.begin().await?)
            }
            // Its tasks were counted as they were stored, and those that are done must not keep a day from being planned.
            Submission::Select(request) => self.select(request.into()).await?,
        };
        if let Some(earlier) = key.take(&mut tx).await? {
            return Ok(earlier);
        }
        let job = self.queue(&mut tx, admitted).await?;
        key.commit(tx, render(&job)).await
    }

    pub(super) async fn queue(&self, tx: &mut Tx, Admitted { job, problem }: Admitted) -> Result<Job> {
        let bytes = job.problem.len();
        let most = self.most_queued_jobs();
        let job = tx.submit(job, most).await?.ok_or(Failure::QueueFull(most))?;
        tracing::info!(job_id = job.id, "job queued");
        self.problems.insert(&job.id, Arc::new(problem), bytes);
        Ok(job)
    }

    pub(super) fn admission(&self) -> Admission {
        Admission { limits: self.host.quota.limits, planner: self.planner.clone() }
    }

    /// With a transaction that an erasure waits for, so that the job cannot bring back someone who has been erased.
    pub(super) async fn select(&self, request: Arc<SelectRequest>) -> Result<(Admitted, Tx)> {
        self.require(KeyScope::Dispatch)?;
        loop {
            let last_event = self.store.last_event().await?;
            let admitted = self.freeze(request.clone()).await?;
            let mut tx = self.store.begin_work(&Territory::default()).await?;
            if !tx.has_erasure_after(last_event).await? {
                return Ok((admitted, tx));
            }
        }
    }

    async fn freeze(&self, request: Arc<SelectRequest>) -> Result<Admitted> {
        let admission = self.admission();
        let selection = &request.selection;
        let unconfirmed = self.unconfirmed_routes(selection.all_depots()).await?;
        let _turn = self.heavy.turn().await;
        let scope = Scope::depots(selection.all_depots(), Fleet::FreeFrom(selection.now));
        let scope = scope.with_tasks(selection.tasks.iter().flatten());
        let frozen = self.read(scope, move |work, planning| {
            let (parts, basis) = Basis::freeze(&request.selection, work, &request.options, planning)?;
            let rest = request.rest(work.settings_of(basis.depots()));
            Ok((admission.stored_work(&parts, &rest), basis))
        });
        let (admitted, mut basis) = frozen.await?;
        basis.warnings.extend(unconfirmed.iter().rev().take(MOST_REMINDERS).map(unconfirmed_goods));
        let mut admitted = admitted?;
        admitted.job.basis = Some(basis);
        Ok(admitted)
    }
}
