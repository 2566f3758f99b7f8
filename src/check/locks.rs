//! What `current` binds a plan to: locked stops and goods aboard.

use std::collections::{BTreeMap, HashSet};

use super::Findings;
use super::timeline::Timeline;
use crate::model::{Itinerary, Problem, Step, StopKind, quoted};
use crate::travel::Network;

/// The routes of `current`, with the times of their locked stops filled in and all other times dropped.
pub(crate) fn settled_routes(problem: &Problem, network: &Network) -> Vec<Itinerary> {
    let mut routes = problem.current_routes().unwrap_or_default();
    for route in &mut routes {
        let locked = route.locked;
        route.steps[locked..]
            .iter_mut()
            .for_each(|step| (step.arrival, step.start, step.departure) = (None, None, None));
        // Whether the vehicle waits for `now` after its locked stops depends on what the new plan has it do.
        let mut timings = Timeline::new(problem, network, route).without_now().timings().into_iter();
        for (step, timing) in route.steps[..locked].iter_mut().zip(&mut timings) {
            (step.arrival, step.start, step.departure) =
                (Some(timing.arrival), Some(timing.start), Some(timing.departure));
        }
    }
    routes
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
        let unlocked = Itinerary::new(route.vehicle, route.availability, route.steps.clone());
        let mut bound = Bound { route: unlocked, chosen: vec![true; route.steps.len()] };
        let Some(current) = self.0.get(&(route.vehicle, route.availability)) else { return bound };
        let locked = current.locked;
        let kept = current.steps[..locked].iter().zip(&route.steps).take_while(|(old, new)| is_same(old, new)).count();
        if kept < locked {
            findings.violation("locked", pointer, format!("stop {kept} is locked, and the plan changes it"));
            return bound;
        }
        bound.route.locked = locked;
        bound.route.steps[..locked].clone_from_slice(&current.steps[..locked]);
        bound.chosen[..locked].fill(false);
        bound.route.heads_for_depot = current.heads_for_depot;
        if current.heads_for_depot && !route.steps.get(locked).is_some_and(Step::is_depot) {
            findings.violation("locked", pointer, "the vehicle heads for the depot, and the plan sends it elsewhere");
        }

        let mut aboard: Vec<_> = current.deliveries_aboard().map(|position| &current.steps[position]).collect();
        for (position, step) in route.steps.iter().enumerate().skip(locked) {
            if step.kind == StopKind::Depot {
                bound.chosen[position] = !current.heads_for_depot && current.bound_for_depot().next().is_none();
                break;
            }
            match aboard.iter().position(|loaded| is_same(loaded, step)) {
                Some(found) => {
                    aboard.remove(found);
                    bound.chosen[position] = false;
                }
                None if step.kind == StopKind::Delivery => {
                    findings.violation(
                        "locked",
                        pointer,
                        format!("stop {position} delivers goods that are not aboard"),
                    );
                }
                None => {}
            }
        }
        if !aboard.is_empty() {
            findings.violation("locked", pointer, "goods aboard must be delivered before the next depot visit");
        }
        if route.steps[route.steps.len() - 1].kind == StopKind::Destination {
            bound.chosen[route.steps.len() - 1] = false;
        }
        bound
    }

    pub fn report_missing(&self, problem: &Problem, driven: &HashSet<(usize, usize)>, findings: &mut Findings) {
        for &(vehicle, _) in self.0.keys().filter(|key| !driven.contains(key)) {
            let name = quoted(&problem.vehicles[vehicle].id);
            findings.violation(
                "locked",
                "/routes",
                format!("{name} has locked stops, and the plan has no route for it"),
            );
        }
    }
}

fn is_same(a: &Step, b: &Step) -> bool {
    a.kind == b.kind && a.task == b.task && a.goods.is_about(&b.goods)
}
