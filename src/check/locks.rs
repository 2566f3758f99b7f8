//! What `current` binds a plan to: locked stops and goods aboard.

use std::collections::{BTreeMap, HashSet};

use super::Findings;
use super::course::{Course, Schedule};
use crate::model::{Itinerary, Pause, Problem, Step, StopKind, TOLERANCE, owed_breaks, quoted};
use crate::replay::Pauses;
use crate::travel::Networks;

/// The routes of `current`, with the times of their locked stops and their past breaks filled in, and all other times
/// dropped.
pub(crate) fn settled_routes(problem: &Problem, networks: &Networks) -> Vec<Itinerary> {
    let mut routes = problem.current_routes().unwrap_or_default();
    for route in &mut routes {
        let locked = route.locked;
        for step in &mut route.steps[locked..] {
            step.set_times([None; 3]);
        }
        let stated = std::mem::take(&mut route.breaks);
        if locked == 0 {
            continue;
        }
        route.past_breaks = stated;
        // Whether the vehicle waits for `now` after its locked stops depends on what the new plan has it do.
        let course = Course::new(problem, networks, route, 0.0);
        let schedule = course.schedule();
        let past_breaks = past_breaks(&course, &schedule, problem.now());
        drop(course);
        route.past_breaks = past_breaks;
        for (step, timing) in route.steps[..locked].iter_mut().zip(schedule.timings) {
            step.set_times([timing.arrival, timing.start, timing.departure].map(Some));
        }
    }
    routes
}

/// Those among the locked stops, and the stated ones that began before `now`. A wait there that could hold a break
/// counts as one.
fn past_breaks(course: &Course, schedule: &Schedule, now: f64) -> Vec<Pause> {
    let timings = &schedule.timings[..course.route.locked];
    let free_from = timings[timings.len() - 1].departure;
    let has_begun = |pause: &Pause| {
        pause.start < free_from - TOLERANCE || (pause.start < now && course.route.past_breaks.contains(pause))
    };
    let mut past: Vec<_> = schedule.pauses.iter().copied().filter(has_begun).collect();
    for (number, rest) in owed_breaks(&course.span.breaks, &[], timings[0].departure, 0.0) {
        if past.iter().any(|pause| pause.number == number) {
            continue;
        }
        let start_in = |position: usize| {
            let from = timings[position - 1].departure;
            let until = timings[position].start;
            let resting = Pauses(&past).between(from, until);
            let rested_until =
                past.iter().filter(|pause| pause.start < until).map(|pause| pause.end).fold(from, f64::max);
            let has_time =
                course.timeline.approach(position, from) + resting + rest.duration <= until - from + TOLERANCE;
            rest.start_between(rested_until, until - rest.duration).filter(|_| has_time)
        };
        if let Some(start) = (1..timings.len()).find_map(start_in) {
            past.push(Pause { number, start, end: start + rest.duration });
        }
    }
    past.sort_by(|a, b| a.start.total_cmp(&b.start));
    past
}

/// A route, with what `current` says about its steps.
pub(super) struct Bound {
    /// Its locked steps are those of `current`.
    pub route: Itinerary,
    /// For each step: whether the plan chose it. The others are locked, or follow from the locked ones.
    pub chosen: Vec<bool>,
}

pub(super) struct Locks(BTreeMap<(usize, usize), Itinerary>);

impl Locks {
    pub fn new(current: Vec<Itinerary>) -> Self {
        let locked = current.into_iter().filter(|route| route.locked > 0);
        Self(locked.map(|route| ((route.vehicle, route.availability), route)).collect())
    }

    pub fn bind(&self, route: &Itinerary, pointer: &str, findings: &mut Findings) -> Bound {
        let mut broken = |message: &str| findings.violation("locked", pointer, message);
        let unlocked = Itinerary::new(route.vehicle, route.availability, route.steps.clone());
        let unlocked = Itinerary { breaks: route.breaks.clone(), ..unlocked };
        let mut bound = Bound { route: unlocked, chosen: vec![true; route.steps.len()] };
        let Some(current) = self.0.get(&(route.vehicle, route.availability)) else { return bound };
        let locked = current.locked;
        let kept = current.steps[..locked].iter().zip(&route.steps).take_while(|(old, new)| is_same(old, new)).count();
        if kept < locked {
            broken(&format!("stop {kept} is locked, and the plan changes it"));
            return bound;
        }
        bound.route.locked = locked;
        bound.route.steps[..locked].clone_from_slice(&current.steps[..locked]);
        bound.chosen[..locked].fill(false);
        bound.route.past_breaks.clone_from(&current.past_breaks);
        for past in &current.past_breaks {
            let restated = bound.route.breaks.extract_if(.., |pause| pause.number == past.number).next();
            if restated.is_some_and(|pause| (pause.start - past.start).abs() > TOLERANCE) {
                broken("a break has been taken, and the plan has it at another time");
            }
        }
        bound.route.heads_for_depot = current.heads_for_depot;
        let is_next = |depot| route.steps.get(locked).is_some_and(|next| next.is_like(&Step::visit(depot)));
        if !current.heads_for_depot.is_none_or(is_next) {
            broken("the vehicle heads for the depot, and the plan sends it elsewhere");
        }

        let mut aboard: Vec<_> = current.deliveries_aboard().map(|position| &current.steps[position]).collect();
        let stowage = bound.route.stowage();
        for (position, step) in route.steps.iter().enumerate().skip(locked) {
            if step.kind != StopKind::Delivery || stowage.boarding(position).is_some_and(|on| on >= locked) {
                continue;
            }
            match aboard.iter().position(|loaded| is_same(loaded, step)) {
                Some(found) => drop(aboard.remove(found)),
                None => broken(&format!("stop {position} delivers goods that are not aboard")),
            }
        }
        if !aboard.is_empty() {
            broken("goods aboard must be delivered, and a depot's before the next visit to it");
        }
        for position in bound.route.obligations().0 {
            bound.chosen[position] = false;
        }
        if route.steps[route.steps.len() - 1].kind == StopKind::Destination {
            bound.chosen[route.steps.len() - 1] = false;
        }
        bound
    }

    pub fn report_missing(&self, problem: &Problem, driven: &HashSet<(usize, usize)>, findings: &mut Findings) {
        for &(vehicle, _) in self.0.keys().filter(|key| !driven.contains(key)) {
            let name = quoted(&problem.vehicles[vehicle].id);
            let message = format!("{name} has locked stops, and the plan has no route for it");
            findings.violation("locked", "/routes", message);
        }
    }
}

fn is_same(a: &Step, b: &Step) -> bool {
    a.is_like(b) && a.goods.is_about(&b.goods)
}
