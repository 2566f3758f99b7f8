//! A depot's day: looking at it, and closing it.

use std::sync::Arc;
use std::time::Duration;

use crate::dispatch::reports::{Tap, TapStatus};
use crate::dispatch::road::{self, Closing};
use crate::dispatch::{Day, Engagement, LiveRoute, Planning, Work};
use crate::model::{ANY_DEPOT, Time, wall_clock};
use crate::operation::heavy::off_runtime;
use crate::operation::records::json_names;
use crate::operation::{Expected, Host, KnownTask, Operation, Result};
use crate::store::{Filter, Fleet, Paging, Scope, StoredDepot};

/// Of each kind of matter that waits for the dispatcher. Their own lists have all.
const MOST_MATTERS: usize = 1000;
/// For how long a route that has ended is still part of a day that nobody closes.
const AFTERGLOW: Duration = Duration::from_hours(12);
/// Seconds. A driver who is merely late, or reports late, still finds the route live.
const GRACE: f64 = 86_400.0;

pub(crate) struct DepotDay {
    pub depot: StoredDepot,
    /// Without its tasks.
    pub day: Day,
    pub tasks: Vec<KnownTask>,
    /// The id of the job last dispatched.
    pub job: Option<String>,
    /// That of the last event before the day was read.
    pub last_event: i64,
    pub held: Vec<Tap>,
    pub to_tell: Vec<KnownTask>,
    /// The routes that have `unconfirmed` goods.
    pub unconfirmed: Vec<LiveRoute>,
    pub elsewhere: Vec<Engagement>,
}

impl Operation {
    /// A day may be large, so `render` runs where it holds no request up.
    pub async fn day<T: Send + 'static>(&self, id: String, render: fn(DepotDay) -> T) -> Result<T> {
        let last_event = self.store.last_event().await?;
        let job = self.store.last_dispatched(&id).await?;
        let held = [Filter::Among("depot", vec![id.clone()]), Filter::Among("status", json_names([TapStatus::Held]))];
        let held = self.store.list(&held, Paging::first(MOST_MATTERS)).await?.items;
        let to_tell = [Filter::Among("depot", vec![id.clone(), ANY_DEPOT.into()]), Filter::Flag("to_tell", Some(true))];
        let to_tell = self.all_known(self.store.list(&to_tell, Paging::first(MOST_MATTERS)).await?.items).await?;
        let unconfirmed = self.unconfirmed_routes(std::slice::from_ref(&id)).await?;
        let elsewhere = self.store.engagements_elsewhere(&id).await?;

        let scope = self.store.scope_of_day(&id, AFTERGLOW).await?;
        let _turn = self.heavy.turn().await;
        let read = self
            .read(scope, move |work, planning| Ok((StoredDepot::in_work(work, &id)?, Day::of(work, &id, planning))));
        let (depot, mut day) = read.await?;
        let rendered = off_runtime(move || {
            let known = |stored| KnownTask::at(depot.depot.location, &day.outlook, stored);
            let tasks = day.tasks.drain(..).map(known).collect();
            render(DepotDay { depot, day, tasks, job, last_event, held, to_tell, unconfirmed, elsewhere })
        });
        Ok(rendered.await)
    }

    pub(in crate::operation) async fn unconfirmed_routes(&self, depots: &[String]) -> Result<Vec<LiveRoute>> {
        let filters = [Filter::Among("depot", depots.to_vec()), Filter::Flag("unconfirmed", Some(true))];
        Ok(self.store.list(&filters, Paging::first(MOST_MATTERS)).await?.items)
    }

    /// `version` is that of a dry run.
    pub async fn close_day(
        &self,
        depot: String,
        now: Option<Time>,
        dry_run: bool,
        version: Expected,
    ) -> Result<Closing> {
        let scope = Scope::depots([&depot], Fleet::Sample);
        let close = move |work: &mut Work, planning: &Planning| {
            let closing = road::close_day(work, &depot, now, planning)?;
            version.require(&closing).map(|()| closing)
        };
        if dry_run {
            return self.read(scope, move |work, planning| close(&mut work.clone(), planning)).await;
        }
        Ok(self.change(scope, close).await?.1)
    }

    async fn close_forgotten_days(self, depots: Vec<String>, cutoff: f64) -> Result<()> {
        for depot in depots {
            let id = depot.clone();
            let closed = self.change(Scope::depots([&depot], Fleet::Sample), move |work, planning| {
                road::close_forgotten_day(work, &id, cutoff, planning)
            });
            match closed.await {
                Ok((_, Closing { routes, expired, .. })) if routes.is_empty() && expired.is_empty() => {}
                Ok((_, Closing { routes, expired, .. })) => {
                    tracing::info!(depot, routes = routes.len(), expired = expired.len(), "closed a day");
                }
                Err(error) => tracing::warn!(depot, ?error, "cannot close a day"),
            }
        }
        Ok(())
    }
}

impl Host {
    /// Ends what has been over for a day, at each depot whose times are dates.
    pub async fn close_forgotten_days(self: &Arc<Self>) -> Result<()> {
        let cutoff = wall_clock() - GRACE;
        let overdue = self.database.depots_overdue(cutoff).await?;
        self.for_each_tenant(overdue, |operation, depots| operation.close_forgotten_days(depots, cutoff)).await
    }
}
