//! Starting from given routes: those of `current`, or those of an earlier search.

use crate::model::{Itinerary, Keep, Problem, StopKind};
use crate::solver::instance::{Instance, Purpose, Stop};
use crate::solver::solution::{Editor, Solution};
use crate::solver::tidy::{drop_lone_ends, drop_repeats, mend_changes};
use crate::solver::units::{DepotId, ShiftId};
use crate::travel::Networks;

/// An instance that has a feasible solution: whatever `current` has made impossible to mend is fixed as it is.
pub(in crate::solver) fn prepare(
    problem: &Problem,
    networks: &Networks,
    current: &[Itinerary],
    purpose: Purpose,
) -> Instance {
    let mut instance = Instance::new(problem, networks, current, purpose);
    if current.is_empty() {
        return instance;
    }
    while let Some(hopeless) = adopt(&instance, current).err() {
        if hopeless.iter().any(|&shift| instance.shifts[shift].keeps_calls) {
            // A route that cannot make its calls by the rules takes no more.
            let mut current = current.to_vec();
            for route in current.iter_mut().filter(|route| hopeless.contains(&instance.shift_of(route))) {
                route.keep = route.keep.and(Some(Keep::All));
            }
            return prepare(problem, networks, &current, purpose);
        }
        for shift in hopeless {
            instance.keep_as_given(problem, shift);
        }
    }
    instance
}

/// `routes`, less whatever breaks a rule. If they do not keep the commitments of `current`, it is that instead.
pub(in crate::solver) fn from_routes<'a>(
    instance: &'a Instance,
    routes: &[Itinerary],
    current: &[Itinerary],
) -> Solution<'a> {
    adopt(instance, routes)
        .or_else(|_| adopt(instance, current))
        .expect("the instance was prepared for the current routes")
}

/// Fails with the shifts for which even the obligatory stops break a rule.
fn adopt<'a>(instance: &'a Instance, routes: &[Itinerary]) -> Result<Solution<'a>, Vec<ShiftId>> {
    let mut solution = Solution::empty(instance);
    for route in routes {
        let shift = instance.shift_of(route);
        if !instance.shifts[shift].is_closed() {
            solution.edit(shift, |stops| copy_stops(stops, shift, route));
        }
    }
    // Mending one route can take calls from another. A route that is down to its obligations changes no more.
    loop {
        mend_changes(&mut solution);
        let neglected: Vec<_> = (0..instance.shifts.len()).filter(|&shift| is_neglected(&solution, shift)).collect();
        for &shift in &neglected {
            solution.edit(shift, |route| {
                route.clear();
                route.extend(&instance.commitments[shift].obligatory);
            });
        }
        let hopeless: Vec<_> =
            neglected.iter().copied().filter(|&shift| !solution.route(shift).is_feasible()).collect();
        if !hopeless.is_empty() {
            return Err(hopeless);
        } else if neglected.is_empty() {
            solution.commit();
            return Ok(solution);
        }
    }
}

fn is_neglected(solution: &Solution, shift: ShiftId) -> bool {
    let is_missing = |stop: &Stop| stop.is_call() && solution.fulfilment(stop.task()).unserved > 0;
    let is_broken =
        !solution.route(shift).is_feasible() || solution.instance.commitments[shift].obligatory.iter().any(is_missing);
    is_broken && !solution.instance.shifts[shift].is_closed()
}

fn copy_stops(stops: &mut Editor, shift: ShiftId, route: &Itinerary) {
    let instance = stops.instance;
    let commitment = &instance.commitments[shift];
    let kept = commitment.kept.iter().zip(&route.steps).take_while(|(kept, step)| kept.is_like(step)).count();
    let stowage = route.stowage();
    for (position, step) in route.steps.iter().enumerate().skip(kept) {
        let has_boarded = step.kind == StopKind::Delivery && stowage.boarding(position).is_none_or(|on| on < kept);
        let is_duty = |call: &&Stop| {
            let task = instance.tasks.get(call.site()).filter(|task| Some(task.source) == step.task);
            let task = task.filter(|task| task.is_aboard == has_boarded && StopKind::from(task.kind) == step.kind);
            task.is_some_and(|task| task.lots.goods.is_about(&step.goods) && stops.unserved(call.task()) > 0)
        };
        let unserved_share = || {
            let id = instance.task_of(step.task?)? + usize::from(step.delivers_shipment());
            let share = instance.tasks[id].lots.share_of(&step.goods, stops.unserved(id));
            (share > 0).then(|| Stop::call(instance, id, share))
        };
        let depot = || step.depot.filter(|_| step.is_depot()).map(|depot| Stop::depot(instance, depot as DepotId));
        let stop = commitment.obligatory.iter().find(is_duty).copied().or_else(unserved_share).or_else(depot);
        stops.extend(stop.as_slice());
    }
    drop_repeats(stops);
    drop_lone_ends(stops);
}
