//! Live routes, and news from the road.

use serde::Deserialize;
use utoipa::IntoParams;

use crate::dispatch::road::{self, Completion, Withdrawal};
use crate::dispatch::{LiveRoute, Planning, RouteStatus, Work};
use crate::operation::records::json_names;
use crate::operation::transact::Ruling;
use crate::operation::{Expected, Operation, Result};
use crate::store::{Page, Paging, Scope};

/// Seconds. An older tap is taken to be this old, since a phone's clock can jump.
const OLDEST_TAP: u64 = 7 * 86_400;

/// What is said of a stop, and with a completion how many seconds ago that was.
pub(crate) enum Tap {
    Complete { stop: String, completion: Completion, age: u64 },
    Reopen { stop: String },
}

impl Tap {
    pub(super) fn apply(&self, work: &mut Work, route: &str, planning: &Planning) -> Ruling<()> {
        match self {
            Self::Complete { stop, completion, age } => {
                road::complete(work, route, stop, completion, (*age).min(OLDEST_TAP) as f64, planning)
            }
            Self::Reopen { stop } => road::reopen(work, route, stop, planning),
        }
    }
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(crate) struct RouteFilter {
    depot: Option<String>,
    vehicle: Option<String>,
    /// Without this and `ended`: `planned`, `under_way` and `completed`.
    #[param(inline)]
    status: Option<RouteStatus>,
    /// Whether they are completed, withdrawn or canceled.
    ended: Option<bool>,
}

impl Operation {
    pub async fn routes(&self, filter: RouteFilter, paging: Paging) -> Result<Page<LiveRoute>> {
        let RouteFilter { depot, vehicle, status, ended } = filter;
        let is_wanted = |other: &RouteStatus| match (ended, status) {
            (None, None) => other.is_live() || *other == RouteStatus::Completed,
            _ => Some(!other.is_live()) == ended,
        };
        let by_end = json_names(RouteStatus::ALL.into_iter().filter(is_wanted));
        let filters = [
            ("depot", Vec::from_iter(depot)),
            ("vehicle", Vec::from_iter(vehicle)),
            ("status", json_names(status)),
            ("status", by_end),
        ];
        Ok(self.store.list(&filters, paging).await?)
    }

    pub async fn route(&self, id: &str) -> Result<LiveRoute> {
        self.stored(id).await
    }

    /// As the dispatcher, who completes or reopens a stop for its driver.
    pub async fn report_stop(&self, id: &str, tap: Tap, version: Expected) -> Result<LiveRoute> {
        self.change_route(id, Vec::new(), version, move |work, route, planning| tap.apply(work, route, planning)).await
    }

    pub async fn withdraw(&self, id: &str, withdrawal: Withdrawal, version: Expected) -> Result<LiveRoute> {
        let aboard = self.route(id).await?.tasks_aboard();
        self.change_route(id, aboard, version, move |work, route, planning| {
            road::withdraw(work, route, withdrawal, planning)
        })
        .await
    }

    /// `tasks` are any that the change concerns besides those that the route calls at.
    async fn change_route(
        &self,
        id: &str,
        tasks: Vec<String>,
        version: Expected,
        rule: impl Fn(&mut Work, &str, &Planning) -> Ruling<()> + Send + Sync + 'static,
    ) -> Result<LiveRoute> {
        let route = id.to_owned();
        let changed = self.change(Scope::route(id).with_tasks(tasks), move |work, planning| {
            version.require(work.route(&route)?)?;
            rule(work, &route, planning)
        });
        Ok(changed.await?.0.route(id)?.clone())
    }
}
