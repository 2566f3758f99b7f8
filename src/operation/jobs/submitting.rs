//! Queueing a job.

use std::sync::Arc;

use super::admission::{Admission, Admitted, Submission};
use crate::dispatch::Basis;
use crate::dispatch::road::unconfirmed_goods;
use crate::operation::{Answer, Body, Failure, Key, Operation, Result, Whose};
use crate::store::{Fleet, Job, Scope};

/// Of the routes with unconfirmed goods, a plan warns of so many, the latest first.
const MOST_REMINDERS: usize = 50;

impl Operation {
    /// The `body` is a problem, or a selection of the stored work.
    pub async fn submit(&self, body: Body, key: Key, render: fn(&Job) -> Answer) -> Result<Answer> {
        if let Some(earlier) = self.earlier_answer(&key).await? {
            return Ok(earlier);
        }
        let Admitted { job, problem } = self.admit(body).await?;
        let bytes = job.problem.len();
        let mut tx = self.store.begin().await?;
        if let Some(earlier) = key.take(&mut tx).await? {
            return Ok(earlier);
        }
        let most = self.quota.queued_jobs;
        let job = tx.submit(job, most).await?.ok_or(Failure::QueueFull(most))?;
        tracing::info!(job_id = job.id, "job queued");
        self.problems.insert(&job.id, Arc::new(problem), bytes);
        key.commit(tx, render(&job)).await
    }

    async fn admit(&self, body: Body) -> Result<Admitted> {
        let admission = Admission { limits: self.quota.limits, planner: self.planner.clone() };
        let reader = admission.clone();
        let request = match self.read_local(body, None, Whose::Named, move |node| reader.submission(node)).await? {
            Submission::Inline(admitted) => return Ok(*admitted),
            Submission::Select(request) => *request,
        };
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
