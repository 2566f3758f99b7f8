//! What dispatching a job needs, and what became of it.

use sqlx::Row;

use super::{DispatchStatus, JobDispatch, SavedPlan};
use crate::dispatch::{Basis, Landing};
use crate::model::to_json;
use crate::store::db::{document, sql};
use crate::store::{Result, Store, Tx};

/// What dispatching a job needs besides its problem. The large parts are still JSON.
pub(crate) struct Dispatchable {
    pub job: String,
    /// Seconds since 1970.
    pub submitted_at: f64,
    pub basis: Basis,
    pub plan: String,
    pub surveys: String,
}

impl Store {
    pub async fn basis(&self, job: &str) -> Result<Option<Basis>> {
        let row =
            sql("SELECT basis FROM job_problems WHERE job_id = $1").bind(job).fetch_optional(&self.readers).await?;
        row.map_or(Ok(None), |row| document(&row, "basis"))
    }

    /// Of a job made by `select`, with the `unsaved` plan or else its own. None if it has none.
    pub async fn dispatchable(&self, job: &str, unsaved: Option<&SavedPlan>) -> Result<Option<Dispatchable>> {
        let (plan, surveys) = match unsaved {
            Some(plan) => (plan.json.clone(), plan.surveys.clone()),
            None => {
                let query = sql("SELECT plan, ways_back FROM job_plans WHERE job_id = $1");
                let Some(row) = query.bind(job).fetch_optional(&self.readers).await? else { return Ok(None) };
                (row.try_get("plan")?, row.try_get("ways_back")?)
            }
        };
        let query = sql("SELECT created_at, basis FROM jobs JOIN job_problems ON job_id = id WHERE id = $1");
        let Some(row) = query.bind(job).fetch_optional(&self.readers).await? else { return Ok(None) };
        Ok(Some(Dispatchable {
            job: job.to_owned(),
            submitted_at: row.try_get::<i64, _>("created_at")? as f64 / 1e3,
            basis: document(&row, "basis")?,
            plan,
            surveys: surveys.unwrap_or_default(),
        }))
    }

    /// What dispatching `job` did, if it has been dispatched.
    pub async fn landing(&self, job: &str) -> Result<Option<Landing>> {
        let dispatch = self.job(job).await?.and_then(|job| job.dispatch);
        Ok(dispatch.filter(|dispatch| dispatch.status == DispatchStatus::Dispatched).map(|dispatch| dispatch.landing))
    }
}

impl Tx {
    /// Returns false if the job has been dispatched already, or is gone.
    pub async fn mark_dispatched(&mut self, job: &str, landing: Landing) -> Result<bool> {
        let now = self.store.dialect.now();
        let query = sql(format!("UPDATE jobs SET dispatched_at = {now} WHERE id = $1 AND dispatched_at IS NULL"));
        if query.bind(job).execute(&mut self.inner).await? == 0 {
            return Ok(false);
        }
        self.report_dispatch(job, &JobDispatch { status: DispatchStatus::Dispatched, landing, error: None }).await?;
        Ok(true)
    }

    pub(super) async fn report_dispatch(&mut self, job: &str, report: &JobDispatch) -> Result<()> {
        let query = sql("INSERT INTO job_dispatches (job_id, report) VALUES ($1, $2)
             ON CONFLICT (job_id) DO UPDATE SET report = excluded.report");
        query.bind(job).bind(to_json(report)).execute(&mut self.inner).await.map(drop)
    }
}
