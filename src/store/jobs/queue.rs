//! Which tenants have jobs waiting, and taking one of them.

use std::time::Duration;

use sqlx::Row;
use sqlx::any::AnyRow;

use super::job::{JOB_COLUMNS, Job};
use crate::store::db::{Dialect, TenantNumber, document, sql, tenant};
use crate::store::locks::Lock;
use crate::store::{Actor, Database, Result, Tenant};

/// The `lease_until` of a queued job. Format 1 has 0 there, and its workers take only leases that have run out. So
/// during an upgrade they leave alone the jobs whose new fields they could not read.
pub(super) const UNCLAIMED: i64 = i64::MAX;
const THREADS: &str = "coalesce((SELECT threads FROM job_demands WHERE job_id = jobs.id), 1)";

/// The right to work on a job, until the lease runs out.
#[derive(Clone, Debug)]
pub(crate) struct Claim {
    /// Its `attempts` is this attempt's number.
    pub job: Job,
    pub tenant: TenantNumber,
    pub submitter: Option<Actor>,
    /// Earlier attempts whose worker vanished.
    pub lost_attempts: i64,
    pub cancel_requested: bool,
    pub threads: usize,
}

/// Which jobs a node has room for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Lane {
    AnyJob,
    ShortReplan,
}

/// A tenant with a job that may start.
pub(crate) struct Waiting {
    pub tenant: TenantNumber,
    /// How many of its jobs are running, on any node.
    pub running: u64,
    most_running: Option<u64>,
    /// The id of its next job, and how many threads that has.
    pub job: String,
    pub threads: usize,
}

impl Lane {
    /// The SQL for a job being queued for it, or having a lease that has run out.
    fn has_job(self, dialect: Dialect) -> String {
        let is_short =
            if self == Self::AnyJob { "" } else { "AND id IN (SELECT job_id FROM job_demands WHERE is_short = 1)" };
        format!("ended_at IS NULL AND (lease_until <= {} OR lease_until = {UNCLAIMED}) {is_short}", dialect.now())
    }
}

fn is_running(dialect: Dialect) -> String {
    format!("status = 'running' AND lease_until > {}", dialect.now())
}

impl Database {
    /// Without those who are at their limit of running jobs.
    pub async fn waiting(&self, lane: Lane) -> Result<Vec<Waiting>> {
        // It skips through the index from tenant to tenant, so neither long queues nor idle tenants slow it.
        let query = sql(format!(
            "WITH RECURSIVE busy (number) AS (
                SELECT min(tenant) FROM jobs WHERE ended_at IS NULL
                UNION ALL
                SELECT (SELECT min(tenant) FROM jobs WHERE ended_at IS NULL AND tenant > number) FROM busy WHERE number IS NOT NULL
             )
             SELECT tenant, id, {THREADS} AS threads,
                (SELECT count(*) FROM jobs AS other WHERE other.tenant = jobs.tenant AND {}) AS running,
                (SELECT document FROM tenants WHERE tenants.tenant = jobs.tenant AND removed_at IS NULL) AS owner
             FROM jobs WHERE id IN (SELECT (SELECT id FROM jobs WHERE tenant = number AND {} ORDER BY id LIMIT 1) FROM busy)",
            is_running(self.dialect),
            lane.has_job(self.dialect),
        ));
        query.fetch_all(&self.readers).await?.iter().filter_map(|row| Waiting::from_row(row).transpose()).collect()
    }

    /// Takes the tenant's oldest job in `lane`, if that has at most so many threads and no other node has been quicker.
    pub async fn claim(
        &self,
        waiting: &Waiting,
        lane: Lane,
        most_threads: usize,
        lease: Duration,
    ) -> Result<Option<Claim>> {
        let (now, skip_locked) = (self.dialect.now(), self.dialect.skip_locked());
        let query = sql(format!(
            "UPDATE jobs SET status = 'running', attempt = attempt + 1, lease_until = {now} + $1,
                lost_attempts = lost_attempts + CASE WHEN status = 'running' THEN 1 ELSE 0 END,
                started_at = coalesce(started_at, {now})
             WHERE id = (SELECT id FROM jobs WHERE {} ORDER BY id LIMIT 1 {skip_locked})
                AND {THREADS} <= $2 AND (SELECT count(*) FROM jobs WHERE {}) < $3
             RETURNING {JOB_COLUMNS}, actor, {THREADS} AS threads",
            lane.has_job(self.dialect),
            is_running(self.dialect),
        ));
        let query = query.bind(lease.as_millis() as i64).bind(i64::try_from(most_threads).unwrap_or(i64::MAX));
        let store = self.store(waiting.tenant, None);
        let row = match waiting.most_running {
            None => query.bind(i64::MAX).fetch_optional(&store.writers).await?,
            // Two nodes must not both take the last place.
            Some(most) => {
                let mut tx = store.begin().await?;
                tx.lock(Lock::Claims).await?;
                let row = query.bind(most as i64).fetch_optional(&mut tx.inner).await?;
                tx.commit().await.map(|()| row)?
            }
        };
        row.map(|row| Claim::from_row(&row, waiting.tenant)).transpose()
    }
}

impl Waiting {
    fn from_row(row: &AnyRow) -> Result<Option<Self>> {
        let Some(owner) = document::<Option<Tenant>>(row, "owner")? else { return Ok(None) };
        let waiting = Self {
            tenant: tenant(row)?,
            running: row.try_get::<i64, _>("running")? as u64,
            most_running: owner.limits.running_jobs,
            job: row.try_get("id")?,
            threads: row.try_get::<i64, _>("threads")? as usize,
        };
        Ok(waiting.most_running.is_none_or(|most| waiting.running < most).then_some(waiting))
    }
}

impl Claim {
    fn from_row(row: &AnyRow, tenant: TenantNumber) -> Result<Self> {
        Ok(Self {
            job: Job::from_row(row)?,
            tenant,
            submitter: document(row, "actor")?,
            lost_attempts: row.try_get("lost_attempts")?,
            cancel_requested: row.try_get::<i64, _>("cancel_requested")? > 0,
            threads: row.try_get::<i64, _>("threads")? as usize,
        })
    }
}
