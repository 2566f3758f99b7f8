//! Taking stops out: depot visits that serve nothing, and calls that break a rule.

use super::instance::Instance;
use super::route::{DELIVERY, Gap, PICKUP, Route, Stop};
use super::solution::{Editor, Solution};
use super::units::{ShiftId, TaskId};
use crate::model::Kind;

/// Drops each depot visit that the route is no worse without, which joins the trips around it.
pub(super) fn drop_spare_depot_visits(solution: &mut Solution, shift: ShiftId, trial: &mut Route) {
    let (instance, route) = (solution.instance, solution.route(shift));
    if route.call_count() == 0 && instance.shifts[shift].under_way.is_none() {
        if !route.stops.is_empty() {
            solution.edit(shift, |route| route.clear());
        }
        return;
    }
    if route.depot_visits == 1 && instance.single_trips {
        return;
    }
    for position in (0..route.stops.len()).rev() {
        let route = solution.route(shift);
        if route.stops[position].is_depot() && is_spare(instance, route, position, trial) {
            solution.edit(shift, |route| route.remove(position));
        }
    }
}

fn is_spare(instance: &Instance, route: &Route, position: usize, trial: &mut Route) -> bool {
    let (before, after) = (&route.gaps[position], &route.gaps[position + 1]);
    if before.from == before.to && position > 0 && route.stops[position - 1].is_depot() && instance.plain {
        return true;
    }
    let peak = (before.peak[DELIVERY] + after.aboard[DELIVERY]).max(after.peak[PICKUP] + before.aboard[PICKUP]);
    let joins_goods =
        after.aboard[DELIVERY] > 0 && before.peak[DELIVERY] > 0 || before.aboard[PICKUP] > 0 && after.peak[PICKUP] > 0;
    if joins_goods && peak > instance.shifts[route.shift].capacity[0] {
        return false;
    }
    let (is_first, is_last) = (
        !route.supplied_gaps(Kind::Delivery).contains(&position),
        !route.supplied_gaps(Kind::Pickup).contains(&(position + 1)),
    );
    let has = |gap, kind| route.stops[route.trip_around(gap)].iter().any(|stop| stop.kind == Some(kind));
    if is_first && has(position + 1, Kind::Delivery) || is_last && has(position, Kind::Pickup) {
        return false;
    }
    let direct = instance.legs.get(before.from as usize, after.to as usize);
    if instance.plain {
        let no_later = before.depart + direct.duration <= after.latest.max(after.depart + after.duration);
        return no_later && direct.distance <= before.distance + after.distance;
    }
    trial.copy_from(route, instance, |stops| _ = stops.remove(position));
    if route.is_feasible() {
        trial.is_feasible() && trial.cost <= route.cost
    } else {
        trial.violation.forbidden <= route.violation.forbidden
    }
}

/// Drops the depot visits that come right after another.
pub(super) fn drop_empty_trips(route: &mut Editor) {
    let mut at_depot = false;
    route.remove_where(|_, stop| std::mem::replace(&mut at_depot, stop.is_depot()) && stop.is_depot());
}

/// Drops each call at a task that the route has called at before, unless that is allowed.
pub(super) fn drop_repeats(route: &mut Editor) {
    let instance = route.instance;
    for position in (0..route.stops().len()).rev().filter(|_| !instance.repeat_visits) {
        let (stop, earlier) = (route.stops()[position], &route.stops()[..position]);
        if stop.is_call()
            && stop.share < instance.tasks[stop.task()].lots.whole
            && earlier.iter().any(|other| other.site() == stop.site())
        {
            route.remove(position);
        }
    }
}

/// Takes calls out of a route until it breaks no rule, or none are left.
pub(super) fn trim(solution: &mut Solution, shift: ShiftId, trial: &mut Route) {
    while let Some(position) = culprit(solution.instance, solution.route(shift)) {
        solution.edit(shift, |route| {
            route.remove(position);
            drop_empty_trips(route);
        });
        if solution.route(shift).call_count() == 0 || solution.route(shift).violation.excess == 0 {
            drop_spare_depot_visits(solution, shift, trial);
        }
    }
}

fn culprit(instance: &Instance, route: &Route) -> Option<usize> {
    if route.is_feasible() {
        return None;
    }
    let overloaded = || {
        let (first, _) = (0..instance.dimensions()).find_map(|dimension| route.first_overload(instance, dimension))?;
        route.trip_around(first).min_by_key(|&position| route.stops[position].handled())
    };
    let late = || {
        let is_late = |(stop, gap): (&Stop, &Gap)| gap.depart + gap.duration > instance.windows[stop.site()].closes;
        let first_late = route.stops.iter().zip(&route.gaps).position(is_late)?;
        route.stops[..=first_late].iter().rposition(Stop::is_call)
    };
    (route.first_inadmissible(instance))
        .or_else(|| route.stranded(instance).next())
        .or_else(late)
        .or_else(overloaded)
        .or_else(|| route.stops.iter().rposition(Stop::is_call))
}

/// Takes out every call at `task`.
pub(super) fn withdraw(solution: &mut Solution, task: TaskId) {
    while let Some((shift, position)) = solution.find_call(task) {
        solution.edit(shift, |route| {
            route.remove(position);
            drop_empty_trips(route);
        });
    }
}

/// Tidies every changed route.
pub(super) fn tidy_changes(solution: &mut Solution, trial: &mut Route) {
    for change in 0..solution.changed_routes().len() {
        drop_spare_depot_visits(solution, solution.changed_routes()[change], trial);
    }
}

/// Makes the changed routes feasible, and withdraws each task that is left half served or visited too often.
pub(super) fn mend_changes(solution: &mut Solution, trial: &mut Route) {
    loop {
        for change in 0..solution.changed_routes().len() {
            trim(solution, solution.changed_routes()[change], trial);
        }
        let is_improper = |&id: &TaskId| {
            let (task, fulfilment) = (&solution.instance.tasks[id], solution.fulfilment(id));
            (fulfilment.unserved > 0 && !task.partial || fulfilment.visits > task.visit_limit)
                && solution.find_call(id).is_some()
        };
        let Some(task) = solution.changed_tasks().find(is_improper) else { return tidy_changes(solution, trial) };
        withdraw(solution, task);
    }
}
