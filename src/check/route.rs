//! Replays one route and holds it against the rules of its vehicle, its stops and the depot.

use super::course::Course;
use super::locks::Bound;
use super::{Findings, breaks, shipments};
use crate::model::{
    Amount, Problem, Route, Step, Stop, StopKind, Stowage, TOLERANCE, Task, Vehicle, Warning, quoted, rounded,
};
use crate::replay::{Station, Timing, broken_limits, duration, fill_loads};
use crate::travel::{Leg, Networks};

pub(super) fn judged(
    problem: &Problem,
    networks: &Networks,
    no_load: &Amount,
    bound: &Bound,
    pointer: &str,
    findings: &mut Findings,
) -> Route {
    let (itinerary, vehicle) = (&bound.route, &problem.vehicles[bound.route.vehicle]);
    let course = Course::new(problem, networks, itinerary, problem.now());
    let schedule = course.schedule();
    let stations = &course.timeline.stations;
    let timings = &schedule.timings;
    let mut stops: Vec<_> = (itinerary.steps.iter().zip(stations).zip(timings))
        .map(|((step, station), timing)| describe(problem, step, station, timing))
        .collect();
    let stowage = itinerary.stowage();
    let left_aboard = fill_loads(&mut stops, &stowage, no_load);

    let distance: f64 = timings.iter().map(|timing| timing.leg.unwrap_or_default().distance).sum();
    let duration = duration(timings);
    let direct = course.direct;
    let detour = (distance - direct.distance).max(0.0);
    let late_cost: f64 =
        stations.iter().zip(timings).map(|(station, timing)| station.rules.late_cost_at(timing.start)).sum();
    let cost = Leg { distance, duration }.priced(&vehicle.cost, direct) + late_cost;
    let route = Route {
        vehicle: vehicle.id.clone(),
        availability: itinerary.availability,
        cost: rounded(cost, 6),
        distance: rounded(distance, 6),
        duration: rounded(duration, 3),
        detour: rounded(detour, 6),
        locked: itinerary.locked,
        stops,
        breaks: schedule.pauses.iter().map(|pause| pause.written(&course.span.breaks, &problem.clock)).collect(),
        metadata: vehicle.metadata.clone(),
    };

    let mut judge = Judge { problem, vehicle, bound, pointer, findings };
    judge.times(&course, timings);
    for (position, objection) in breaks::objections(&course, &schedule, &problem.wording()) {
        judge.broken(position, "breaks", objection);
    }
    judge.goods(&route, &stowage);
    judge.shipments();
    // Without a depot, a shipment that could not be delivered has nowhere to go.
    if let Some(left) = left_aboard.first().filter(|_| !problem.depots.is_empty()) {
        let depot = left.depot.map_or_else(|| "the depot".into(), |depot| problem.depots.name(depot));
        let message = format!("{}: ends with goods for {depot} aboard", quoted(&vehicle.id));
        judge.findings.violation("depot", pointer, message);
    }
    judge.limits(&route);
    route
}

fn describe(problem: &Problem, step: &Step, station: &Station, timing: &Timing) -> Stop {
    let mut stop = Stop::at(step.kind, station.location);
    station.describe(&mut stop, timing, |_, seconds| problem.clock.time(seconds));
    stop.recalled.clone_from(&step.recalled);
    stop.depot = step.depot.filter(|_| step.is_depot()).and_then(|depot| problem.depots.id(depot)).map(str::to_owned);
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
            None => match step.depot.filter(|_| self.problem.depots.are_named()) {
                Some(depot) => format!("stop {position} ({})", self.problem.depots.name(depot)),
                None => format!("stop {position} ({})", step.kind.name()),
            },
        }
    }

    fn times(&mut self, course: &Course, timings: &[Timing]) {
        let wording = self.problem.wording();
        let leaves = timings[0].departure;
        let earliest = course.earliest_departure();
        if leaves < earliest - TOLERANCE && self.bound.route.locked == 0 {
            let message = format!("leaves at {}, before {}", wording.time(leaves), wording.late_time(earliest));
            self.broken(0, "availability", message);
        }
        for (position, timing) in timings.iter().enumerate() {
            if timing.leg.is_none() {
                self.broken(
                    position,
                    "no_road",
                    format!("no road leads to {} from the stop before", self.name(position)),
                );
            }
            if timing.late {
                let start = wording.late_time(timing.start);
                self.broken(position, "window", format!("{} starts at {start}, after its window", self.name(position)));
            }
        }
        let last = timings.len() - 1;
        let ends = timings[last].departure;
        let latest = course.span.span().closes();
        if ends > latest + TOLERANCE {
            let message =
                format!("finishes at {}, and is free until {}", wording.late_time(ends), wording.time(latest));
            self.broken(last, "availability", message);
        }
    }

    fn goods(&mut self, route: &Route, stowage: &Stowage<usize>) {
        for (position, (stop, step)) in route.stops.iter().zip(&self.bound.route.steps).enumerate() {
            if stop.kind == StopKind::Delivery && !step.is_shipment && stowage.boarding(position).is_none() {
                let visit = step
                    .depot
                    .map_or("depot visit".into(), |own| format!("visit to {}", self.problem.depots.name(own)));
                self.broken(position, "depot", format!("{} delivers before any {visit}", self.name(position)));
            }
            let is_barred = |depot| !self.problem.may_visit(self.bound.route.vehicle, depot);
            if step.is_depot() && self.bound.chosen[position] && step.depot.is_some_and(is_barred) {
                self.broken(position, "depots", format!("{} is not among its depots", self.name(position)));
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
    }

    fn shipments(&mut self) {
        let vehicle = quoted(&self.vehicle.id);
        for (position, objection) in shipments::objections(&self.bound.route) {
            let message = format!("{vehicle}: {} {objection}", self.name(position));
            self.findings.violation("shipment", format!("{}/stops/{position}", self.pointer), message);
        }
        for (position, step) in self.bound.route.steps.iter().enumerate() {
            if step.delivers_shipment() && step.shortfall.is_some() {
                let name = self.name(position);
                let message =
                    format!("{vehicle}: what {name} did not deliver is not planned again as a part of that task");
                self.findings.warnings.push(Warning::new("undelivered", message));
            }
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
        let driven = Leg { distance: route.distance, duration: route.duration };
        let last_call = route.stops.iter().rposition(|stop| stop.kind.is_call()).unwrap_or_default();
        for (code, excess) in broken_limits(self.vehicle, route.stops.iter(), driven, &self.problem.wording()) {
            self.broken(if code == "max_tasks" { last_call } else { route.stops.len() - 1 }, code, excess);
        }
    }
}
