//! Moves a whole trip: to another vehicle, to another time of the day, or backwards. Such a move costs little or
//! nothing, and frees hours that a string of single insertions could not.

use std::ops::Range;

use rand::RngExt;

use crate::solver::instance::Stop;
use crate::solver::operators::rebuild::recreate;
use crate::solver::operators::{LONGEST_MOVED, MoveContext};
use crate::solver::route::Route;
use crate::solver::solution::Solution;
use crate::solver::tidy::{drop_empty_trips, drop_repeats};
use crate::solver::units::{Cost, ShiftId, Time};

/// The chances of: only turning the trip round; turning it as it moves; going to any hour and not to its own; and
/// trading places with the trip that is there, and not going in beside it.
const TURN_IN_PLACE: f64 = 0.15;
const TURN: f64 = 0.25;
const ANY_HOUR: f64 = 0.3;
const SWAP: f64 = 0.6;

pub(crate) fn apply(solution: &mut Solution, context: &mut MoveContext, ceiling: Cost) -> Option<()> {
    let (source, position) = context.any_call(solution)?;
    let route = solution.route(source);
    let seed = route.stops[position].task();
    let trip = route.trip_around(position);
    if trip.len() > LONGEST_MOVED {
        return None;
    }
    context.stops.clear();
    context.stops.extend(&route.stops[trip.clone()]);
    if context.rng.random_bool(TURN_IN_PLACE) {
        context.stops.reverse();
        solution.edit(source, |route| route.replace(trip, &context.stops));
    } else {
        move_trip(solution, context, source, trip)?;
    }
    recreate(solution, context, seed, ceiling)
}

/// The context holds the trip's calls.
fn move_trip(solution: &mut Solution, context: &mut MoveContext, source: ShiftId, trip: Range<usize>) -> Option<()> {
    let target = context.choose(&solution.committed().used)?;
    let route = solution.route(target);
    let gap = match target == source || context.rng.random_bool(ANY_HOUR) {
        true => context.rng.random_range(0..route.gaps.len()),
        false => gap_after(route, solution.route(source).gaps[trip.start].depart),
    };
    let mut other = route.trip_around(gap);
    if (target == source && other == trip) || other.len() > LONGEST_MOVED {
        return None;
    }
    if context.rng.random_bool(TURN) {
        context.stops.reverse();
    }
    let instance = solution.instance;
    let depot = Stop::depot(instance, instance.depot_for(&instance.shifts[target], context.stops[0].task())?);
    if context.rng.random_bool(SWAP) {
        context.stops.extend(&route.stops[other.clone()]);
    } else if context.rng.random() {
        context.stops.push(depot);
        other.end = other.start;
    } else {
        context.stops.insert(0, depot);
        other.start = other.end;
    }
    let (moved, returned) = context.stops.split_at(context.stops.len() - other.len());
    let vacated = Replacement { shift: source, positions: trip, stops: returned };
    let filled = Replacement { shift: target, positions: other, stops: moved };
    if vacated.positions.start < filled.positions.start {
        replace_both(solution, &vacated, &filled);
    } else {
        replace_both(solution, &filled, &vacated);
    }
    Some(())
}

/// The first gap that the route enters after `time`, or its last.
fn gap_after(route: &Route, time: Time) -> usize {
    route.gaps.iter().rposition(|gap| gap.depart <= time).map_or(0, |gap| (gap + 1).min(route.stops.len()))
}

struct Replacement<'s> {
    shift: ShiftId,
    positions: Range<usize>,
    stops: &'s [Stop],
}

/// The later one goes first, so that the positions of the earlier one hold. All calls go out before any comes in.
fn replace_both(solution: &mut Solution, earlier: &Replacement, later: &Replacement) {
    solution.edit(later.shift, |route| route.remove_range(later.positions.clone()));
    solution.edit(earlier.shift, |route| route.remove_range(earlier.positions.clone()));
    let removed_before = if earlier.shift == later.shift { earlier.positions.len() } else { 0 };
    solution.edit(later.shift, |route| route.insert(later.positions.start - removed_before, later.stops));
    solution.edit(earlier.shift, |route| route.insert(earlier.positions.start, earlier.stops));
    for shift in [earlier.shift, later.shift] {
        solution.edit(shift, |route| {
            drop_repeats(route);
            drop_empty_trips(route);
        });
    }
}
