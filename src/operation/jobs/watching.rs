//! Watching, canceling and removing jobs.

use std::time::Duration;

use tokio::time::Instant;

use crate::operation::{Failure, Operation, Result};
use crate::store::{Job, JobStatus, KeyScope, Notice, POLL, Page, Paging, Subscription};

/// How long a cancel waits for the worker to hand in its best plan.
const CANCEL_WAIT: Duration = Duration::from_secs(5);

/// Tells of each change of one job.
pub(crate) struct JobFollower {
    operation: Operation,
    id: String,
    notices: Subscription,
    last: Option<Job>,
}

impl Operation {
    /// The job once it has ended, or as it stands when `patience` runs out or the node shuts down.
    pub async fn job(&self, id: &str, patience: Duration) -> Result<Job> {
        let deadline = Instant::now() + patience;
        let mut notices = self.store.subscribe();
        loop {
            self.require_unrevoked().await?;
            let left = deadline.saturating_duration_since(Instant::now()).min(POLL);
            let is_last_look = left.is_zero() || self.host.shutdown.is_cancelled();
            match self.store.job(id).await {
                Ok(None) => return Err(Failure::not_found("job", id)),
                Ok(Some(job)) if job.has_ended() || is_last_look => return Ok(job),
                Err(error) if is_last_look => return Err(error.into()),
                // The job outlasts an outage, and so does the wait for it.
                _ => notices.wait(left, |notice| matches!(notice, Notice::Ended(job) if job == id)).await,
            }
        }
    }

    /// Newest first, and without the history of their progress.
    pub async fn jobs(&self, status: Option<JobStatus>, paging: Paging) -> Result<Page<Job>> {
        let mut page = self.store.jobs(status, paging).await?;
        page.items.iter_mut().filter_map(|job| job.progress.as_mut()).for_each(|progress| progress.history.clear());
        Ok(page)
    }

    pub async fn follow_job(&self, id: String) -> Result<JobFollower> {
        self.job(&id, Duration::ZERO).await?;
        Ok(JobFollower { operation: self.clone(), id, notices: self.store.subscribe(), last: None })
    }

    pub async fn cancel_job(&self, id: &str) -> Result<Job> {
        self.require_say_over(id).await?;
        self.store.cancel(id).await?;
        self.job(id, CANCEL_WAIT).await
    }

    pub async fn delete_job(&self, id: &str) -> Result<()> {
        self.require_say_over(id).await?;
        if self.store.delete_job(id).await? {
            self.problems.remove(id);
            return Ok(());
        }
        self.job(id, Duration::ZERO).await?;
        Err(Failure::conflict("job_not_ended", "the job has not ended; cancel it first"))
    }

    /// A job of the stored work is the dispatcher's.
    async fn require_say_over(&self, job: &str) -> Result<()> {
        match self.require(KeyScope::Dispatch) {
            Err(_) if self.job(job, Duration::ZERO).await?.depot.is_none() => Ok(()),
            verdict => verdict,
        }
    }
}

impl JobFollower {
    /// The job at once, and then whenever it has changed. None once it has ended or gone, or the node shuts down.
    pub async fn next(&mut self) -> Option<&Job> {
        let concerns_job =
            |notice: &Notice| matches!(notice, Notice::Progressed(job) | Notice::Ended(job) if *job == self.id);
        while !self.last.as_ref().is_some_and(Job::has_ended) && !self.operation.host.shutdown.is_cancelled() {
            self.operation.require_unrevoked().await.ok()?;
            match self.operation.store.job(&self.id).await {
                Ok(None) => break,
                Ok(Some(job)) if Some(&job) != self.last.as_ref() => return Some(self.last.insert(job)),
                _ => self.notices.wait(POLL, concerns_job).await,
            }
        }
        None
    }
}
