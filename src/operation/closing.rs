//! Closes the days that nobody has closed.

use super::{Operation, Result};
use crate::dispatch::road::close_forgotten_day;
use crate::model::wall_clock;
use crate::store::{Fleet, Scope};

/// Seconds. A driver who is merely late, or reports late, still finds the route live.
const GRACE: f64 = 86_400.0;

impl Operation {
    /// Ends what has been over for a day, at each depot whose times are dates.
    pub async fn close_forgotten_days(&self) -> Result<()> {
        let cutoff = wall_clock() - GRACE;
        for depot in self.store.depots_overdue(cutoff).await? {
            let id = depot.clone();
            let closed = self.change(Scope::depots([&depot], Fleet::Sample), move |work, planning| {
                close_forgotten_day(work, &id, cutoff, planning)
            });
            let (_, closing) = closed.await?;
            if !(closing.routes.is_empty() && closing.expired.is_empty()) {
                tracing::info!(depot, routes = closing.routes.len(), expired = closing.expired.len(), "closed a day");
            }
        }
        Ok(())
    }
}
