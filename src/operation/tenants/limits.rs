//! Keeping a tenant within its limits. That on running jobs is the queue's.

use std::time::Instant;

use crate::operation::{Caller, Failure, Host, Operation, Result};
use crate::store::{self, TenantLimits};

impl Host {
    pub fn count_request(&self, Caller { tenant, .. }: &Caller) -> Result<()> {
        let Some(per_second) = tenant.limits.requests_per_second else { return Ok(()) };
        let taken = self.request_rates.take(tenant.number, per_second, Instant::now());
        taken.map_err(|wait| Failure::TooFast { per_second, wait })
    }
}

impl Operation {
    fn tenant_limits(&self) -> TenantLimits {
        self.caller.as_ref().map(|caller| caller.tenant.limits).unwrap_or_default()
    }

    pub(in crate::operation) fn most_queued_jobs(&self) -> usize {
        self.tenant_limits().queued_jobs.map_or(self.host.quota.queued_jobs, |most| most as usize)
    }

    pub(in crate::operation) fn require_problem_within_limit(&self, tasks: usize) -> Result<()> {
        match self.tenant_limits().tasks {
            Some(most) if tasks as u64 > most => Err(Failure::TooManyTasks(most, format!("the problem has {tasks}"))),
            _ => Ok(()),
        }
    }

    /// `unended` counts the stored tasks that have not ended. Without a limit it is never run.
    pub(in crate::operation) async fn require_room_for_tasks(
        &self,
        added: usize,
        unended: impl Future<Output = store::Result<u64>>,
    ) -> Result<()> {
        let Some(most) = self.tenant_limits().tasks.filter(|_| added > 0) else { return Ok(()) };
        let unended = unended.await?;
        if unended + added as u64 > most {
            return Err(Failure::TooManyTasks(
                most,
                format!("this would add {added} to {unended} that have not ended"),
            ));
        }
        Ok(())
    }
}
