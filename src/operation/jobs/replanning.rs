//! `settings.auto_replan`: a depot is planned and dispatched with nobody asking.

use std::sync::Arc;

use serde_json::json;

use super::admission::{SelectRequest, Submission};
use crate::model::read;
use crate::operation::{Failure, Host, Operation, Result};

impl Host {
    /// Queues a job for each depot that has a cause for one, unless its last has yet to end.
    pub async fn replan_where_due(self: Arc<Self>) -> Result<()> {
        let due = self.database.depots_to_replan().await?;
        self.for_each_tenant(due, Operation::replan_all).await
    }
}

impl Operation {
    async fn replan_all(self, depots: Vec<String>) -> Result<()> {
        for depot in depots {
            match self.replan(&depot).await {
                Ok(()) => {}
                Err(outage @ Failure::Outage(_)) => return Err(outage),
                Err(error) => {
                    tracing::warn!(depot, ?error, "cannot re-plan; trying again later");
                    self.store.postpone_replan(&depot).await?;
                }
            }
        }
        Ok(())
    }

    /// The causes are read before the work, so that the job has seen all that it takes.
    async fn replan(&self, depot: &str) -> Result<()> {
        let causes = self.store.replan_causes(depot).await?;
        let (admitted, mut tx) = match self.automatic_request(depot).await? {
            Some(request) => self.select(request.into()).await.map(|(admitted, tx)| (Some(admitted), tx))?,
            None => (None, self.store.begin().await?),
        };
        if !tx.take_replan_causes(depot, &causes).await? {
            return Ok(());
        }
        if let Some(mut admitted) = admitted {
            admitted.job.basis.iter_mut().for_each(|basis| basis.is_automatic = true);
            self.queue(&mut tx, admitted).await?;
        }
        Ok(tx.commit().await?)
    }

    /// Of the depot, and those that live routes link it with. None if no task there waits for a driver.
    async fn automatic_request(&self, depot: &str) -> Result<Option<Box<SelectRequest>>> {
        let settings = self.store.settings(depot).await?;
        let Some(auto_replan) = settings.and_then(|settings| settings.auto_replan()) else { return Ok(None) };
        let depots = self.store.depots_around(depot).await?;
        if !self.store.has_open_tasks(&depots).await? {
            return Ok(None);
        }
        let mut select = if depots.len() > 1 { json!({"depots": depots}) } else { json!({"depot": depot}) };
        select["dispatch"] = true.into();
        let time_limit = auto_replan.time_limit.min(self.host.quota.limits.search_seconds);
        let body = json!({"select": select, "search": {"time_limit": time_limit}}).to_string();
        match read::document(body.as_bytes(), |node| self.admission().submission(node))? {
            Submission::Select(request) => Ok(Some(request)),
            Submission::Inline(_) => Ok(None),
        }
    }
}
