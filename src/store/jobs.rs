//! Jobs as callers see them: submitting, reading, canceling, removing.

use serde::{Deserialize, Serialize};
use sqlx::Row;
use sqlx::any::AnyRow;
use utoipa::ToSchema;

use super::queue::UNCLAIMED;
use super::{DispatchStatus, JobDispatch, Lock, Notice, Page, Result, Store, Tx, document, json_name, sql, timestamp};
use crate::dispatch::{Basis, Event};
use crate::model::{Plan, Summary, to_json};

/// What [`Job::from_row`] and a worker read.
pub(super) const JOB_COLUMNS: &str =
    "id, status, depot, tasks, vehicles, created_at, started_at, ended_at, dispatched_at,
    attempt, lost_attempts, cancel_requested, progress, summary, error,
    (SELECT report FROM job_dispatches WHERE job_id = jobs.id) AS dispatch,
    (SELECT later.id FROM jobs AS later
     WHERE later.dispatched_at > coalesce(jobs.dispatched_at, jobs.created_at) AND later.id IN (
        (SELECT own.id FROM jobs AS own WHERE own.depot = jobs.depot AND own.dispatched_at IS NOT NULL
         ORDER BY own.dispatched_at DESC LIMIT 1),
        (SELECT shared_job FROM depot_states WHERE depot_states.depot = jobs.depot))
     ORDER BY later.dispatched_at DESC LIMIT 1) AS replaced_by";

/// Further from its limit than this, the queue is counted without a lock. More submissions cannot be in flight at once.
const QUEUE_MARGIN: i64 = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum JobStatus {
    Queued,
    Running,
    Succeeded,
    Failed,
    Canceled,
}

/// One problem on its way to a plan.
#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub(crate) struct Job {
    pub id: String,
    pub status: JobStatus,
    /// How many tasks the problem has.
    pub tasks: i64,
    /// How many vehicles the problem has.
    pub vehicles: i64,
    /// The depot of a job made by `select`, or the first of its `depots`. Only such a job can be dispatched.
    pub depot: Option<String>,
    #[schema(format = DateTime)]
    pub created_at: String,
    #[schema(format = DateTime)]
    pub started_at: Option<String>,
    #[schema(format = DateTime)]
    pub ended_at: Option<String>,
    #[schema(format = DateTime)]
    pub dispatched_at: Option<String>,
    /// The job that was last dispatched at its depot, if that was after this one was dispatched, or else made.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub replaced_by: Option<String>,
    /// The local day of the plan's first call that is still to be made, if its times are text.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(format = Date)]
    pub day: Option<String>,
    /// How often a worker has taken it up.
    pub attempts: i64,
    pub progress: Option<JobProgress>,
    /// Of the best plan so far.
    pub summary: Option<Summary>,
    pub error: Option<JobError>,
    /// Of a job that has been dispatched, or was to be by `select.dispatch`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dispatch: Option<JobDispatch>,
}

/// What the column `summary` says of a plan.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Headline {
    #[serde(flatten)]
    summary: Summary,
    day: Option<String>,
}

impl Headline {
    pub fn of(plan: &Plan) -> Self {
        let ahead = plan.routes.iter().flat_map(|route| &route.stops[route.locked..]);
        let starts = ahead.filter(|stop| stop.task.is_some()).filter_map(|stop| stop.start?.local());
        Self { summary: plan.summary.clone(), day: starts.min().map(|start| start.date().to_string()) }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
pub(crate) struct JobProgress {
    /// From 0 to 1.
    pub fraction: f64,
    pub seconds: f64,
    pub iterations: u64,
    /// Of the best plan so far.
    pub cost: f64,
    pub tasks_unassigned: usize,
    /// `[seconds, cost]` at some of the improvements. Lists of jobs leave it out.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[schema(value_type = Vec<Vec<f64>>)]
    pub history: Vec<[f64; 2]>,
}

/// Why a job failed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub(crate) struct JobError {
    /// `router_failed`, `worker_lost` or `internal`.
    pub code: String,
    pub message: String,
}

pub(crate) struct NewJob {
    pub problem: String,
    pub basis: Option<Basis>,
    pub tasks: usize,
    pub vehicles: usize,
    pub demand: Demand,
}

/// What a job asks of a node.
#[derive(Clone, Copy)]
pub(crate) struct Demand {
    pub threads: usize,
    /// Whether it is a re-plan that is over in moments, and worthless if it waits.
    pub is_short: bool,
}

impl Job {
    pub fn has_ended(&self) -> bool {
        self.ended_at.is_some()
    }

