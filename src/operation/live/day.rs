//! A depot's day: looking at it, and closing it.

use std::time::Duration;

use crate::dispatch::Day;
use crate::dispatch::road::{self, Closing};
use crate::model::{Time, wall_clock};
use crate::operation::{Operation, Result};
use crate::store::{Fleet, Scope, StoredDepot};

/// For how long a route that has ended is still part of a day that nobody closes.
const AFTERGLOW: Duration = Duration::from_hours(12);
/// Seconds. A driver who is merely late, or reports late, still finds the route live.
const GRACE: f64 = 86_400.0;

pub(crate) struct DepotDay {
    pub depot: StoredDepot,
    pub day: Day,
    /// The id of the job last dispatched.
    pub job: Option<String>,
    /// That of the last event before the day was read.
    pub last_event: i64,
}

impl Operation {
    /// A day may be large, so `render` runs where it holds no request up.
    pub async fn day<T: Send + 'static>(&self, id: String, render: fn(DepotDay) -> T) -> Result<T> {
        let last_event = self.store.events(0, 0).await?.last_id;
        let job = self.store.last_dispatched(&id).await?;
        let scope = self.store.scope_of_day(&id, AFTERGLOW).await?;
        let _turn = self.heavy.turn().await;
        let rendered = self.read(scope, move |work, planning| {
            let depot = StoredDepot::in_work(work, &id)?;
            Ok(render(DepotDay { depot, day: Day::of(work, &id, planning), job: job.clone(), last_event }))
        });
        rendered.await
    }

    pub async fn close_day(&self, depot: String, now: Option<Time>) -> Result<Closing> {
        let scope = Scope::depots([&depot], Fleet::Sample);
        Ok(self.change(scope, move |work, planning| road::close_day(work, &depot, now, planning)).await?.1)
    }

    /// Ends what has been over for a day, at each depot whose times are dates.
    pub async fn close_forgotten_days(&self) -> Result<()> {
        let cutoff = wall_clock() - GRACE;
        for depot in self.store.depots_overdue(cutoff).await? {
            let id = depot.clone();
            let closed = self.change(Scope::depots([&depot], Fleet::Sample), move |work, planning| {
                road::close_forgotten_day(work, &id, cutoff, planning)
            });
            let (_, closing) = closed.await?;
            if !(closing.routes.is_empty() && closing.expired.is_empty()) {
                tracing::info!(depot, routes = closing.routes.len(), expired = closing.expired.len(), "closed a day");
            }
        }
        Ok(())
    }
}
