//! The stored records that one change concerns, as of one moment.

use std::collections::{BTreeMap, HashMap};

use serde::{Deserialize, Serialize};

use super::{LiveRoute, Refusal, StoredTask};
use crate::model::{ANY_DEPOT, Availability, Depot, Location, Stop, Time, Vehicle};

/// Holds every task of a route that may change, and every live route that calls at one of its tasks.
#[derive(Clone, Default)]
pub(crate) struct Work {
    pub depots: BTreeMap<String, Depot>,
    /// By depot: the `now` with which its day was last closed.
    pub closed_until: BTreeMap<String, Time>,
    pub tasks: BTreeMap<String, StoredTask>,
    pub vehicles: BTreeMap<String, Vehicle>,
    pub routes: BTreeMap<String, LiveRoute>,
    /// By vehicle and availability id, at whichever depot.
    pub bookings: HashMap<(String, String), Booking>,
    /// The ended routes that are to let go of their availability.
    pub released: Vec<String>,
}

/// A route's hold on an availability. A completed route keeps it, to say what is left of it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Booking {
    pub route: String,
    pub is_live: bool,
    pub rest: Option<Rest>,
}

/// Where and when a driver is free again.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Rest {
    pub origin: Location,
    pub earliest: Time,
}

impl Rest {
    /// Cuts an availability of `vehicle` down to its `rest`, or removes it if nothing is left.
    pub fn leave_only(rest: Option<Self>, vehicle: &mut Vehicle, availability: &str) {
        let Some(position) = vehicle.availability.iter().position(|span| span.id.as_deref() == Some(availability))
        else {
            return;
        };
        let left = rest.map(|rest| rest.of(&vehicle.availability[position]));
        match left.filter(|left| left.span().opens() < left.span().closes()) {
            Some(left) => vehicle.availability[position] = left,
            None => drop(vehicle.availability.remove(position)),
        }
    }

    pub(super) fn of(&self, span: &Availability) -> Availability {
        let earliest = Time::last_of(span.earliest.into_iter().chain([self.earliest]));
        Availability { origin: self.origin, earliest, ..span.clone() }
    }
}

impl Work {
    pub fn task(&self, id: &str) -> Result<&StoredTask, Refusal> {
        self.tasks.get(id).ok_or_else(|| Refusal::not_found("task", id))
    }

    pub fn task_mut(&mut self, id: &str) -> Result<&mut StoredTask, Refusal> {
        self.tasks.get_mut(id).ok_or_else(|| Refusal::not_found("task", id))
    }

    pub fn route(&self, id: &str) -> Result<&LiveRoute, Refusal> {
        self.routes.get(id).ok_or_else(|| Refusal::not_found("route", id))
    }

    pub(super) fn route_mut(&mut self, id: &str) -> Result<&mut LiveRoute, Refusal> {
        self.routes.get_mut(id).ok_or_else(|| Refusal::not_found("route", id))
    }

    pub fn vehicle(&self, id: &str) -> Result<&Vehicle, Refusal> {
        self.vehicles.get(id).ok_or_else(|| Refusal::not_found("vehicle", id))
    }

    pub fn depot(&self, id: &str) -> Result<&Depot, Refusal> {
        self.depots.get(id).ok_or_else(|| Refusal::not_found("depot", id))
    }

    pub(super) fn live_routes(&self) -> impl Iterator<Item = &LiveRoute> + Clone {
        self.routes.values().filter(|route| route.is_live())
    }

    /// Those that work for one of `depots`, and perhaps for others too.
    pub(super) fn live_routes_at<'a>(
        &'a self,
        depots: &'a [impl AsRef<str>],
    ) -> impl Iterator<Item = &'a LiveRoute> + Clone {
        self.live_routes().filter(move |route| route.works_for_any(depots))
    }

    /// Whether the goods of a task may come from or go to any depot.
    pub(super) fn is_unbound(&self, depot_of_task: &str) -> bool {
        depot_of_task == ANY_DEPOT && !self.depots.contains_key(ANY_DEPOT)
    }

    pub(super) fn may_go_through(&self, stored: &StoredTask, depot: &str) -> bool {
        stored.depot == depot || self.is_unbound(&stored.depot)
    }

    /// The tasks that a plan for `depots` may serve.
    pub(super) fn tasks_at<'a>(&'a self, depots: &'a [impl AsRef<str>]) -> impl Iterator<Item = &'a StoredTask> {
        self.tasks.values().filter(|stored| depots.iter().any(|depot| self.may_go_through(stored, depot.as_ref())))
    }

    /// The hold on an availability, with any change that its route has had since it was read.
    pub(super) fn booking(&self, vehicle: &str, availability: &str) -> Option<Booking> {
        let stored = self.bookings.get(&(vehicle.to_owned(), availability.to_owned()))?;
        match self.routes.get(&stored.route) {
            Some(route) => route.booking(),
            None => Some(stored.clone()),
        }
    }

    /// Gives the stops ahead on a route the geometry of the same ones in `drawn`.
    pub fn draw(&mut self, id: &str, drawn: Vec<Stop>) {
        let Some(route) = self.routes.get_mut(id) else { return };
        for (live, drawn) in route.stops.iter_mut().zip(drawn).skip(route.completed) {
            live.stop.geometry = drawn.geometry.or(live.stop.geometry.take());
        }
    }

    /// To be called once, when the records have been read.
    pub fn open_ledgers(&mut self) {
        let callers = callers(&self.routes);
        for stored in self.tasks.values_mut() {
            stored.set_aside_done_elsewhere(callers.get(stored.task.id.as_str()).map_or(&[], Vec::as_slice));
        }
    }

    /// Works out every task's ledger again.
    pub(super) fn recount(&mut self) {
        let callers = callers(&self.routes);
        for stored in self.tasks.values_mut() {
            stored.routes.retain(|id| !self.routes.contains_key(id));
            stored.recount(callers.get(stored.task.id.as_str()).map_or(&[], Vec::as_slice));
        }
    }

    /// To be called after a change: lets the ledgers and the routes' revisions follow.
    pub fn settle(&mut self, before: &Self) {
        self.recount();
        for route in self.routes.values_mut() {
            route.revision = match before.routes.get(&route.id) {
                Some(old) => old.revision + u64::from(!route.looks_like(old)),
                None => 1,
            };
        }
    }
}

/// By task: each route that has called there, or will.
fn callers(routes: &BTreeMap<String, LiveRoute>) -> HashMap<&str, Vec<&LiveRoute>> {
    let mut callers = HashMap::<_, Vec<_>>::new();
    for route in routes.values() {
        for task in route.tasks() {
            callers.entry(task).or_default().push(route);
        }
    }
    callers
}
