//! Changes the size or the mix of a fleet. No single task pays for a truck, and none saves one.

use rand::RngExt;

use crate::solver::instance::{Instance, Shift};
use crate::solver::operators::rebuild::{ALSO_REMOVED, recreate, recreate_with_vehicles_kept, ruin_near};
use crate::solver::operators::{LONGEST_MOVED, MoveContext};
use crate::solver::route::Route;
use crate::solver::solution::Solution;
use crate::solver::units::{Cost, ShiftId};

/// Routes are emptied until their loads come to a random part of the idle vehicle's capacity, from this range.
const FILL: std::ops::Range<f64> = 0.4..1.1;
/// The chance of swapping with a route that passes one of so many nearest tasks, and not with any.
const NEAR_PARTNER: f64 = 0.6;
const NEAR_TASKS: usize = 15;
/// Greedy insertion has no hope of placing more calls of an emptied route as well as they were.
const MOST_CALLS: usize = 15;

/// Empties the shorter of two random routes. Strings alone seldom take a route's last call, which is what saves its
/// activation cost.
pub(crate) fn empty_route(solution: &mut Solution, context: &mut MoveContext, ceiling: Cost) -> Option<()> {
    let used = &solution.committed().used;
    let one = solution.route(context.choose(used)?);
    let other = solution.route(context.choose(used)?);
    let route = std::cmp::min_by_key(one, other, |route| route.call_count());
    if route.call_count() > MOST_CALLS {
        return None;
    }
    let seed = route.stops[context.call_in(route)?].task();
    solution.edit(route.shift, |route| route.clear());
    ruin_near(solution, context, seed, ALSO_REMOVED);
    recreate(solution, context, seed, ceiling)
}

/// Puts an idle vehicle in the place of as many routes near one task as it could carry.
pub(crate) fn merge(solution: &mut Solution, context: &mut MoveContext, ceiling: Cost) -> Option<()> {
    let instance = solution.instance;
    let seed = context.choose(&solution.committed().scope)?;
    let idle = context.any_idle(solution)?;
    let mut room = context.rng.random_range(FILL);
    let mut calls = 0;
    for task in instance.neighbours(seed) {
        let Some(&shift) = solution.committed().routes_of[task].first() else { continue };
        let route = solution.route(shift as ShiftId);
        if solution.has_changed(route.shift) || instance.shifts[route.shift].is_committed() {
            continue;
        }
        calls += route.call_count();
        if room <= 0.0 || calls > LONGEST_MOVED {
            break;
        }
        room -= fullness(instance, route, &instance.shifts[idle]);
        solution.edit(route.shift, |route| route.clear());
    }
    ruin_near(solution, context, seed, ALSO_REMOVED);
    context.force(solution, seed, idle)?;
    recreate_with_vehicles_kept(solution, context, seed, ceiling)
}

/// Two unlike vehicles swap their routes, and the tasks around each choose again.
pub(crate) fn swap(solution: &mut Solution, context: &mut MoveContext, ceiling: Cost) -> Option<()> {
    let instance = solution.instance;
    let (first, position) = context.any_call(solution)?;
    let seed = solution.route(first).stops[position].task();
    let is_unlike = |&shift: &ShiftId| instance.shifts[shift].class != instance.shifts[first].class;
    let second = if context.rng.random_bool(NEAR_PARTNER) {
        let mut near = instance.neighbours(seed).skip(context.rng.random_range(1..NEAR_TASKS));
        near.find_map(|task| context.call_at(solution, task).map(|(shift, _)| shift).filter(is_unlike))?
    } else {
        context.other_route(solution, first).filter(is_unlike)?
    };
    let is_movable =
        |shift: ShiftId| !instance.shifts[shift].is_committed() && solution.route(shift).stops.len() <= LONGEST_MOVED;
    if !is_movable(first) || !is_movable(second) {
        return None;
    }

    ruin_near(solution, context, seed, ALSO_REMOVED);
    context.stops.clone_from(&solution.route(first).stops);
    let first_length = context.stops.len();
    context.stops.extend(&solution.route(second).stops);
    solution.edit(first, |route| route.clear());
    solution.edit(second, |route| route.clear());
    solution.edit(first, |route| route.extend(&context.stops[first_length..]));
    solution.edit(second, |route| route.extend(&context.stops[..first_length]));
    recreate_with_vehicles_kept(solution, context, seed, ceiling)
}

/// The part of the capacity of `shift` that `route` would take, in the tightest dimension.
fn fullness(instance: &Instance, route: &Route, shift: &Shift) -> f64 {
    let parts = route.peaks(instance).zip(&shift.capacity).map(|(peak, &capacity)| peak as f64 / capacity as f64);
    parts.fold(0.0, f64::max)
}
