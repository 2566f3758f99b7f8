//! A planned route, made live.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::live_route::{Drive, DrivingRules, LiveStop, StopRules};
use super::{LiveRoute, RouteStatus, Work};
use crate::check::TOLERANCE;
use crate::model::{Location, Pause, Problem, Route, Stop, StopKind, Task, Time, Vehicle};
use crate::travel::Networks;

/// The seconds that a route needs if it must take goods back to the depot after its last call.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct WayBack {
    to_depot: f64,
    to_destination: f64,
}

impl WayBack {
    /// One for each of `routes`.
    pub fn of_each(routes: &[Route], problem: &Problem, networks: &Networks) -> Vec<Self> {
        let depot = &problem.depot.location;
        let vehicles = problem.vehicle_positions();
        let way_back = |route: &Route| {
            let vehicle = vehicles[route.vehicle.as_str()];
            let drive =
                |from: &Location, to: &Location| networks.leg(vehicle, from, to).map_or(0.0, |leg| leg.duration);
            Self {
                to_depot: last_call(&route.stops).map_or(0.0, |stop| drive(&stop.location, depot)),
                to_destination: route.stops.last().map_or(0.0, |stop| drive(depot, &stop.location)),
            }
        };
        routes.iter().map(way_back).collect()
    }

    pub(super) fn drives(self, stops: &[Stop], depot: Location) -> Vec<Drive> {
        let there = last_call(stops).map(|stop| Drive { from: stop.location, to: depot, seconds: self.to_depot });
        let home = stops.last().map(|stop| Drive { from: depot, to: stop.location, seconds: self.to_destination });
        there.into_iter().chain(home).collect()
    }
}

fn last_call(stops: &[Stop]) -> Option<&Stop> {
    stops.iter().rfind(|stop| stop.kind.is_call())
}

/// Makes routes of one problem live.
pub(super) struct Reservation<'a> {
    depot: &'a str,
    problem: &'a Problem,
    tasks: HashMap<&'a str, &'a Task>,
    vehicles: HashMap<&'a str, &'a Vehicle>,
}

impl<'a> Reservation<'a> {
    /// `problem` was frozen from the work of `depot` as it stands.
    pub fn new(depot: &'a str, problem: &'a Problem) -> Self {
        Self {
            depot,
            problem,
            tasks: problem.tasks.iter().map(|task| (task.id.as_str(), task)).collect(),
            vehicles: problem.vehicles.iter().map(|vehicle| (vehicle.id.as_str(), vehicle)).collect(),
        }
    }

    /// Lets the live route of its availability follow `planned`, or begins one.
    pub fn reserve<'w>(&self, work: &'w mut Work, planned: &Route, way_back: WayBack) -> &'w mut LiveRoute {
        let vehicle = self.vehicles[planned.vehicle.as_str()];
        let span = &vehicle.availability[planned.availability];
        let availability = span.id.clone().unwrap_or_default();
        let booking = work.booking(&vehicle.id, &availability);
        let live =
            booking.as_ref().filter(|booking| booking.is_live).and_then(|booking| work.routes.remove(&booking.route));
        let mut route = live.unwrap_or_else(|| {
            work.released.extend(booking.as_ref().map(|booking| booking.route.clone()));
            LiveRoute { resumes: booking.and_then(|booking| booking.rest), ..self.new_route(vehicle, availability) }
        });

        route.break_rules.clone_from(&span.breaks);
        self.replace_stops_ahead(&mut route, planned);
        route.breaks.clone_from(&planned.breaks);
        route.hours = span.span();
        route.driving = DrivingRules::of(vehicle);
        route.planned_at = self.problem.current.as_ref().and_then(|current| current.now);
        route.depot_rules = StopRules::of_depot(&self.problem.depot);
        route.spare_drives = way_back.drives(&planned.stops, self.problem.depot.location);
        route.timezone.clone_from(&self.problem.timezone);
        route.update_status();
        route.review(vehicle, planned.distance);
        work.routes.entry(route.id.clone()).or_insert(route)
    }

    fn new_route(&self, vehicle: &Vehicle, availability: String) -> LiveRoute {
        LiveRoute {
            id: uuid::Uuid::now_v7().to_string(),
            depot: self.depot.to_owned(),
            vehicle: vehicle.id.clone(),
            availability,
            job: None,
            status: RouteStatus::Planned,
            revision: 1,
            stops: Vec::new(),
            completed: 0,
            warnings: Vec::new(),
            hours: Default::default(),
            breaks: Vec::new(),
            break_rules: Vec::new(),
            driving: Default::default(),
            stop_ids_issued: 0,
            planned_at: None,
            resumes: None,
            canceled_by: None,
            is_revived: false,
            depot_location: self.problem.depot.location,
            depot_rules: StopRules::default(),
            spare_drives: Vec::new(),
            timezone: None,
        }
    }

    /// A stop that the route was to make anyway keeps its id.
    fn replace_stops_ahead(&self, route: &mut LiveRoute, planned: &Route) {
        let pauses: Vec<_> = planned.breaks.iter().filter_map(|taken| taken.among(&route.break_rules)).collect();
        let mut old_stops = route.stops.split_off(route.completed);
        for (position, stop) in planned.stops.iter().enumerate().skip(route.completed) {
            let rules = self.rules_of(stop);
            let drive = position.checked_sub(1).map(|before| drive_between(&planned.stops[before], stop, &pauses));
            let same = old_stops.iter().position(|old| (old.stop.kind, &old.stop.task) == (stop.kind, &stop.task));
            let live = match same.map(|same| old_stops.remove(same)) {
                Some(old) => LiveStop { stop: updated(&old, stop, drive), rules, drive, ..old },
                None => LiveStop { drive, ..route.new_stop(stop.clone(), rules) },
            };
            route.stops.push(live);
        }
    }

    fn rules_of(&self, stop: &Stop) -> StopRules {
        match (&stop.task, stop.goods()) {
            (Some(id), Some(goods)) => StopRules::of_call(self.tasks[id.as_str()], &goods),
            _ if stop.kind == StopKind::Depot => StopRules::of_depot(&self.problem.depot),
            _ => StopRules::default(),
        }
    }
}

fn drive_between(before: &Stop, stop: &Stop, pauses: &[Pause]) -> Drive {
    let [leaves, arrives] = [before.departure, stop.arrival].map(|time| time.map_or(0.0, Time::seconds));
    let resting: f64 = pauses.iter().map(|pause| pause.overlap(leaves, arrives)).sum();
    Drive { from: before.location, to: stop.location, seconds: arrives - leaves - resting }
}

/// `planned`, but with what `old` knew of the same road, and its times where they differ by rounding alone.
fn updated(old: &LiveStop, planned: &Stop, drive: Option<Drive>) -> Stop {
    let steady = |old: Option<Time>, new: Option<Time>| match (old, new) {
        (Some(old), Some(new)) if (old.seconds() - new.seconds()).abs() <= TOLERANCE / 2.0 => Some(old),
        _ => new,
    };
    let ends = |drive: Drive| (drive.from, drive.to);
    let old_road = old.stop.geometry.as_ref().filter(|_| old.drive.map(ends) == drive.map(ends));
    Stop {
        arrival: steady(old.stop.arrival, planned.arrival),
        start: steady(old.stop.start, planned.start),
        departure: steady(old.stop.departure, planned.departure),
        geometry: planned.geometry.as_ref().or(old_road).cloned(),
        ..planned.clone()
    }
}