    pub(super) fn from_row(row: &AnyRow) -> Result<Self> {
        let time = |column| -> Result<_> { Ok(row.try_get::<Option<i64>, _>(column)?.map(timestamp)) };
        let ended_at = time("ended_at")?;
        let mut dispatch: Option<JobDispatch> = document(row, "dispatch")?;
        if let Some(dispatch) = &mut dispatch
            && dispatch.status == DispatchStatus::Pending
            && ended_at.is_some()
        {
            dispatch.status = DispatchStatus::Skipped;
        }
        let headline: Option<Headline> = document(row, "summary")?;
        Ok(Self {
            id: row.try_get("id")?,
            status: serde_json::from_value(row.try_get::<String, _>("status")?.into())
                .map_err(|error| sqlx::Error::Decode(error.into()))?,
            tasks: row.try_get("tasks")?,
            vehicles: row.try_get("vehicles")?,
            depot: row.try_get("depot")?,
            created_at: time("created_at")?.unwrap_or_default(),
            started_at: time("started_at")?,
            ended_at,
            dispatched_at: time("dispatched_at")?,
            replaced_by: row.try_get("replaced_by")?,
            day: headline.as_ref().and_then(|headline| headline.day.clone()),
            attempts: row.try_get("attempt")?,
            progress: document(row, "progress")?,
            summary: headline.map(|headline| headline.summary),
            error: document(row, "error")?,
            dispatch,
        })
    }
}

impl Store {
    pub async fn job(&self, id: &str) -> Result<Option<Job>> {
        let row =
            sql(format!("SELECT {JOB_COLUMNS} FROM jobs WHERE id = $1")).bind(id).fetch_optional(&self.readers).await?;
        row.as_ref().map(Job::from_row).transpose()
    }

    /// Newest first.
    pub async fn jobs(&self, status: Option<JobStatus>, before: Option<&str>, limit: usize) -> Result<Page<Job>> {
        let of_status = status.map(|status| format!("AND status = '{}'", json_name(&status))).unwrap_or_default();
        let query = sql(format!(
            "SELECT {JOB_COLUMNS} FROM jobs WHERE id < $1 {of_status} ORDER BY id DESC LIMIT {}",
            limit + 1
        ));
        // Every id is hexadecimal, and sorts before this.
        let rows = query.bind(before.unwrap_or("z")).fetch_all(&self.readers).await?;
        Page::of(&rows, limit, Job::from_row)
    }

    pub async fn problem(&self, job: &str) -> Result<Option<String>> {
        self.text("SELECT problem FROM job_problems WHERE job_id = $1", job).await
    }

    pub async fn plan(&self, job: &str) -> Result<Option<String>> {
        self.text("SELECT plan FROM job_plans WHERE job_id = $1", job).await
    }

    async fn text(&self, query: &str, job: &str) -> Result<Option<String>> {
        sql(query).bind(job).fetch_optional(&self.readers).await?.map(|row| row.try_get(0)).transpose()
    }

    /// Ends a queued job at once, and asks the worker of a running one to.
    pub async fn cancel(&self, id: &str) -> Result<()> {
        let mut tx = self.begin().await?;
        let query = format!(
            "UPDATE jobs SET cancel_requested = 1,
                status = CASE WHEN status = 'queued' AND summary IS NULL THEN 'canceled' ELSE status END,
                ended_at = CASE WHEN status = 'queued' AND summary IS NULL THEN {} END
             WHERE id = $1 AND ended_at IS NULL RETURNING {JOB_COLUMNS}",
            self.dialect.now()
        );
        // A job that was handed back has a provisional plan, which a worker has to finish.
        match sql(query).bind(id).fetch_optional(&mut tx.inner).await?.as_ref().map(Job::from_row).transpose()? {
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

    /// How many jobs have `status`, and the age of the oldest in seconds.
    pub async fn backlog(&self, status: JobStatus) -> Result<(i64, f64)> {
        let query = format!(
            "SELECT count(*), coalesce({} - min(created_at), 0) FROM jobs WHERE status = $1",
            self.dialect.now()
        );
        let row = sql(query).bind(json_name(&status)).fetch_one(&self.readers).await?;
        Ok((row.try_get(0)?, row.try_get::<i64, _>(1)? as f64 / 1e3))
    }
}

impl Tx {
    /// None if `most_queued` jobs are waiting already.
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
            "INSERT INTO jobs (id, status, depot, tasks, vehicles, created_at, lease_until)
             VALUES ($1, 'queued', $2, $3, $4, {now}, {UNCLAIMED}) RETURNING {JOB_COLUMNS}"
        );
        let depot = new.basis.as_ref().map(|basis| basis.depot_id.clone());
        let row = sql(query)
            .bind(&id)
            .bind(depot)
            .bind(new.tasks as i64)
            .bind(new.vehicles as i64)
            .fetch_one(&mut self.inner)
            .await?;
        let query = sql("INSERT INTO job_problems (job_id, problem, basis) VALUES ($1, $2, $3)");
        query.bind(&id).bind(new.problem).bind(new.basis.as_ref().map(to_json)).execute(&mut self.inner).await?;
        if new.demand.threads > 1 || new.demand.is_short {
            let query = sql("INSERT INTO job_demands (job_id, threads, is_short) VALUES ($1, $2, $3)");
            let query = query.bind(&id).bind(new.demand.threads as i64).bind(i64::from(new.demand.is_short));
            query.execute(&mut self.inner).await?;
        }
        let dispatch = new.basis.filter(|basis| basis.selection.dispatch).map(|_| JobDispatch::pending());
        if let Some(pending) = &dispatch {
            self.report_dispatch(&id, pending).await?;
        }
        self.notices.push(Notice::Queued);
        Ok(Some(Job { dispatch, ..Job::from_row(&row)? }))
    }

    async fn count_queued(&mut self) -> Result<i64> {
        sql("SELECT count(*) FROM jobs WHERE status = 'queued'").fetch_one(&mut self.inner).await?.try_get(0)
    }

    pub(super) async fn announce_end(&mut self, job: &Job) -> Result<()> {
        sql("DELETE FROM job_demands WHERE job_id = $1").bind(&job.id).execute(&mut self.inner).await?;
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
