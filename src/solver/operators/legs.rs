//! Moves a whole leg: to another vehicle, to another time of the day, or backwards. Such a move costs little or
//! nothing, and frees hours that a string of single insertions could not.

use std::ops::Range;

use rand::RngExt;

use super::{LONGEST_MOVED, Workshop, recreate};
use crate::solver::route::Stop;
use crate::solver::solution::Solution;
use crate::solver::tidy::{drop_empty_legs, drop_repeats};
use crate::solver::units::{Cost, ShiftId};

/// The chances of: only turning the leg round; turning it as it moves; going to any hour and not to its own; and
/// trading places with the leg that is there, and not going in beside it.
const TURN_IN_PLACE: f64 = 0.15;
const TURN: f64 = 0.25;
const ANY_HOUR: f64 = 0.3;
const SWAP: f64 = 0.6;

pub(super) fn apply(solution: &mut Solution, shop: &mut Workshop, ceiling: Cost) -> Option<()> {
    let (source, position) = shop.any_call(solution)?;
    let (seed, leg) = (solution.route(source).stops[position].task(), solution.route(source).leg_around(position));
    (leg.len() <= LONGEST_MOVED).then_some(())?;
    shop.stops.clear();
    shop.stops.extend(&solution.route(source).stops[leg.clone()]);
    if shop.rng.random_bool(TURN_IN_PLACE) {
        shop.stops.reverse();
        replace(solution, source, leg, &shop.stops);
    } else {
        move_leg(solution, shop, source, leg)?;
    }
    recreate(solution, shop, Some(seed), ceiling)
}

/// The workshop holds the leg's calls.
fn move_leg(solution: &mut Solution, shop: &mut Workshop, source: ShiftId, leg: Range<usize>) -> Option<()> {
    let (target, depot) = (shop.choose(&solution.committed().used)?, Stop::depot(solution.instance));
    let (route, leaves) = (solution.route(target), solution.route(source).gaps[leg.start].depart);
    let gap = match target == source || shop.rng.random_bool(ANY_HOUR) {
        true => shop.rng.random_range(0..route.gaps.len()),
        false => {
            route.gaps.iter().rposition(|gap| gap.depart <= leaves).map_or(0, |gap| (gap + 1).min(route.stops.len()))
        }
    };
    let mut other = Some(route.leg_around(gap))
        .filter(|other| (target != source || *other != leg) && other.len() <= LONGEST_MOVED)?;
    if shop.rng.random_bool(TURN) {
        shop.stops.reverse();
    }
    if shop.rng.random_bool(SWAP) {
        shop.stops.extend(&route.stops[other.clone()]);
    } else if shop.rng.random() {
        shop.stops.push(depot);
        other.end = other.start;
    } else {
        shop.stops.insert(0, depot);
        other.start = other.end;
    }
    let (moved, returned) = shop.stops.split_at(shop.stops.len() - other.len());
    let mut edits = [(source, leg, returned), (target, other, moved)];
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
            drop_empty_legs(route);
        });
    }
    Some(())
}

fn replace(solution: &mut Solution, shift: ShiftId, range: Range<usize>, stops: &[Stop]) {
    solution.edit(shift, |route| {
        route.remove_where(|position, _| range.contains(&position));
        stops.iter().rev().for_each(|&stop| route.insert(range.start, stop));
    });
}
