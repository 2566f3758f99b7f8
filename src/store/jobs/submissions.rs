//! Jobs as callers see them: submitting, reading, canceling, removing.

use sqlx::Row;

use super::job::{JOB_COLUMNS, Job, JobDispatch, JobStatus};
use super::queue::UNCLAIMED;
use crate::dispatch::{Basis, Event};
use crate::model::to_json;
use crate::store::db::{ALL_ROWS, Page, Paging, json_name, sql};
use crate::store::locks::Lock;
use crate::store::{Database, Notice, Result, Store, Tx};

/// Further from its limit than this, the queue is counted without a lock. More submissions cannot be in flight at once.
const QUEUE_MARGIN: i64 = 1000;

pub(crate) struct NewJob {
    pub problem: String,
    pub basis: Option<Basis>,
    pub tasks: usize,
    pub vehicles: usize,
    pub threads: usize,
    /// Whether it is a re-plan that is over in moments, and worthless if it waits.
    pub is_short: bool,
}

impl Store {
    pub async fn job(&self, id: &str) -> Result<Option<Job>> {
        let row =
            sql(format!("SELECT {JOB_COLUMNS} FROM jobs WHERE id = $1")).bind(id).fetch_optional(&self.readers).await?;
        row.as_ref().map(Job::from_row).transpose()
    }

    /// Newest first.
    pub async fn jobs(&self, status: Option<JobStatus>, Paging { after, limit }: Paging) -> Result<Page<Job>> {
        let of_status = status.map_or(ALL_ROWS.into(), |status| format!("status = '{}'", json_name(&status)));
        let query = sql(format!(
            "SELECT {JOB_COLUMNS} FROM jobs WHERE id < $1 AND {of_status} ORDER BY id DESC LIMIT {}",
            limit + 1
        ));
        // Every id is hexadecimal, and sorts before this.
        let rows = query.bind(after.as_deref().unwrap_or("z")).fetch_all(&self.readers).await?;
        Page::of(&rows, limit, Job::from_row)
    }

    pub async fn problem(&self, job: &str) -> Result<Option<String>> {
        sql("SELECT problem FROM job_problems WHERE job_id = $1").bind(job).fetch_text(&self.readers).await
    }

    pub async fn plan(&self, job: &str) -> Result<Option<String>> {
        sql("SELECT plan FROM job_plans WHERE job_id = $1").bind(job).fetch_text(&self.readers).await
    }

    /// Ends a queued job at once, and asks the worker of a running one to.
    pub async fn cancel(&self, id: &str) -> Result<()> {
        let mut tx = self.begin().await?;
        let query = format!(
            "UPDATE jobs SET cancel_requested = 1, actor = $2,
                status = CASE WHEN status = 'queued' AND summary IS NULL THEN 'canceled' ELSE status END,
                ended_at = CASE WHEN status = 'queued' AND summary IS NULL THEN {} END
             WHERE id = $1 AND ended_at IS NULL RETURNING {JOB_COLUMNS}",
            self.dialect.now()
        );
        // A job that was handed back has a provisional plan, which a worker has to finish.
        let query = sql(query).bind(id).bind(self.actor.as_ref().map(to_json));
        match query.fetch_optional(&mut tx.inner).await?.as_ref().map(Job::from_row).transpose()? {
            Some(job) if job.has_ended() => tx.announce_end(&job).await?,
            Some(job) => tx.notices.push(Notice::CancelRequested(job.id)),
            None => {}
        }
        tx.commit().await
    }

    /// Returns whether there was such a job, and it had ended.
    pub async fn delete_job(&self, id: &str) -> Result<bool> {
        let deleted =
            sql("DELETE FROM jobs WHERE id = $1 AND ended_at IS NOT NULL").bind(id).execute(&self.writers).await?;
        Ok(deleted > 0)
    }
}

impl Database {
    /// How many jobs have `status`, and the age of the oldest in seconds.
    pub async fn backlog(&self, status: JobStatus) -> Result<(i64, f64)> {
        let now = self.dialect.now();
        let query = format!("SELECT count(*), coalesce({now} - min(created_at), 0) FROM jobs WHERE status = $1");
        let row = sql(query).bind(json_name(&status)).fetch_one(&self.readers).await?;
        Ok((row.try_get(0)?, row.try_get::<i64, _>(1)? as f64 / 1e3))
    }
}

impl Tx {
    /// None if `most_queued` jobs of the tenant are waiting already.
    pub async fn submit(&mut self, new: NewJob, most_queued: usize) -> Result<Option<Job>> {
        let mut queued = self.count_queued().await?;
        if queued + QUEUE_MARGIN >= most_queued as i64 {
            self.lock(Lock::Queue).await?;
            queued = self.count_queued().await?;
        }
        if queued >= most_queued as i64 {
            return Ok(None);
        }
        let id = uuid::Uuid::now_v7().to_string();
        let now = self.store.dialect.now();
        let query = format!(
            "INSERT INTO jobs (id, status, depot, tasks, vehicles, created_at, lease_until, actor, automatic)
             VALUES ($1, 'queued', $2, $3, $4, {now}, {UNCLAIMED}, $5, $6) RETURNING {JOB_COLUMNS}"
        );
        let depot = new.basis.as_ref().map(|basis| basis.depot_id.clone());
        let query = sql(query).bind(&id).bind(depot).bind(new.tasks as i64).bind(new.vehicles as i64);
        let automatic = new.basis.as_ref().and_then(|basis| basis.is_automatic.then_some(1i64));
        let row = query.bind(self.store.actor.as_ref().map(to_json)).bind(automatic).fetch_one(&mut self.inner).await?;
        let query = sql("INSERT INTO job_problems (job_id, problem, basis) VALUES ($1, $2, $3)");
        query.bind(&id).bind(new.problem).bind(new.basis.as_ref().map(to_json)).execute(&mut self.inner).await?;
        if new.threads > 1 || new.is_short {
            let query = sql("INSERT INTO job_demands (job_id, threads, is_short) VALUES ($1, $2, $3)");
            let query = query.bind(&id).bind(new.threads as i64).bind(i64::from(new.is_short));
            query.execute(&mut self.inner).await?;
        }
        let depots = new.basis.as_ref().map(|basis| basis.depots().to_vec()).filter(|depots| depots.len() > 1);
        if let Some(depots) = &depots {
            let query = sql("INSERT INTO job_depots (job_id, depots) VALUES ($1, $2)");
            query.bind(&id).bind(to_json(depots)).execute(&mut self.inner).await?;
        }
        let dispatch = new.basis.filter(|basis| basis.selection.dispatch).map(|_| JobDispatch::pending());
        if let Some(pending) = &dispatch {
            self.report_dispatch(&id, pending).await?;
        }
        self.notices.push(Notice::Queued);
        Ok(Some(Job { dispatch, depots: depots.unwrap_or_default(), ..Job::from_row(&row)? }))
    }

    async fn count_queued(&mut self) -> Result<i64> {
        sql("SELECT count(*) FROM jobs WHERE status = 'queued'").fetch_one(&mut self.inner).await?.try_get(0)
    }

    pub(super) async fn announce_end(&mut self, job: &Job) -> Result<()> {
        sql("DELETE FROM job_demands WHERE job_id = $1").bind(&job.id).execute(&mut self.inner).await?;
        self.replan_again_after(job).await?;
        let kind = match job.status {
            JobStatus::Failed => "job.failed",
            JobStatus::Canceled => "job.canceled",
            _ => "job.succeeded",
        };
        self.events.push(Event::new(kind, job));
        self.notices.push(Notice::Ended(job.id.clone()));
        Ok(())
    }
}
