//! Replays one route and holds it against the rules of its vehicle, its stops and the depot.

use super::locks::Bound;
use super::timeline::{Timeline, duration};
use super::{Findings, TOLERANCE, Timing, fill_loads};
use crate::model::{Amount, Problem, Route, Step, Stop, StopKind, Task, Vehicle, Warning, quoted, rounded};
use crate::travel::Network;

pub(super) fn replay(
    problem: &Problem,
    network: &Network,
    no_load: &Amount,
    bound: &Bound,
    pointer: &str,
    findings: &mut Findings,
) -> Route {
    let (itinerary, vehicle) = (&bound.route, &problem.vehicles[bound.route.vehicle]);
    let timeline = Timeline::new(problem, network, itinerary);
    let timings = timeline.timings();
    let mut stops: Vec<_> = (itinerary.steps.iter().zip(&timeline.stations).zip(&timings))
        .map(|((step, station), timing)| describe(problem, step, timing, Stop::at(step.kind, station.location)))
        .collect();
    let left_aboard = fill_loads(&mut stops, no_load);

    let distance: f64 = timeline.stations.iter().map(|station| station.leg.unwrap_or_default().distance).sum();
    let duration = duration(&timings);
    let direct = timeline.span.destination.and_then(|to| network.leg(&timeline.span.origin, &to)).unwrap_or_default();
    let (detour, delay) = ((distance - direct.distance).max(0.0), (duration - direct.duration).max(0.0));
    let (paid_distance, paid_time) = if vehicle.cost.detour_only { (detour, delay) } else { (distance, duration) };
    let cost = vehicle.cost.fixed + vehicle.cost.per_distance * paid_distance + vehicle.cost.per_time * paid_time;
    let route = Route {
        vehicle: vehicle.id.clone(),
        availability: itinerary.availability,
        cost: rounded(cost, 6),
        distance: rounded(distance, 6),
        duration: rounded(duration, 3),
        detour: rounded(detour, 6),
        locked: itinerary.locked,
        stops,
        metadata: vehicle.metadata.clone(),
    };

    let mut judge = Judge { problem, vehicle, bound, pointer, findings };
    judge.times(&timeline, &timings);
    judge.goods(&route, left_aboard.is_empty());
    judge.limits(&route);
    route
}

fn describe(problem: &Problem, step: &Step, timing: &Timing, mut stop: Stop) -> Stop {
    let time = |seconds, applies: bool| applies.then(|| problem.clock.time(seconds));
    let (first, last) = (step.kind == StopKind::Origin, step.kind == StopKind::Destination);
    stop.arrival = time(timing.arrival, !first);
    stop.start = time(timing.start, !first && !last);
    stop.departure = time(timing.departure, !last);
    stop.recalled.clone_from(&step.recalled);
    if let Some(task) = step.task.map(|task| &problem.tasks[task]) {
        stop.set_goods(step.goods.clone());
        stop.task = Some(task.id.clone());
        stop.shortfall.clone_from(&step.shortfall);
        stop.metadata.clone_from(&task.metadata);
    }
    stop
}

struct Judge<'a> {
    problem: &'a Problem,
    vehicle: &'a Vehicle,
    bound: &'a Bound,
    pointer: &'a str,
    findings: &'a mut Findings,
}

