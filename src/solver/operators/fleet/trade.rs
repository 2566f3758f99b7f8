//! Two vehicles trade a part of their day: its start, its end, or all of it. One may be idle.

use std::ops::Range;

use rand::RngExt;

use crate::solver::instance::Stop;
use crate::solver::operators::rebuild::{ALSO_REMOVED, recreate, ruin_near};
use crate::solver::operators::{LONGEST_MOVED, MoveContext};
use crate::solver::route::Route;
use crate::solver::solution::Solution;
use crate::solver::tidy::{drop_empty_trips, drop_lone_ends, drop_repeats};
use crate::solver::units::{Cost, Distance, ShiftId, Time};

/// The chances that an idle vehicle takes the whole day and not a part; and that two used ones swap theirs.
const WHOLE_DAY_TO_IDLE: f64 = 0.7;
const WHOLE_DAYS_SWAPPED: f64 = 0.3;
/// A cut between calls is made towards one of this many neighbours.
const NEAR_TASKS: usize = 10;
/// The most idle shifts that are compared.
const IDLE_SAMPLE: usize = 300;
/// Room for the whole load of a route is taken to be worth this part of its cost.
const LOAD_WORTH: f64 = 0.5;

/// Two routes, and in each the position of the first stop of its tail.
struct Cut {
    shifts: [ShiftId; 2],
    positions: [usize; 2],
    /// Or else the tails.
    swaps_heads: bool,
}

pub(crate) fn apply(solution: &mut Solution, context: &mut MoveContext, ceiling: Cost) -> Option<()> {
    let (first, position) = context.any_call(solution)?;
    let seed = solution.route(first).stops[position].task();
    let reloads = !context.settings.single_trips;
    let cut = if reloads && context.rng.random() {
        cut_for_idle(solution, context, first)?
    } else if reloads && solution.route(first).depot_visits > 0 && context.rng.random() {
        cut_at_depots(solution, context, first)?
    } else {
        cut_between_calls(solution, context, first, position)?
    };
    if cut.shifts.iter().any(|&shift| solution.route(shift).stops.len() > LONGEST_MOVED) {
        return None;
    }
    swap(solution, context, &cut);
    if context.rng.random() {
        ruin_near(solution, context, seed, ALSO_REMOVED);
    }
    recreate(solution, context, seed, ceiling)
}

fn cut_for_idle(solution: &Solution, context: &mut MoveContext, first: ShiftId) -> Option<Cut> {
    let route = solution.route(first);
    let depot_visit = context.depot_visit_in(route).unwrap_or(0);
    let position = if context.rng.random_bool(WHOLE_DAY_TO_IDLE) { 0 } else { depot_visit };
    let swaps_heads = position > 0 && context.rng.random();
    let handed_over = if swaps_heads { 0..position + 1 } else { position..route.stops.len() };
    let idle = promising_idle(solution, context, route, handed_over)?;
    Some(Cut { shifts: [first, idle], positions: [position, 0], swaps_heads })
}

fn cut_at_depots(solution: &Solution, context: &mut MoveContext, first: ShiftId) -> Option<Cut> {
    let second = context.other_route(solution, first)?;
    let shifts = [first, second];
    if context.rng.random_bool(WHOLE_DAYS_SWAPPED) {
        return Some(Cut { shifts, positions: [0, 0], swaps_heads: false });
    }
    let position = context.depot_visit_in(solution.route(first))?;
    let other = depot_visit_or_end_near(solution.route(second), arrival(solution.route(first), position));
    Some(Cut { shifts, positions: [position, other], swaps_heads: context.rng.random() })
}

