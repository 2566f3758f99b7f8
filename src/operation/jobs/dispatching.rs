//! Dispatching a job, once.

use std::sync::Arc;
use std::time::Duration;

use super::results::no_plan;
use crate::dispatch::{Landing, LiveRoute, Proposal, Refusal, Territory, Work, land};
use crate::model::{PlanningOptions, to_json};
use crate::operation::heavy::off_runtime;
use crate::operation::{Answer, Failure, JobProblem, Key, Operation, Result};
use crate::store::{Claim, Dispatchable, Fleet, Job, JobStatus, Outcome, Scope, StoredOptions, Tx};

/// What dispatching a job has done.
pub(crate) struct Dispatched {
    /// Whether that was just now.
    pub is_new: bool,
    /// Those that follow its plan, as they stand.
    pub routes: Vec<LiveRoute>,
    pub landing: Landing,
}

enum Dispatch {
    /// Written, and not yet committed.
    Staged(Box<Work>, Landing, Box<Tx>),
    /// The job had been dispatched already.
    Earlier(Landing),
}

impl Operation {
    pub async fn dispatch(&self, id: &str, key: Key, render: fn(Dispatched) -> Answer) -> Result<Answer> {
        let job = self.job(id, Duration::ZERO).await?;
        require_dispatchable(&job)?;
        let dispatch = match self.store.landing(id).await? {
            Some(landing) => Dispatch::Earlier(landing),
            None => {
                let stored = self.store.dispatchable(id, None).await?.ok_or_else(|| no_plan(&job))?;
                let _turn = self.heavy.turn().await;
                self.dispatch_once(&job, stored).await?
            }
        };
        let present = self.present();
        match dispatch {
            Dispatch::Staged(work, landing, tx) => {
                let answer = off_runtime(move || {
                    let routes = landing.routes.iter().filter_map(|id| work.routes.get(id));
                    let routes = routes.map(|route| route.clone().seen_at(present)).collect();
                    render(Dispatched { is_new: true, routes, landing })
                });
                self.commit_once(&key, Some(*tx), answer).await
            }
            Dispatch::Earlier(landing) => {
                let mut routes: Vec<LiveRoute> = self.store.get_many(&landing.routes).await?;
                let answer = off_runtime(move || {
                    routes.sort_by_cached_key(|route| landing.routes.iter().position(|id| *id == route.id));
                    let routes = routes.into_iter().map(|route| route.seen_at(present)).collect();
                    render(Dispatched { is_new: false, routes, landing })
                });
                self.commit_once(&key, None, std::future::ready(answer.await)).await
            }
        }
    }

    /// Dispatches the plan that a worker has found, and ends its job in the same transaction, so that no crash can
    /// leave one done without the other. Returns whether the job is dispatched; if not, another attempt has it.
    pub async fn dispatch_and_finish(&self, claim: &Claim, outcome: &Outcome) -> Result<bool> {
        let Some(stored) = self.store.dispatchable(&claim.job.id, outcome.plan.as_ref()).await? else {
            return Ok(false);
        };
        match self.dispatch_once(&claim.job, stored).await? {
            Dispatch::Staged(_, _, tx) => Ok(tx.finish(claim, JobStatus::Succeeded, outcome).await?),
            Dispatch::Earlier(_) => Ok(true),
        }
    }

    async fn dispatch_once(&self, job: &Job, stored: Dispatchable) -> Result<Dispatch> {
        let problem = self.problem(job).await?;
        let (proposal, options) = off_runtime(move || proposal(stored, problem)).await?;
        let refusal = match self.stage_dispatch(Arc::new(proposal), options).await {
            Ok(Some(staged)) => return Ok(staged),
            Ok(None) => Refusal::not_found("job", &job.id),
            Err(Failure::Refused(refusal)) => refusal,
            Err(failure) => return Err(failure),
        };
        // What was in the way may have been another request for this very job.
        self.store.landing(&job.id).await?.map(Dispatch::Earlier).ok_or(refusal.into())
    }

    /// None if the job has been dispatched or deleted meanwhile.
    async fn stage_dispatch(&self, proposal: Arc<Proposal>, options: StoredOptions) -> Result<Option<Dispatch>> {
        let basis = &proposal.basis;
        let scope = Scope::depots(basis.depots(), Fleet::FreeFrom(proposal.now())).with_routes(basis.routes.keys());
        let landed = proposal.clone();
        let staged = self.stage(scope, move |work, planning| land(&landed, work, planning)).await?;
        let mut tx = match staged.tx {
            Some(tx) => tx,
            None => self.store.begin_work(&Territory::of_depots(basis.depots())).await?,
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
        self.problems.remove(&proposal.job);
        // Freeing a large proposal takes a moment, and the lock is held.
        tokio::task::spawn_blocking(move || drop(proposal));
        Ok(Some(Dispatch::Staged(Box::new(staged.work), staged.value, Box::new(tx))))
    }
}

/// With the options that its depots are to keep.
fn proposal(stored: Dispatchable, problem: JobProblem) -> Result<(Proposal, StoredOptions)> {
    let proposal = Proposal {
        job: stored.job,
        submitted_at: stored.submitted_at,
        problem: problem.parsed().map_err(Failure::unreadable)?,
        plan: serde_json::from_str(&stored.plan).map_err(Failure::unreadable)?,
        surveys: serde_json::from_str(&stored.surveys).map_err(Failure::unreadable)?,
        basis: stored.basis,
    };
    let options = StoredOptions::new(to_json(&PlanningOptions::of(&proposal.problem)));
    Ok((proposal, options))
}

fn require_dispatchable(job: &Job) -> Result<()> {
    if job.depot.is_none() {
        Err(Failure::conflict("not_dispatchable", "only a job made by select can be dispatched"))
    } else if !job.has_ended() {
        let advice = "the job has not ended; wait for it, or cancel it to keep its best plan";
        Err(Failure::conflict("job_not_ended", advice))
    } else if job.error.is_some() {
        Err(no_plan(job))
    } else {
        Ok(())
    }
}
