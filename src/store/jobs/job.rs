//! A job, as it is read from its row.

use serde::{Deserialize, Serialize};
use sqlx::any::AnyRow;
use sqlx::{Result, Row};
use utoipa::ToSchema;

use crate::dispatch::Landing;
use crate::model::{Plan, Summary};
use crate::store::db::{document, timestamp};

/// What [`Job::from_row`] and a worker read.
pub(super) const JOB_COLUMNS: &str =
    "id, status, depot, tasks, vehicles, created_at, started_at, ended_at, dispatched_at,
    attempt, lost_attempts, cancel_requested, progress, summary, error, erased, automatic,
    (SELECT report FROM job_dispatches WHERE job_id = jobs.id) AS dispatch,
    (SELECT depots FROM job_depots WHERE job_id = jobs.id) AS depots,
    (SELECT later.id FROM jobs AS later
     WHERE later.dispatched_at > coalesce(jobs.dispatched_at, jobs.created_at) AND later.id IN (
        (SELECT own.id FROM jobs AS own WHERE own.depot = jobs.depot AND own.dispatched_at IS NOT NULL
         ORDER BY own.dispatched_at DESC LIMIT 1),
        (SELECT shared_job FROM depot_states WHERE depot_states.depot = jobs.depot))
     ORDER BY later.dispatched_at DESC LIMIT 1) AS replaced_by";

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
    /// All of them, if there are several.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub depots: Vec<String>,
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
    /// Whether its depot's `auto_replan` has made it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub automatic: bool,
    /// Whether someone has been erased from it, so that no copy of its problem is to be trusted.
    #[serde(skip)]
    pub has_erasure: bool,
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

/// `pending` until a job with `select.dispatch` has its plan, and `skipped` if it fails or is canceled before.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum DispatchStatus {
    Pending,
    Dispatched,
    Refused,
    Skipped,
}

/// How dispatching a job went.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub(crate) struct JobDispatch {
    pub status: DispatchStatus,
    #[serde(flatten)]
    pub landing: Landing,
    /// Why it was refused, with the code that dispatching by call would have answered.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<JobError>,
}

impl JobDispatch {
    pub(super) fn pending() -> Self {
        Self { status: DispatchStatus::Pending, landing: Landing::default(), error: None }
    }

    pub fn refused(error: JobError) -> Self {
        Self { status: DispatchStatus::Refused, landing: Landing::default(), error: Some(error) }
    }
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
            depots: document::<Option<_>>(row, "depots")?.unwrap_or_default(),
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
            automatic: row.try_get::<Option<i64>, _>("automatic")?.is_some(),
            has_erasure: row.try_get::<Option<i64>, _>("erased")?.is_some(),
        })
    }
}
