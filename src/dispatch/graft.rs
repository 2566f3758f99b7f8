//! Joins what a plan meant to do onto what has happened since. The result may break rules; the solver mends that.

use std::collections::HashMap;

use crate::model::{Itinerary, Plan, Problem, Route, Step, StopKind};

/// One route of `problem` for each of `plan` that still has its availability, and each of `current` that is locked.
/// The plan was made for `earlier`.
pub(super) fn graft(plan: &Plan, earlier: &Problem, problem: &Problem, current: &[Itinerary]) -> Vec<Itinerary> {
    let tasks = problem.task_positions();
    let mut planned = HashMap::new();
    for (route, shift) in plan.routes.iter().zip(shifts_of(plan, earlier, problem)) {
        if let Some(shift) = shift {
            planned.insert(shift, steps_of(route, problem, &tasks));
        }
    }
    let mut routes = Vec::new();
    for live in current.iter().filter(|live| live.locked > 0) {
        let steps = planned.remove(&(live.vehicle, live.availability)).unwrap_or_default();
        routes.push(Itinerary::new(live.vehicle, live.availability, continued(live, steps)));
    }
    let mut not_begun: Vec<_> = planned.into_iter().collect();
    not_begun.sort_by_key(|&(shift, _)| shift);
    for ((vehicle, availability), mut steps) in not_begun {
        steps.retain(|step| !step.failed());
        routes.push(Itinerary::new(vehicle, availability, steps));
    }
    routes
}

/// For each route of `plan`: the positions that its vehicle and availability have in `problem`, if they are in it.
pub(super) fn shifts_of(plan: &Plan, earlier: &Problem, problem: &Problem) -> Vec<Option<(usize, usize)>> {
    let old_positions = earlier.vehicle_positions();
    let new_positions = problem.vehicle_positions();
    let shift_of = |route: &Route| {
        let span = &earlier.vehicles[old_positions[route.vehicle.as_str()]].availability[route.availability];
        let vehicle = *new_positions.get(route.vehicle.as_str())?;
        let availability = problem.vehicles[vehicle].availability.iter().position(|other| other.id == span.id)?;
        Some((vehicle, availability))
    };
    plan.routes.iter().map(shift_of).collect()
}

/// Its depot visits, and its calls at the tasks that `problem` still has.
fn steps_of(route: &Route, problem: &Problem, tasks: &HashMap<&str, usize>) -> Vec<Step> {
    let mut steps = Vec::new();
    for stop in &route.stops {
        let task = stop.task.as_deref().and_then(|id| tasks.get(id).copied());
        let is_call = task.is_some_and(|task| StopKind::from(problem.tasks[task].kind) == stop.kind);
        if is_call || stop.kind == StopKind::Depot {
            let goods = stop.goods().unwrap_or_default();
            steps.push(Step { task, goods, shortfall: stop.shortfall.clone(), ..Step::bare(stop.kind) });
        }
    }
    steps
}

/// The locked steps of `live`, and then those `planned` that are not among them.
fn continued(live: &Itinerary, mut planned: Vec<Step>) -> Vec<Step> {
    let mut steps = live.steps[..live.locked].to_vec();
    for locked in &steps {
        if let Some(same) = planned.iter().position(|step| (step.kind, step.task) == (locked.kind, locked.task)) {
            planned.remove(same);
        }
    }
    planned.retain(|step| !step.failed());

    let later_trips = planned.split_off(planned.iter().position(Step::is_depot).unwrap_or(planned.len()));
    if !live.heads_for_depot {
        steps.extend(rest_of_trip(live, planned));
    }
    steps.extend(later_trips);

    let last_trip = steps[live.locked..].iter().rev().take_while(|step| !step.is_depot());
    let ends_with_pickups = last_trip.into_iter().any(|step| step.kind == StopKind::Pickup);
    let must_return = live.heads_for_depot || live.bound_for_depot().next().is_some();
    if ends_with_pickups || (must_return && !steps[live.locked..].iter().any(Step::is_depot)) {
        steps.push(Step::bare(StopKind::Depot));
    }
    steps
}

/// The deliveries that are aboard, and the `planned` pickups. They keep the plan's order if it has them all.
fn rest_of_trip(live: &Itinerary, planned: Vec<Step>) -> Vec<Step> {
    let aboard: Vec<_> = live.deliveries_aboard().map(|position| &live.steps[position]).collect();
    let is_planned = |step: &Step| planned.iter().any(|other| other.task == step.task);
    if aboard.iter().all(|step| is_planned(step)) {
        let as_loaded = |step: &Step| match step.kind {
            StopKind::Delivery => aboard.iter().find(|loaded| loaded.task == step.task).map(|&loaded| loaded.clone()),
            _ => Some(step.clone()),
        };
        return planned.iter().filter_map(as_loaded).collect();
    }
    let trip = live.steps[live.locked..].iter().take_while(|step| step.kind.is_call());
    let mut steps: Vec<_> = trip.filter(|step| step.kind == StopKind::Delivery || is_planned(step)).cloned().collect();
    for pickup in planned.iter().filter(|step| step.kind == StopKind::Pickup) {
        if !steps.iter().any(|step| step.task == pickup.task) {
            steps.push(pickup.clone());
        }
    }
    steps
}
