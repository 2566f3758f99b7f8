//! What a worker writes of the job that it has claimed. All of it is fenced by the attempt.

use std::time::Duration;

use sqlx::Row;

use super::job::{Headline, JOB_COLUMNS, Job, JobDispatch, JobError, JobProgress, JobStatus};
use super::queue::{Claim, UNCLAIMED};
use crate::dispatch::Survey;
use crate::model::{Plan, to_json};
use crate::store::db::{document, json_name, sql};
use crate::store::{Notice, Result, Store, Tx};

/// A plan, ready to be written.
#[derive(Clone, Debug)]
pub(crate) struct SavedPlan {
    pub(super) json: String,
    headline: Headline,
    pub(super) surveys: Option<String>,
    provisional: bool,
}

/// What a worker has to report.
#[derive(Clone, Debug, Default)]
pub(crate) struct Outcome {
    pub progress: Option<JobProgress>,
    pub plan: Option<SavedPlan>,
    pub error: Option<JobError>,
    /// If `select.dispatch` was refused.
    pub dispatch: Option<JobDispatch>,
}

#[derive(Debug, PartialEq)]
pub(crate) enum Beat {
    GoOn,
    CancelRequested,
    /// Another attempt has the job, and nothing was written.
    Superseded,
}

impl Outcome {
    pub fn has_final_plan(&self) -> bool {
        self.plan.as_ref().is_some_and(|plan| !plan.provisional)
    }
}

impl SavedPlan {
    pub fn new(plan: &Plan, surveys: Option<Vec<Survey>>) -> Self {
        Self {
            json: to_json(plan),
            headline: Headline::of(plan),
            surveys: surveys.as_ref().map(to_json),
            provisional: plan.provisional,
        }
    }
}

impl Store {
    /// Renews the lease, saves what is new, and reads the cancel flag.
    pub async fn heartbeat(&self, claim: &Claim, lease: Duration, news: &Outcome) -> Result<Beat> {
        let mut tx = self.begin().await?;
        let renewal = format!("lease_until = {} + {}", self.dialect.now(), lease.as_millis());
        let Some((job, cancel_requested)) = tx.write(claim, &renewal, news).await? else { return Ok(Beat::Superseded) };
        tx.notices.push(Notice::Progressed(job.id));
        tx.commit().await?;
        Ok(if cancel_requested { Beat::CancelRequested } else { Beat::GoOn })
    }

    /// Ends the job, unless another attempt has it or it has ended. Returns whether it did.
    pub async fn finish(&self, claim: &Claim, status: JobStatus, outcome: &Outcome) -> Result<bool> {
        self.begin().await?.finish(claim, status, outcome).await
    }

    /// Puts the job back in the queue with its best plan. This does not count as a lost attempt.
    pub async fn hand_back(&self, claim: &Claim, outcome: &Outcome) -> Result<bool> {
        let mut tx = self.begin().await?;
        let written =
            tx.write(claim, &format!("status = 'queued', lease_until = {UNCLAIMED}"), outcome).await?.is_some();
        tx.notices.push(Notice::Queued);
        tx.commit().await.map(|()| written)
    }
}

impl Tx {
    /// Ends the job and commits; or, if the fence stops that, rolls back. Returns whether it committed.
    pub async fn finish(mut self, claim: &Claim, status: JobStatus, outcome: &Outcome) -> Result<bool> {
        let ending = format!("status = '{}', ended_at = {}", json_name(&status), self.store.dialect.now());
        let Some((mut job, _)) = self.write(claim, &ending, outcome).await? else { return Ok(false) };
        if let Some(dispatch) = &outcome.dispatch {
            self.report_dispatch(&job.id, dispatch).await?;
            job.dispatch = Some(dispatch.clone());
        }
        self.announce_end(&job).await?;
        self.commit().await?;
        Ok(true)
    }

    /// The one way in which a worker writes. Returns the job and its cancel flag, or None if the fence stopped it.
    async fn write(&mut self, claim: &Claim, changes: &str, outcome: &Outcome) -> Result<Option<(Job, bool)>> {
        let query = sql(format!(
            "UPDATE jobs SET {changes}, progress = coalesce($3, progress), summary = coalesce($4, summary), error = $5
             WHERE id = $1 AND attempt = $2 AND status = 'running' RETURNING {JOB_COLUMNS}, actor"
        ));
        let query = query.bind(&claim.job.id).bind(claim.job.attempts).bind(outcome.progress.as_ref().map(to_json));
        let query = query
            .bind(outcome.plan.as_ref().map(|plan| to_json(&plan.headline)))
            .bind(outcome.error.as_ref().map(to_json));
        let Some(row) = query.fetch_optional(&mut self.inner).await? else { return Ok(None) };
        // Someone else may have canceled it since it was claimed.
        self.store.actor = document(&row, "actor")?;
        if let Some(plan) = &outcome.plan {
            let query = sql("INSERT INTO job_plans (job_id, plan, ways_back) VALUES ($1, $2, $3)
                 ON CONFLICT (job_id) DO UPDATE SET plan = excluded.plan, ways_back = excluded.ways_back");
            query.bind(&claim.job.id).bind(&plan.json).bind(plan.surveys.clone()).execute(&mut self.inner).await?;
        }
        Ok(Some((Job::from_row(&row)?, row.try_get::<i64, _>("cancel_requested")? > 0)))
    }
}
