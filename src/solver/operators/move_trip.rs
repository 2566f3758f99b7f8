//! Moves a whole trip: to another vehicle, to another time of the day, or backwards. Such a move costs little or
//! nothing, and frees hours that a string of single insertions could not.

use std::ops::Range;

use rand::RngExt;

use super::{LONGEST_MOVED, MoveContext, recreate};
use crate::solver::route::Stop;
use crate::solver::solution::Solution;
use crate::solver::tidy::{drop_empty_trips, drop_repeats};
use crate::solver::units::{Cost, ShiftId};

/// The chances of: only turning the trip round; turning it as it moves; going to any hour and not to its own; and
/// trading places with the trip that is there, and not going in beside it.
const TURN_IN_PLACE: f64 = 0.15;
const TURN: f64 = 0.25;
const ANY_HOUR: f64 = 0.3;
const SWAP: f64 = 0.6;

pub(super) fn apply(solution: &mut Solution, context: &mut MoveContext, ceiling: Cost) -> Option<()> {
    let (source, position) = context.any_call(solution)?;
    let (seed, trip) = (solution.route(source).stops[position].task(), solution.route(source).trip_around(position));
    (trip.len() <= LONGEST_MOVED).then_some(())?;
    context.stops.clear();
    context.stops.extend(&solution.route(source).stops[trip.clone()]);
    if context.rng.random_bool(TURN_IN_PLACE) {
        context.stops.reverse();
        replace(solution, source, trip, &context.stops);
    } else {
        move_trip(solution, context, source, trip)?;
    }
    recreate(solution, context, Some(seed), ceiling)
}

/// the context holds the trip's calls.
fn move_trip(solution: &mut Solution, context: &mut MoveContext, source: ShiftId, trip: Range<usize>) -> Option<()> {
    let (target, depot) = (context.choose(&solution.committed().used)?, Stop::depot(solution.instance));
    let (route, leaves) = (solution.route(target), solution.route(source).gaps[trip.start].depart);
    let gap = match target == source || context.rng.random_bool(ANY_HOUR) {
        true => context.rng.random_range(0..route.gaps.len()),
        false => {
            route.gaps.iter().rposition(|gap| gap.depart <= leaves).map_or(0, |gap| (gap + 1).min(route.stops.len()))
        }
    };
    let mut other = Some(route.trip_around(gap))
        .filter(|other| (target != source || *other != trip) && other.len() <= LONGEST_MOVED)?;
    if context.rng.random_bool(TURN) {
        context.stops.reverse();
    }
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
    let mut edits = [(source, trip, returned), (target, other, moved)];
    // The later one first, so that the positions of the earlier one hold. All calls go out before any comes in.
    edits.sort_by_key(|(_, range, _)| std::cmp::Reverse(range.start));
    edits.iter().for_each(|(shift, range, _)| replace(solution, *shift, range.clone(), &[]));
    let removed_before = if source == target { edits[1].1.len() } else { 0 };
    for ((shift, range, stops), removed) in edits.into_iter().zip([removed_before, 0]) {
        replace(solution, shift, range.start - removed..range.start - removed, stops);
    }
    for shift in [source, target] {
        solution.edit(shift, |route| {
            drop_repeats(route);
            drop_empty_trips(route);
        });
    }
    Some(())
}

fn replace(solution: &mut Solution, shift: ShiftId, range: Range<usize>, stops: &[Stop]) {
    solution.edit(shift, |route| {
        route.remove_where(|position, _| range.contains(&position));
        stops.iter().rev().for_each(|&stop| route.insert(range.start, &[stop]));
    });
}
