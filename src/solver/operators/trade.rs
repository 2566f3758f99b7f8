//! Two vehicles trade a part of their day: its start, its end, or all of it. One may be idle.

use rand::RngExt;

use super::recreate::recreate;
use super::ruin::ruin_near;
use super::{LONGEST_MOVED, MoveContext};
use crate::solver::route::{Route, Stop};
use crate::solver::solution::Solution;
use crate::solver::tidy::{drop_empty_trips, drop_repeats};
use crate::solver::units::{Cost, ShiftId, Time};

/// The chances that an idle vehicle takes the whole day and not a part; and that two used ones swap theirs.
const WHOLE_DAY_TO_IDLE: f64 = 0.7;
const WHOLE_DAYS_SWAPPED: f64 = 0.3;
/// A cut between calls is made towards one of this many neighbours.
const NEAR_TASKS: usize = 10;
/// The most idle shifts that are compared.
const IDLE_SAMPLE: usize = 16;
/// Half of the time, about this many calls are removed as well.
const ALSO_REMOVED: f64 = 5.0;

/// Two routes, and in each the position of the first stop of its tail.
struct Cut {
    shifts: [ShiftId; 2],
    positions: [usize; 2],
}

pub(super) fn apply(solution: &mut Solution, context: &mut MoveContext, ceiling: Cost) -> Option<()> {
    let (first, position) = context.any_call(solution)?;
    let seed = solution.route(first).stops[position].task();
    let reloads = !context.shape.single_trips;
    let cut = if reloads && context.rng.random() {
        cut_for_idle(solution, context, first)?
    } else if reloads && context.rng.random() {
        cut_at_depots(solution, context, first)?
    } else {
        cut_between_calls(solution, context, first, position)?
    };
    if cut.shifts.iter().any(|&shift| solution.route(shift).stops.len() > LONGEST_MOVED) {
        return None;
    }
    let swaps_heads = cut.positions != [0, 0] && reloads && context.rng.random();
    swap(solution, context, &cut, swaps_heads);
    if context.rng.random() {
        ruin_near(solution, context, seed, ALSO_REMOVED);
    }
    recreate(solution, context, seed, ceiling)
}

fn cut_for_idle(solution: &Solution, context: &mut MoveContext, first: ShiftId) -> Option<Cut> {
    let idle = promising_idle(solution, context, first)?;
    let depot_visit = any_depot_visit(solution.route(first), context)?;
    let position = if context.rng.random_bool(WHOLE_DAY_TO_IDLE) { 0 } else { depot_visit };
    Some(Cut { shifts: [first, idle], positions: [position, 0] })
}

fn cut_at_depots(solution: &Solution, context: &mut MoveContext, first: ShiftId) -> Option<Cut> {
    let second = context.other_route(solution, first)?;
    let position = any_depot_visit(solution.route(first), context)?;
    let positions = match context.rng.random_bool(WHOLE_DAYS_SWAPPED) {
        true => [0, 0],
        false => [position, depot_visit_or_end_near(solution.route(second), arrival(solution.route(first), position))],
    };
    Some(Cut { shifts: [first, second], positions })
}

/// After the call at `position`, and before a call of another route near it.
fn cut_between_calls(solution: &Solution, context: &mut MoveContext, first: ShiftId, position: usize) -> Option<Cut> {
    let task = solution.route(first).stops[position].task();
    let mut near = solution.instance.neighbours(task).skip(context.rng.random_range(1..=NEAR_TASKS));
    let (second, other) = near.find_map(|task| context.call_at(solution, task).filter(|&(shift, _)| shift != first))?;
    Some(Cut { shifts: [first, second], positions: [position + 1, other] })
}

/// The best of a few idle shifts for the route of `shift`: by the drive to and from it, and the hours it would miss.
fn promising_idle(solution: &Solution, context: &mut MoveContext, shift: ShiftId) -> Option<ShiftId> {
    let instance = solution.instance;
    let route = solution.route(shift);
    let head = route.gaps[0];
    let tail = route.gaps[route.stops.len()];
    // An hour of the route is taken to be worth what its average hour costs.
    let worth = route.cost as f64 / (tail.depart + tail.duration - head.depart).max(1) as f64;
    let misfit = |id: ShiftId| {
        let idle = &instance.shifts[id];
        let inbound = instance.legs.get(idle.origin, head.to());
        let outbound = instance.legs.get(tail.from(), idle.destination);
        let starts_late = (idle.earliest + inbound.duration - head.latest).max(0);
        let ends_late = (tail.depart + outbound.duration - idle.latest).max(0);
        let distance = route.totals.distance - head.distance - tail.distance + inbound.distance + outbound.distance;
        idle.tariff.cost(distance, route.totals.hours.duration) as f64 + (starts_late + ends_late) as f64 * worth
    };
    let sample = context.rng.random_range(1..=IDLE_SAMPLE);
    let candidates = (0..sample).filter_map(|_| context.any_idle(solution)).map(|id| (misfit(id), id));
    candidates.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, id)| id)
}

fn any_depot_visit(route: &Route, context: &mut MoveContext) -> Option<usize> {
    context.choose_among((0..route.stops.len()).filter(|&position| route.stops[position].is_depot()))
}

fn depot_visit_or_end_near(route: &Route, time: Time) -> usize {
    let positions = (0..route.gaps.len()).filter(|&position| route.stops.get(position).is_none_or(Stop::is_depot));
    positions.min_by_key(|&position| (arrival(route, position) - time).abs()).unwrap_or_default()
}

fn arrival(route: &Route, position: usize) -> Time {
    route.gaps[position].depart + route.gaps[position].duration
}

/// Swaps what comes after the cut, or with `heads` what comes before it.
fn swap(solution: &mut Solution, context: &mut MoveContext, cut: &Cut, heads: bool) {
    let instance = solution.instance;
    let (first_head, first_tail) = solution.route(cut.shifts[0]).stops.split_at(cut.positions[0]);
    let (second_head, second_tail) = solution.route(cut.shifts[1]).stops.split_at(cut.positions[1]);
    let mut joined = [(first_head, second_tail), (second_head, first_tail)];
    if heads {
        joined.reverse();
    }
    let mut ends = [0; 3];
    context.stops.clear();
    for (side, (head, tail)) in joined.into_iter().enumerate() {
        context.stops.extend(head);
        // Pickups that have lost the depot visit after them get a new one.
        if tail.is_empty() && head.last().is_some_and(Stop::is_call) && !context.shape.single_trips {
            context.stops.push(Stop::depot(instance));
        }
        context.stops.extend(tail);
        ends[side + 1] = context.stops.len();
    }
    for shift in cut.shifts {
        solution.edit(shift, |route| route.clear());
    }
    for (side, shift) in cut.shifts.into_iter().enumerate() {
        solution.edit(shift, |route| {
            route.extend(&context.stops[ends[side]..ends[side + 1]]);
            drop_repeats(route);
            drop_empty_trips(route);
        });
    }
}
