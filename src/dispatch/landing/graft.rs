//! Joins what a plan meant to do onto what has happened since. The result may break rules; the solver mends that.

use std::collections::HashMap;

use crate::model::{Itinerary, Plan, Problem, Route, Step, Stop, StopKind};

/// One route of `problem` for each of `plan` that still has its availability, and each of `current` that is locked.
/// The plan was made for `earlier`, and `position_now` finds its tasks in `problem`.
pub(super) fn graft(
    plan: &Plan,
    earlier: &Problem,
    problem: &Problem,
    current: &[Itinerary],
    position_now: &dyn Fn(&str) -> Option<usize>,
) -> Vec<Itinerary> {
    let mut planned = HashMap::new();
    for (route, shift) in plan.routes.iter().zip(shifts_of(plan, earlier, problem)) {
        if let Some(shift) = shift {
            planned.insert(shift, steps_of(route, problem, position_now));
        }
    }
    let mut routes = Vec::new();
    for live in current.iter().filter(|live| live.locked > 0) {
        let steps = planned.remove(&(live.vehicle, live.availability)).unwrap_or_default();
        routes.push(Itinerary::new(live.vehicle, live.availability, continued(problem, live, steps)));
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
fn steps_of(route: &Route, problem: &Problem, position_now: &dyn Fn(&str) -> Option<usize>) -> Vec<Step> {
    let step_of = |stop: &Stop| match &stop.task {
        Some(id) => {
            let task = position_now(id).filter(|&task| problem.tasks[task].kind.stop_kinds().contains(&stop.kind))?;
            Some(Step { shortfall: stop.shortfall.clone(), ..Step::call(problem, task, stop.kind, stop.goods()?) })
        }
        None if stop.kind == StopKind::Depot => Some(Step::visit(problem.depot_visited(stop)?)),
        None => None,
    };
    route.stops.iter().filter_map(step_of).collect()
}

/// The locked steps of `live`, and then those `planned` that are not among them.
fn continued(problem: &Problem, live: &Itinerary, mut planned: Vec<Step>) -> Vec<Step> {
    let mut steps = live.steps[..live.locked].to_vec();
    for locked in &steps {
        if let Some(same) = planned.iter().position(|step| step.is_like(locked)) {
            planned.remove(same);
        }
    }
    planned.retain(|step| !step.failed());
    if let Some(depot) = live.heads_for_depot {
        let visit = Step::visit(depot);
        let skipped = planned.iter().position(|step| step.is_like(&visit)).map_or(0, |own| own + 1);
        planned.drain(..skipped);
        steps.push(visit);
    }
    let settled = steps.len();
    steps.extend(planned);

    let mut route = Itinerary { locked: live.locked, ..Itinerary::new(live.vehicle, live.availability, steps) };
    deliver_what_is_aboard(&mut route, live, settled);
    route.locked = route.steps.len();
    for depot in route.obligations().1 {
        let usable = || (0..problem.depots.len()).find(|&depot| problem.may_visit(live.vehicle, depot));
        route.steps.extend(depot.or_else(usable).map(Step::visit));
    }
    route.steps
}

/// Gives `route` just the deliveries that `live` has aboard. They keep the plan's order if it has them all, and else come
/// as they do in `live`, from the position `first` on.
fn deliver_what_is_aboard(route: &mut Itinerary, live: &Itinerary, first: usize) {
    let aboard: Vec<_> = live.deliveries_aboard().collect();
    let stowage = route.stowage();
    let needs_goods_aboard = |position: usize| {
        route.steps[position].kind == StopKind::Delivery
            && stowage.boarding(position).is_none_or(|on| on < route.locked)
    };
    let mut unmatched: Vec<_> = aboard.iter().map(|&position| &live.steps[position]).collect();
    let mut as_planned = Vec::new();
    let mut others = Vec::new();
    for (position, step) in route.steps.iter().enumerate().skip(first) {
        if !needs_goods_aboard(position) {
            as_planned.push(step.clone());
            others.push(step.clone());
        } else if let Some(loaded) = unmatched.iter().position(|loaded| loaded.is_like(step)) {
            as_planned.push(unmatched.remove(loaded).clone());
        }
    }
    route.steps.truncate(first);
    if unmatched.is_empty() {
        return route.steps.extend(as_planned);
    }
    let last_aboard = aboard.last().copied().unwrap_or_default();
    for (position, step) in live.steps.iter().enumerate().take(last_aboard + 1).skip(first) {
        let first_trip = others.iter().take_while(|other| !other.is_depot());
        let is_planned_pickup =
            |other: &Step| other.kind == StopKind::Pickup && !other.is_shipment && other.is_like(step);
        if aboard.contains(&position) {
            route.steps.push(step.clone());
        } else if let Some(pickup) = first_trip.into_iter().position(is_planned_pickup) {
            route.steps.push(others.remove(pickup));
        }
    }
    route.steps.extend(others);
}
