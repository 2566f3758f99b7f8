//! Two vehicles trade a part of their day: its start, its end, or all of it. One may be idle.

use rand::RngExt;

use super::strings::ruin_near;
use super::{LONGEST_MOVED, MoveContext, recreate};
use crate::solver::route::{Route, Stop};
use crate::solver::solution::Solution;
use crate::solver::tidy::{drop_empty_trips, drop_repeats};
use crate::solver::units::{Cost, ShiftId};

/// The chances that an idle vehicle takes the whole day and not a part; and that two used ones swap theirs.
const WHOLE_DAY_TO_IDLE: f64 = 0.7;
const WHOLE_DAYS_SWAPPED: f64 = 0.3;
/// A cut between calls is made towards one of this many neighbours.
const NEAR_TASKS: usize = 10;
/// The most idle shifts that are compared.
const IDLE_SAMPLE: usize = 16;
/// Half of the time, about this many calls are removed as well.
const ALSO_REMOVED: f64 = 5.0;

pub(super) fn apply(solution: &mut Solution, context: &mut MoveContext, ceiling: Cost) -> Option<()> {
    let instance = solution.instance;
    let (first, position) = context.any_call(solution)?;
    let seed = solution.route(first).stops[position].task();
    let (second, cuts) = if !instance.single_trips && context.rng.random() {
        let (second, cut) = (promising_idle(solution, context, first)?, depot_cut(solution.route(first), context)?);
        (second, (!context.rng.random_bool(WHOLE_DAY_TO_IDLE)).then_some([cut, 0]))
    } else if !instance.single_trips && context.rng.random() {
        let (second, cut) = (context.other_route(solution, first)?, depot_cut(solution.route(first), context)?);
        (
            second,
            (!context.rng.random_bool(WHOLE_DAYS_SWAPPED)).then(|| [cut, matching_cut(solution, first, cut, second)]),
        )
    } else {
        let mut near = instance.neighbours(seed).skip(context.rng.random_range(1..=NEAR_TASKS));
        let (second, other) =
            near.find_map(|task| context.call_at(solution, task).filter(|&(shift, _)| shift != first))?;
        (second, Some([position + 1, other]))
    };
    [first, second].iter().all(|&shift| solution.route(shift).stops.len() <= LONGEST_MOVED).then_some(())?;
    let heads = cuts.is_some() && !instance.single_trips && context.rng.random();
    swap(solution, context, [first, second], cuts.unwrap_or([0, 0]), heads);
    if context.rng.random() {
        ruin_near(solution, context, seed, ALSO_REMOVED);
    }
    recreate(solution, context, Some(seed), ceiling)
}

/// The best of a few idle shifts for the route of `shift`: by the drive to and from it, and the hours it would miss.
fn promising_idle(solution: &Solution, context: &mut MoveContext, shift: ShiftId) -> Option<ShiftId> {
    let (instance, route) = (solution.instance, solution.route(shift));
    let (head, tail) = (route.gaps[0], route.gaps[route.stops.len()]);
    // An hour of the route is taken to be worth what its average hour costs.
    let worth = route.cost as f64 / (tail.depart + tail.duration - head.depart).max(1) as f64;
    let misfit = |id: ShiftId| {
        let idle = &instance.shifts[id];
        let (inbound, outbound) =
            (instance.legs.get(idle.origin, head.to()), instance.legs.get(tail.from(), idle.destination));
        let missed = (idle.earliest + inbound.duration - head.latest).max(0)
            + (tail.depart + outbound.duration - idle.latest).max(0);
        idle.tariff.cost(
            route.totals.distance - head.distance - tail.distance + inbound.distance + outbound.distance,
            route.totals.hours.duration,
        ) as f64
            + missed as f64 * worth
    };
    let sample = context.rng.random_range(1..=IDLE_SAMPLE);
    (0..sample)
        .filter_map(|_| context.any_idle(solution))
        .map(|id| (misfit(id), id))
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, id)| id)
}

/// The position of a random depot visit.
fn depot_cut(route: &Route, context: &mut MoveContext) -> Option<usize> {
    context.choose_among((0..route.stops.len()).filter(|&position| route.stops[position].is_depot()))
}

/// The depot visit or end of `second` that is nearest in time to the stop at `cut` of `first`.
fn matching_cut(solution: &Solution, first: ShiftId, cut: usize, second: ShiftId) -> usize {
    let arrival = |route: &Route, position: usize| route.gaps[position].depart + route.gaps[position].duration;
    let (time, route) = (arrival(solution.route(first), cut), solution.route(second));
    let cuts = (0..route.gaps.len()).filter(|&position| route.stops.get(position).is_none_or(Stop::is_depot));
    cuts.min_by_key(|&position| (arrival(route, position) - time).abs()).unwrap_or_default()
}

/// Swaps what comes after the cuts, or with `heads` what comes before them.
fn swap(solution: &mut Solution, context: &mut MoveContext, shifts: [ShiftId; 2], cuts: [usize; 2], heads: bool) {
    let instance = solution.instance;
    let [one, two] = [0, 1].map(|side| solution.route(shifts[side]).stops.split_at(cuts[side]));
    let joined = if heads { [[two.0, one.1], [one.0, two.1]] } else { [[one.0, two.1], [two.0, one.1]] };
    let mut ends = [0; 3];
    context.stops.clear();
    for (side, [head, tail]) in joined.into_iter().enumerate() {
        context.stops.extend(head);
        // Pickups that have lost the depot visit after them get a new one.
        if tail.is_empty() && head.last().is_some_and(Stop::is_call) && !instance.single_trips {
            context.stops.push(Stop::depot(instance));
        }
        context.stops.extend(tail);
        ends[side + 1] = context.stops.len();
    }
    shifts.into_iter().for_each(|shift| solution.edit(shift, |route| route.clear()));
    for side in 0..2 {
        solution.edit(shifts[side], |route| {
            route.extend(&context.stops[ends[side]..ends[side + 1]]);
            drop_repeats(route);
            drop_empty_trips(route);
        });
    }
}