/// After the call at `position`, and before a call of another route near it.
fn cut_between_calls(solution: &Solution, context: &mut MoveContext, first: ShiftId, position: usize) -> Option<Cut> {
    let task = solution.route(first).stops[position].task();
    let mut near = solution.instance.neighbours(task).skip(context.rng.random_range(1..=NEAR_TASKS));
    let (second, other) = near.find_map(|task| context.call_at(solution, task).filter(|&(shift, _)| shift != first))?;
    let swaps_heads = context.settings.vehicles_differ && context.rng.random();
    Some(Cut { shifts: [first, second], positions: [position + 1, other], swaps_heads })
}

/// The best of some idle shifts for these stops of `route`: by the drive to and from them, and by the hours and the
/// room that it would lack.
fn promising_idle(
    solution: &Solution,
    context: &mut MoveContext,
    route: &Route,
    positions: Range<usize>,
) -> Option<ShiftId> {
    let instance = solution.instance;
    let before = route.gaps[positions.start];
    let after = route.gaps[positions.end];
    let between: Distance = route.gaps[positions.start + 1..positions.end].iter().map(|gap| gap.distance).sum();
    let calls = route.stops[positions.clone()].iter().filter(|stop| stop.is_call()).count() as u32;
    let busy = route.totals.hours.duration;
    let peak = route.peak_in(instance, 0, positions.start + 1..=positions.end);
    // An hour of the route is taken to be worth what its average hour costs.
    let hour_worth = route.cost as f64 / (arrival(route, route.stops.len()) - route.gaps[0].depart).max(1) as f64;
    let load_worth = LOAD_WORTH * route.cost as f64 / peak.max(1) as f64;
    let misfit = |id: ShiftId| {
        let idle = &instance.shifts[id];
        let inbound = instance.leg(idle, idle.origin, before.to());
        let outbound = instance.leg(idle, after.from(), idle.destination);
        let starts_late = (idle.earliest + inbound.duration - before.latest).max(0);
        let ends_late = (after.depart + outbound.duration - idle.latest).max(0);
        let cost = idle.tariff.cost(inbound.distance + between + outbound.distance, busy, calls);
        let lacks_room = (peak - idle.capacity[0]).max(0);
        cost as f64 + (starts_late + ends_late) as f64 * hour_worth + lacks_room as f64 * load_worth
    };
    let classes = instance.classes.len();
    let sample = context.rng.random_range(1..=classes.div_ceil(2).min(IDLE_SAMPLE));
    let first = context.rng.random_range(0..classes);
    let idle = (first..first + sample).filter_map(|class| solution.idle_shift(class % classes));
    idle.map(|id| (misfit(id), id)).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, id)| id)
}

fn depot_visit_or_end_near(route: &Route, time: Time) -> usize {
    let positions = (0..route.gaps.len()).filter(|&position| route.stops.get(position).is_none_or(Stop::is_depot));
    positions.min_by_key(|&position| (arrival(route, position) - time).abs()).unwrap_or_default()
}

fn arrival(route: &Route, position: usize) -> Time {
    route.gaps[position].depart + route.gaps[position].duration
}

fn swap(solution: &mut Solution, context: &mut MoveContext, cut: &Cut) {
    let instance = solution.instance;
    let (first_head, first_tail) = solution.route(cut.shifts[0]).stops.split_at(cut.positions[0]);
    let (second_head, second_tail) = solution.route(cut.shifts[1]).stops.split_at(cut.positions[1]);
    let mut joined = [(first_head, second_tail), (second_head, first_tail)];
    if cut.swaps_heads {
        joined.reverse();
    }
    let mut ends = [0; 3];
    context.stops.clear();
    for (side, (head, tail)) in joined.into_iter().enumerate() {
        context.stops.extend(head);
        // Pickups that have lost the depot visit after them get a new one.
        if let Some(last) = head.last().filter(|last| tail.is_empty() && last.is_call() && instance.uses.pickups) {
            let depot = instance.depot_for(&instance.shifts[cut.shifts[side]], last.task());
            context.stops.extend(depot.map(|depot| Stop::depot(instance, depot)));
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
            drop_lone_ends(route);
            drop_empty_trips(route);
        });
    }
}
