//! The causes for which depots with `auto_replan` are to be planned again.

use std::collections::BTreeSet;
use std::time::Duration;

use super::{Job, JobStatus};
use crate::model::ANY_DEPOT;
use crate::store::db::{by_tenant, column, for_ids, sql};
use crate::store::upkeep::AT_ONCE;
use crate::store::{Database, IdsByTenant, Result, Store, Tx};

/// Causes that come within this of the first make one job.
const GATHERING: Duration = Duration::from_millis(200);
/// Before another try, if another plan was dispatched first; and if anything else went wrong.
const PAUSE_AFTER_RIVAL: Duration = Duration::from_secs(1);
const PAUSE_AFTER_FAILURE: Duration = Duration::from_secs(30);
/// A change at more depots counts as a cause at all.
const MOST_DEPOTS_NAMED: usize = 32;

const UNENDED_JOBS: &str = "SELECT 1 FROM jobs WHERE ended_at IS NULL AND automatic IS NOT NULL";

impl Database {
    /// Those with a cause that is due, and no automatic job that has yet to end.
    pub async fn depots_to_replan(&self) -> Result<IdsByTenant> {
        let query = sql(format!(
            "SELECT DISTINCT tenant, depot FROM replan_causes AS causes WHERE due_at <= {}
                AND NOT EXISTS ({UNENDED_JOBS} AND jobs.tenant = causes.tenant AND jobs.depot = causes.depot)",
            self.dialect.now()
        ));
        by_tenant(&query.fetch_all(&self.readers).await?, "depot")
    }
}

impl Store {
    /// Their ids.
    pub async fn replan_causes(&self, depot: &str) -> Result<Vec<String>> {
        column(&sql("SELECT id FROM replan_causes WHERE depot = $1").bind(depot).fetch_all(&self.readers).await?, "id")
    }

    pub async fn has_open_tasks(&self, depots: &[String]) -> Result<bool> {
        let depots: Vec<_> = depots.iter().map(String::as_str).chain([ANY_DEPOT]).collect();
        let query = "SELECT DISTINCT depot FROM tasks WHERE status = 'open' AND depot IN";
        Ok(!for_ids(&mut self.readers.acquire().await?, query, &depots).await?.is_empty())
    }

    /// For a depot whose work could not be made into a job.
    pub async fn postpone_replan(&self, depot: &str) -> Result<()> {
        let query = sql(format!("UPDATE replan_causes SET due_at = {} + $2 WHERE depot = $1", self.dialect.now()));
        query.bind(depot).bind(PAUSE_AFTER_FAILURE.as_millis() as i64).execute(&self.writers).await.map(drop)
    }
}

impl Tx {
    /// Of these `depots`, those that plan by themselves are to do so. [`ANY_DEPOT`] stands for all.
    pub async fn call_for_replans(&mut self, depots: &BTreeSet<String>) -> Result<()> {
        self.add_replan_cause(depots, GATHERING).await
    }

    /// Returns false if another node has been quicker. The transaction is then to be dropped.
    pub async fn take_replan_causes(&mut self, depot: &str, ids: &[String]) -> Result<bool> {
        let mut taken = 0;
        for batch in ids.chunks(AT_ONCE) {
            let query =
                sql(format!("DELETE FROM replan_causes WHERE depot = $1 AND id IN ({})", placeholders(2, batch.len())));
            taken += batch.iter().fold(query.bind(depot), |query, id| query.bind(id)).execute(&mut self.inner).await?;
        }
        let rival = sql(format!("{UNENDED_JOBS} AND depot = $1")).bind(depot).fetch_optional(&mut self.inner).await?;
        Ok(taken > 0 && rival.is_none())
    }

    /// The causes of an automatic job that has ended still hold, unless it was dispatched or someone has canceled it.
    pub(super) async fn replan_again_after(&mut self, job: &Job) -> Result<()> {
        if !job.automatic || job.dispatched_at.is_some() || job.status == JobStatus::Canceled {
            return Ok(());
        }
        let error = job.dispatch.as_ref().and_then(|dispatch| dispatch.error.as_ref());
        let has_rival = error.is_some_and(|error| error.code == "plan_outdated");
        let pause = if has_rival { PAUSE_AFTER_RIVAL } else { PAUSE_AFTER_FAILURE };
        self.add_replan_cause(&job.depot.iter().cloned().collect(), pause).await
    }

    async fn add_replan_cause(&mut self, depots: &BTreeSet<String>, delay: Duration) -> Result<()> {
        if depots.is_empty() {
            return Ok(());
        }
        let is_everywhere = depots.contains(ANY_DEPOT) || depots.len() > MOST_DEPOTS_NAMED;
        let named = Vec::from_iter(depots.iter().filter(|_| !is_everywhere));
        let is_named =
            if is_everywhere { String::new() } else { format!("AND id IN ({})", placeholders(3, named.len())) };
        let query = sql(format!(
            "INSERT INTO replan_causes (id, depot, due_at)
             SELECT $1, id, {} + $2 FROM depots WHERE auto_replan IS NOT NULL {is_named}",
            self.store.dialect.now()
        ));
        let query = query.bind(uuid::Uuid::now_v7().to_string()).bind(delay.as_millis() as i64);
        named.into_iter().fold(query, |query, depot| query.bind(depot)).execute(&mut self.inner).await.map(drop)
    }
}

fn placeholders(first: usize, count: usize) -> String {
    (first..first + count).map(|number| format!("${number}")).collect::<Vec<_>>().join(", ")
}
