//! Jobs as workers see them: claims, leases, and writes that are fenced by the attempt.

use std::time::Duration;

use sqlx::Row;

use super::records::word;
use super::{Job, JobError, JobProgress, JobStatus, Notice, Result, Store, Tx, sql};
use crate::dispatch::WayBack;
use crate::model::{Plan, Summary, to_json};

/// The right to work on a job, until the lease runs out.
#[derive(Clone, Debug)]
pub(crate) struct Claim {
    /// Its `attempts` is this attempt's number.
    pub job: Job,
    /// Earlier attempts whose worker vanished.
    pub lost_attempts: i64,
    pub cancel_requested: bool,
}

/// A plan, ready to be written.
#[derive(Clone, Debug)]
pub(crate) struct SavedPlan {
    json: String,
    summary: Summary,
    ways_back: Option<String>,
    pub provisional: bool,
}

/// What a worker has to report.
#[derive(Clone, Debug, Default)]
pub(crate) struct Outcome {
    pub progress: Option<JobProgress>,
    pub plan: Option<SavedPlan>,
    pub error: Option<JobError>,
}

#[derive(Debug, PartialEq)]
pub(crate) enum Beat {
    GoOn,
    CancelRequested,
    /// Another attempt has the job, and nothing was written.
    Superseded,
}

impl SavedPlan {
    pub fn new(plan: &Plan, ways_back: Option<Vec<WayBack>>) -> Self {
        Self {
            json: to_json(plan),
            summary: plan.summary.clone(),
            ways_back: ways_back.as_ref().map(to_json),
            provisional: plan.provisional,
        }
    }
}

impl Store {
    /// Takes the oldest job that is queued, or whose lease has run out.
    pub async fn claim(&self, lease: Duration) -> Result<Option<Claim>> {
        let (now, skip_locked) = (self.dialect.now(), self.dialect.skip_locked());
        let query = format!(
            "UPDATE jobs SET status = 'running', attempt = attempt + 1, lease_until = {now} + $1,
                lost_attempts = lost_attempts + CASE WHEN status = 'running' THEN 1 ELSE 0 END,
                started_at = coalesce(started_at, {now})
             WHERE id = (SELECT id FROM jobs WHERE ended_at IS NULL AND lease_until <= {now} ORDER BY id LIMIT 1 {skip_locked})
             RETURNING *"
        );
        // Fetching all lets SQLite finish the statement, and so commit it, before the row is used.
        let Some(row) = sql(query).bind(lease.as_millis() as i64).fetch_all(&self.writers).await?.pop() else {
            return Ok(None);
        };
        let cancel_requested = row.try_get::<i64, _>("cancel_requested")? > 0;
        Ok(Some(Claim { job: Job::from_row(&row)?, lost_attempts: row.try_get("lost_attempts")?, cancel_requested }))
    }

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
        let mut tx = self.begin().await?;
        let ending = format!("status = '{}', ended_at = {}", word(&status), self.dialect.now());
        let Some((job, _)) = tx.write(claim, &ending, outcome).await? else { return Ok(false) };
        tx.announce_end(&job).await?;
        tx.commit().await.map(|()| true)
    }

    /// Puts the job back in the queue with its best plan. This does not count as a lost attempt.
    pub async fn hand_back(&self, claim: &Claim, outcome: &Outcome) -> Result<bool> {
        let mut tx = self.begin().await?;
        let written = tx.write(claim, "status = 'queued', lease_until = 0", outcome).await?.is_some();
        tx.notices.push(Notice::Queued);
        tx.commit().await.map(|()| written)
    }
}

impl Tx {
    /// The one way in which a worker writes. Returns the job and its cancel flag, or None if the fence stopped it.
    async fn write(&mut self, claim: &Claim, changes: &str, outcome: &Outcome) -> Result<Option<(Job, bool)>> {
        let query = sql(format!(
            "UPDATE jobs SET {changes}, progress = coalesce($3, progress), summary = coalesce($4, summary), error = $5
             WHERE id = $1 AND attempt = $2 AND status = 'running' RETURNING *"
        ));
        let query = query.bind(&claim.job.id).bind(claim.job.attempts).bind(outcome.progress.as_ref().map(to_json));
        let query = query
            .bind(outcome.plan.as_ref().map(|plan| to_json(&plan.summary)))
            .bind(outcome.error.as_ref().map(to_json));
        let Some(row) = query.fetch_optional(&mut *self.inner).await? else { return Ok(None) };
        if let Some(plan) = &outcome.plan {
            let query = sql("INSERT INTO job_plans (job_id, plan, ways_back) VALUES ($1, $2, $3)
                 ON CONFLICT (job_id) DO UPDATE SET plan = excluded.plan, ways_back = excluded.ways_back");
            query.bind(&claim.job.id).bind(&plan.json).bind(plan.ways_back.clone()).execute(&mut *self.inner).await?;
        }
        Ok(Some((Job::from_row(&row)?, row.try_get::<i64, _>("cancel_requested")? > 0)))
    }
}
