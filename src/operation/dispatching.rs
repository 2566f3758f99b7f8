//! Dispatching a job, once.

use std::sync::Arc;

use super::{Failure, Operation, Result, off_runtime};
use crate::dispatch::{Landing, Proposal, Refusal, Work, land};
use crate::model::{PlanningOptions, Problem};
use crate::store::{Dispatchable, Fleet, Scope, StoredOptions, Tx};

pub(crate) enum Dispatch {
    /// Written, and not yet committed.
    Staged { work: Box<Work>, landing: Landing, tx: Box<Tx> },
    /// The job had been dispatched already.
    Earlier(Landing),
}

impl Operation {
    pub async fn dispatch(&self, dispatchable: Dispatchable) -> Result<Dispatch> {
        let job = dispatchable.job.clone();
        let refusal = match self.stage_dispatch(dispatchable).await {
            Ok(Some(staged)) => return Ok(staged),
            Ok(None) => Refusal::not_found("job", &job),
            Err(Failure::Refused(refusal)) => refusal,
            Err(failure) => return Err(failure),
        };
        // What was in the way may have been another request for this very job.
        self.store.landing(&job).await?.map(Dispatch::Earlier).ok_or(refusal.into())
    }

    /// None if the job has been dispatched or deleted meanwhile.
    async fn stage_dispatch(&self, dispatchable: Dispatchable) -> Result<Option<Dispatch>> {
        let (proposal, options) = off_runtime(move || parse(dispatchable)).await.map_err(sqlx::Error::Decode)?;
        let proposal = Arc::new(proposal);
        let basis = &proposal.basis;
        let scope = Scope::depots(basis.depots(), Fleet::FreeFrom(proposal.now())).with_routes(basis.routes.keys());
        let landed = proposal.clone();
        let staged = self.stage(scope, move |work, planning| land(&landed, work, planning)).await?;
        let mut tx = match staged.tx {
            Some(tx) => tx,
            None => self.store.begin_work().await?,
        };
        if !tx.mark_dispatched(&proposal.job, staged.value.clone()).await? {
            return Ok(None);
        }
        for depot in basis.depots() {
            if !staged.value.routes.is_empty() {
                tx.set_options(depot, &options).await?;
            }
            if *depot != basis.depot_id {
                tx.set_shared_job(depot, &proposal.job).await?;
            }
        }
        tokio::task::spawn_blocking(move || drop(proposal));
        Ok(Some(Dispatch::Staged { work: Box::new(staged.work), landing: staged.value, tx: Box::new(tx) }))
    }
}

fn parse(stored: Dispatchable) -> std::result::Result<(Proposal, StoredOptions), sqlx::error::BoxDynError> {
    let proposal = Proposal {
        job: stored.job,
        submitted_at: stored.submitted_at,
        problem: Problem::from_json(stored.problem.as_bytes())?,
        plan: serde_json::from_str(&stored.plan)?,
        ways_back: serde_json::from_str(&stored.ways_back)?,
        basis: stored.basis,
    };
    Ok((proposal, StoredOptions::new(PlanningOptions::written_in(&stored.problem)?)))
}