impl Judge<'_> {
    /// Reports a rule broken at `position`. It is only a warning if the plan has chosen nothing up to there.
    fn broken(&mut self, position: usize, code: &'static str, message: String) {
        let message = format!("{}: {message}", quoted(&self.vehicle.id));
        if self.bound.chosen[..=position].contains(&true) {
            self.findings.violation(code, format!("{}/stops/{position}", self.pointer), message);
        } else {
            let code = if matches!(code, "window" | "availability") { "locked_late" } else { "locked_breaks_rule" };
            self.findings.warnings.push(Warning::new(code, message));
        }
    }

    fn name(&self, position: usize) -> String {
        let step = &self.bound.route.steps[position];
        match step.task {
            Some(task) => format!("stop {position} (task {})", quoted(&self.problem.tasks[task].id)),
            None => format!("stop {position} ({})", step.kind.name()),
        }
    }

    fn times(&mut self, timeline: &Timeline, timings: &[Timing]) {
        let (clock, last) = (&self.problem.clock, timings.len() - 1);
        let (leaves, earliest) = (timings[0].departure, timeline.earliest_departure());
        if leaves < earliest - TOLERANCE && self.bound.route.locked == 0 {
            self.broken(
                0,
                "availability",
                format!("leaves at {}, before {}", clock.time(leaves), clock.time(earliest)),
            );
        }
        for (position, (station, timing)) in timeline.stations.iter().zip(timings).enumerate() {
            if station.leg.is_none() {
                self.broken(
                    position,
                    "no_road",
                    format!("no road leads to {} from the stop before", self.name(position)),
                );
            }
            if timing.late {
                let message =
                    format!("{} starts at {}, after its window", self.name(position), clock.time(timing.start));
                self.broken(position, "window", message);
            }
        }
        let ends = timings[last].departure;
        if let Some(latest) = timeline.span.latest.filter(|latest| ends > latest.seconds() + TOLERANCE) {
            self.broken(last, "availability", format!("finishes at {}, and is free until {latest}", clock.time(ends)));
        }
    }

    fn goods(&mut self, route: &Route, ends_empty: bool) {
        let mut stocked = false;
        for (position, (stop, step)) in route.stops.iter().zip(&self.bound.route.steps).enumerate() {
            stocked |= stop.kind == StopKind::Depot;
            if stop.kind == StopKind::Delivery && !stocked {
                self.broken(position, "depot", format!("{} delivers before any depot visit", self.name(position)));
            }
            if !stop.load.fits_in(&self.vehicle.capacity) {
                let (load, capacity) = (&stop.load, &self.vehicle.capacity);
                self.broken(
                    position,
                    "capacity",
                    format!("carries {load} after {}; it holds {capacity}", self.name(position)),
                );
            }
            if step.shortfall.is_some() && position >= route.locked {
                self.broken(
                    position,
                    "quantity",
                    format!("{} has a shortfall, and is not locked", self.name(position)),
                );
            }
            if !step.recalled.is_empty() && position >= route.locked {
                self.broken(position, "quantity", format!("{} recalls goods, and is not locked", self.name(position)));
            }
            if let Some(task) = step.task.filter(|_| self.bound.chosen[position]) {
                self.suitability(position, &self.problem.tasks[task]);
            }
        }
        if !ends_empty {
            let message = format!("{}: ends with goods for the depot aboard", quoted(&self.vehicle.id));
            self.findings.violation("depot", self.pointer, message);
        }
    }

    fn suitability(&mut self, position: usize, task: &Task) {
        for skill in task.requires.iter().filter(|skill| !self.vehicle.skills.contains(skill)) {
            self.broken(position, "skills", format!("{} requires {}", self.name(position), quoted(skill)));
        }
        if !task.allows_vehicle(&self.vehicle.id) {
            self.broken(position, "vehicles", format!("{} is for other vehicles only", self.name(position)));
        }
    }

    fn limits(&mut self, route: &Route) {
        let depot_visits = route.stops.iter().filter(|stop| stop.kind == StopKind::Depot).count();
        for (code, value, limit) in broken_limits(self.vehicle, route.distance, route.duration, depot_visits) {
            self.broken(route.stops.len() - 1, code, format!("needs {value}; its {code} is {limit}"));
        }
    }
}

/// Each limit of `vehicle` that a route with these totals breaks: its name, the route's value, and the limit.
pub(crate) fn broken_limits(
    vehicle: &Vehicle,
    distance: f64,
    duration: f64,
    depot_visits: usize,
) -> impl Iterator<Item = (&'static str, f64, f64)> + use<> {
    let limits = [
        ("max_distance", distance, vehicle.max_distance),
        ("max_duration", duration, vehicle.max_duration),
        ("max_depot_visits", depot_visits as f64, vehicle.max_depot_visits.map(|visits| visits as f64)),
    ];
    let set = limits.into_iter().filter_map(|(code, value, limit)| Some((code, value, limit?)));
    set.filter(|&(_, value, limit)| value > limit * (1.0 + 1e-9) + TOLERANCE)
}
