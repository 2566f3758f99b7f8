//! Routes that end before their last stop: a driver drops out, or the day is closed.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use serde::Serialize;
use utoipa::ToSchema;

use super::ledger::Closure;
use super::{LiveRoute, Planning, Refusal, RouteStatus, TaskStatus, Work};
use crate::model::read::{Node, Read};
use crate::model::{ANY_DEPOT, Cargo, FIRST_DATE, Fault, Location, Styled, Time};
use crate::replay::add_cargo;

/// Where the goods aboard are. One of the two is required if there are any.
#[derive(Clone, Copy, ToSchema)]
pub(crate) struct Withdrawal {
    /// They are back at the depot.
    #[schema(required = false)]
    goods_returned: bool,
    /// The vehicle has broken down here. They wait for the next plan to fetch them.
    goods_at: Option<Location>,
}

impl Read for Withdrawal {
    fn read(node: &Node) -> Option<Self> {
        node.object(|object| {
            let goods_returned = object.optional("goods_returned").unwrap_or(false);
            let goods_at = object.optional("goods_at");
            if goods_returned && object.has("goods_at") {
                object.report("goods_at", "the goods are here or back at the depot; give one or the other");
            }
            Some(Self { goods_returned, goods_at })
        })
    }
}

/// What closing a day did.
#[derive(Debug, Default, Serialize, ToSchema)]
pub(crate) struct Closing {
    /// The time up to which it was closed. Null if none was given, and none is known.
    pub now: Option<Time>,
    /// The ids of the routes that it ended.
    pub routes: Vec<String>,
    /// The ids of the tasks that lost a call.
    pub reopened: Vec<String>,
    /// The ids of the tasks whose last window had closed, reopened ones included.
    pub expired: Vec<String>,
    /// What those routes had not reported handing over. It is taken to be back at the depot.
    pub goods_aboard: Vec<GoodsAboard>,
}

#[derive(Debug, Serialize, ToSchema)]
pub(crate) struct GoodsAboard {
    route: String,
    vehicle: String,
    cargo: Vec<Cargo>,
}

impl Work {
    /// The driver drops out, and takes the availability back. Withdrawing again changes nothing.
    pub fn withdraw(&mut self, id: &str, withdrawal: Withdrawal, planning: &Planning) -> Result<(), Refusal> {
        let route = self.routes.get_mut(id).ok_or_else(|| Refusal::not_found("route", id))?;
        if route.status == RouteStatus::Withdrawn {
            return Ok(());
        }
        route.require_live()?;
        if let Some(place) = &withdrawal.goods_at {
            route.require_reachable(place, planning)?;
        } else if !withdrawal.goods_returned && !route.goods_aboard().is_empty() {
            return Err(Refusal::conflict(
                "goods_aboard",
                r#"the vehicle has goods aboard; send {"goods_at": LOCATION} to have them fetched, or once they are back at the depot {"goods_returned": true}"#,
            ));
        }
        route.status = RouteStatus::Withdrawn;
        if let Some(vehicle) = self.vehicles.get_mut(&route.vehicle) {
            vehicle.availability.retain(|span| span.id.as_ref() != Some(&route.availability));
        }
        match withdrawal.goods_at {
            Some(place) => self.leave_goods(id, place, planning)?,
            None => self.hand_all_in(&self.route(id)?.clone()),
        }
        Ok(())
    }

    /// Closes the day of `depot` up to `now`, or else up to the time that a selection would take.
    pub fn close_day(&mut self, depot: &str, now: Option<Time>, wall_clock: f64) -> Result<Closing, Refusal> {
        self.depot(depot)?;
        let default_now = self.default_now(&[depot], wall_clock);
        let Some(now) = now.or(default_now) else { return Ok(Closing::default()) };
        self.require_time_style(&[depot], now)?;
        let closing = self.end_overdue(depot, 0.0..=now.seconds());
        self.closed_until.insert(depot.to_owned(), now);
        Ok(Closing { now: Some(now), ..closing })
    }

    /// Closes the day up to `cutoff`, in seconds since 1970, if the depot's times are dates.
    pub fn close_forgotten_day(&mut self, depot: &str, cutoff: f64) -> Closing {
        if self.sample_time(&[depot]).is_some_and(Time::is_date) {
            self.end_overdue(depot, FIRST_DATE..=cutoff)
        } else {
            Closing::default()
        }
    }

    /// Ends the routes whose hours, and the open tasks whose windows, end in the `past`.
    fn end_overdue(&mut self, depot: &str, past: RangeInclusive<f64>) -> Closing {
        let is_past = |time: Time| past.contains(&time.seconds());
        let mut closing = Closing::default();
        let mut reopened = BTreeSet::new();
        let is_overdue = |route: &&mut LiveRoute| route.is_live() && route.hours.latest.is_some_and(is_past);
        for route in self.routes.values_mut().filter(|route| route.works_for_any(&[depot])).filter(is_overdue) {
            let undone: Vec<_> = route.ahead().iter().filter_map(|live| live.stop.task.clone()).collect();
            let mut cargo = Vec::new();
            for aboard in route.goods_aboard() {
                add_cargo(&mut cargo, &aboard.cargo.task, &aboard.cargo.goods);
            }
            route.status = match route.completed {
                0 => RouteStatus::Canceled,
                _ if undone.is_empty() => RouteStatus::Completed,
                _ => RouteStatus::Withdrawn,
            };
            reopened.extend(undone);
            closing.routes.push(route.id.clone());
            if !cargo.is_empty() {
                closing.goods_aboard.push(GoodsAboard {
                    route: route.id.clone(),
                    vehicle: route.vehicle.clone(),
                    cargo,
                });
            }
        }
        closing.reopened = reopened.into_iter().collect();

        for GoodsAboard { route, .. } in &closing.goods_aboard {
            self.hand_all_in(&self.routes[route].clone());
        }
        self.recount();
        let takes_unbound = self.is_unbound(ANY_DEPOT);
        for stored in self
            .tasks
            .values_mut()
            .filter(|stored| stored.depot == depot || (takes_unbound && stored.depot == ANY_DEPOT))
        {
            let is_waiting = stored.status() == TaskStatus::Open && stored.assigned.is_none();
            if is_waiting && stored.deadline().is_some_and(is_past) {
                stored.closure = Some(Closure::Expired);
                closing.expired.push(stored.task.id.clone());
            }
        }
        closing
    }
}

impl LiveRoute {
    /// Goods that no plan could get to would be lost.
    fn require_reachable(&self, place: &Location, planning: &Planning) -> Result<(), Refusal> {
        let travel = planning.options_of(&self.depot).travel_from(&self.depot_location);
        match place.styles().clash_with(self.depot_location.styles()) {
            Some(clash) => Err(Fault::new("/goods_at", format!("this {clash}")).into()),
            None if travel.is_some_and(|travel| !travel.reaches(place)) => {
                Err(Fault::new("/goods_at/index", "is outside the matrix of the last plan").into())
            }
            None => Ok(()),
        }
    }
}
