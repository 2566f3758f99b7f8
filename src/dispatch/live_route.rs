//! A route that has been dispatched.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::model::{
    Clock, GivenRoute, GivenStop, Goods, Location, Plan, Problem, Stop, StopKind, Time, Totals, Window, time_zone,
};
use crate::travel::Network;

/// `planned` until a stop is completed, then `under_way`, then `completed`. It is `withdrawn` if the driver drops
/// out, and `canceled` if a re-plan has no work left for it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum RouteStatus {
    Planned,
    UnderWay,
    Completed,
    Withdrawn,
    Canceled,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct LiveRoute {
    pub id: String,
    pub depot: String,
    pub vehicle: String,
    /// The availability's id.
    pub availability: String,
    /// The job whose plan it follows.
    pub job: String,
    pub status: RouteStatus,
    /// Goes up with every change.
    pub revision: u64,
    /// With the real times and goods of those that are completed, and estimates for the others.
    pub stops: Vec<Stop>,
    /// Side by side with `stops`.
    pub terms: Vec<Terms>,
    /// How many stops are completed, the origin included.
    pub completed: usize,
    pub way_back: WayBack,
    pub depot_terms: Terms,
    pub depot_location: Location,
    pub timezone: Option<String>,
}

/// What the times of a stop follow from.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Terms {
    /// Seconds from the stop before.
    pub drive: f64,
    pub windows: Vec<Window>,
    pub service: f64,
    pub ready: Option<Time>,
    /// For the route's last stop: the end of the availability.
    pub finish_by: Option<Time>,
}

/// The drives that a route needs if it must take goods back to the depot after its last call. They are noted with the
/// plan, since roads and matrices are no longer at hand when a stop fails.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct WayBack {
    pub to_depot: f64,
    pub to_destination: f64,
}

impl WayBack {
    /// One for each route of `plan`.
    pub fn of_each(plan: &Plan, problem: &Problem, network: &Network) -> Vec<Self> {
        let depot = &problem.depot.location;
        let drive = |from: &Location, to: &Location| network.leg(from, to).map_or(0.0, |leg| leg.duration);
        let way_back = |stops: &[Stop]| Self {
            to_depot: stops.iter().rfind(|stop| stop.kind.is_call()).map_or(0.0, |stop| drive(&stop.location, depot)),
            to_destination: stops.last().map_or(0.0, |stop| drive(depot, &stop.location)),
        };
        plan.routes.iter().map(|route| way_back(&route.stops)).collect()
    }
}

impl LiveRoute {
    /// Whether it still has stops to make.
    pub fn is_live(&self) -> bool {
        matches!(self.status, RouteStatus::Planned | RouteStatus::UnderWay)
    }

    /// A completed route has used its availability up; a withdrawn or canceled one lets go of it.
    pub fn booking(&self) -> Option<&str> {
        (self.is_live() || self.status == RouteStatus::Completed).then_some(&self.availability)
    }

    pub fn tasks(&self) -> impl Iterator<Item = &str> {
        self.stops.iter().filter_map(|stop| stop.task.as_deref())
    }

    pub fn done(&self, task: &str) -> impl Iterator<Item = Goods> {
        let calls = self.stops[..self.completed].iter().filter(move |stop| stop.task.as_deref() == Some(task));
        calls.filter_map(|stop| stop.goods().filter(|goods| stop.shortfall.is_none() || !goods.is_empty()))
    }

    pub fn assigned(&self, task: &str) -> impl Iterator<Item = Goods> {
        let ahead = if self.is_live() { &self.stops[self.completed..] } else { &[] };
        ahead.iter().filter(move |stop| stop.task.as_deref() == Some(task)).filter_map(Stop::goods)
    }

    pub fn clock(&self) -> Clock {
        Clock::like(self.stops[0].departure, self.timezone.as_deref().and_then(|name| time_zone(name).ok()))
    }

    /// When the last completed stop was.
    pub fn last_seen(&self) -> Option<Time> {
        self.stops[..self.completed].last().and_then(|stop| stop.departure.or(stop.arrival))
    }

    /// When goods of `task` that could not be delivered will be back at the depot, if they are still on the road.
    pub fn returns(&self, task: &str) -> Option<Time> {
        let mut since_depot = self.stops[..self.completed].iter().rev().take_while(|stop| stop.kind != StopKind::Depot);
        since_depot.find(|stop| {
            stop.kind == StopKind::Delivery && stop.task.as_deref() == Some(task) && stop.shortfall.is_some()
        })?;
        self.stops[self.completed..].iter().find(|stop| stop.kind == StopKind::Depot)?.start
    }

    /// As a route of `current`. Completed stops are locked, and the one being driven to if the vehicle has left.
    pub fn as_current(&self, availability: usize, now: Option<Time>) -> GivenRoute {
        let is_due = now.zip(self.stops[0].departure).is_some_and(|(now, leaves)| now.seconds() > leaves.seconds());
        let locked = if self.completed > 0 || is_due { self.stops.len().min(self.completed.max(1) + 1) } else { 0 };
        let stop = |(position, stop): (usize, &Stop)| match GivenStop::from(stop) {
            given if position < locked => given,
            given => GivenStop { arrival: None, start: None, departure: None, ..given },
        };
        let stops = self.stops.iter().enumerate().map(stop).collect();
        GivenRoute { vehicle: self.vehicle.clone(), availability, stops, locked, totals: Totals::default() }
    }
}
