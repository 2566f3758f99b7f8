//! Two vehicles trade a part of their day: its start, its end, a stretch in between, or all of it. One may be idle.

use rand::RngExt;

use super::strings::ruin_near;
use super::{Workshop, recreate};
use crate::solver::preset::tune;
use crate::solver::route::{Route, Stop};
use crate::solver::solution::Solution;
use crate::solver::tidy::drop_empty_legs;
use crate::solver::units::{Cost, ShiftId};

pub(super) fn apply(solution: &mut Solution, shop: &mut Workshop, ceiling: Cost) -> Option<()> {
    let instance = solution.instance;
    let (first, position) = shop.any_call(solution)?;
    let seed = solution.route(first).stops[position].task();
    let (second, cuts) = if !instance.single_trips && shop.rng.random_bool(tune!(t_idle, 0.5)) {
        let second = promising_idle(solution, shop, first)?;
        (second, if shop.rng.random_bool(tune!(t_whole, 0.7)) { None } else { Some([depot_cut(solution.route(first), shop)?, 0]) })
    } else if !instance.single_trips && shop.rng.random_bool(tune!(t_depot, 0.5)) {
        let second = shop.other_route(solution, first)?;
        let cut = depot_cut(solution.route(first), shop)?;
        (second, if shop.rng.random_bool(tune!(t_swap, 0.3)) { None } else { Some([cut, matching_cut(solution, first, cut, second)]) })
    } else {
        let rank = shop.rng.random_range(1..=tune!(t_near, 10.0) as usize);
        let mut near = instance.neighbours(seed).skip(rank);
        let (second, other) = near.find_map(|task| shop.call_at(solution, task).filter(|&(shift, _)| shift != first))?;
        (second, Some([position + 1, other]))
    };
    let heads = cuts.is_some() && !instance.single_trips && shop.rng.random();
    swap(solution, shop, [first, second], cuts.unwrap_or([0, 0]), heads);
    if shop.rng.random_bool(tune!(t_ruin, 0.5)) {
        ruin_near(solution, shop, seed, tune!(t_removed, 5.0));
    }
    recreate(solution, shop, Some(seed), ceiling)
}

/// The best of a few idle shifts for the route of `shift`: by the drive to and from it, and the hours it would miss.
fn promising_idle(solution: &Solution, shop: &mut Workshop, shift: ShiftId) -> Option<ShiftId> {
    let (instance, route) = (solution.instance, solution.route(shift));
    let (head, tail) = (route.gaps[0], route.gaps[route.stops.len()]);
    let misfit = |id: ShiftId| {
        let idle = &instance.shifts[id];
        let (inbound, outbound) = (instance.legs.get(idle.origin, head.to as usize), instance.legs.get(tail.from as usize, idle.destination));
        let missed = (idle.earliest + inbound.duration - head.latest).max(0) + (tail.depart + outbound.duration - idle.latest).max(0);
        idle.tariff.cost(route.distance - head.distance - tail.distance + inbound.distance + outbound.distance, route.busy) as f64
            + missed as f64 * tune!(t_missed, 0.3)
    };
    let sample = shop.rng.random_range(1..=tune!(t_sample, 8.0) as usize);
    (0..sample).filter_map(|_| shop.any_idle(solution)).map(|id| (misfit(id), id)).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, id)| id)
}

/// The position of a random depot visit.
fn depot_cut(route: &Route, shop: &mut Workshop) -> Option<usize> {
    shop.choose_among((0..route.stops.len()).filter(|&position| route.stops[position].is_depot()))
}

/// The depot visit or end of `second` that is nearest in time to the stop at `cut` of `first`.
fn matching_cut(solution: &Solution, first: ShiftId, cut: usize, second: ShiftId) -> usize {
    let arrival = |route: &Route, position: usize| route.gaps[position].depart + route.gaps[position].duration;
    let (time, route) = (arrival(solution.route(first), cut), solution.route(second));
    let cuts = (0..route.gaps.len()).filter(|&position| route.stops.get(position).is_none_or(Stop::is_depot));
    cuts.min_by_key(|&position| (arrival(route, position) - time).abs()).unwrap_or_default()
}

/// Swaps what comes after the cuts, or with `heads` what comes before them.
fn swap(solution: &mut Solution, shop: &mut Workshop, shifts: [ShiftId; 2], cuts: [usize; 2], heads: bool) {
    let instance = solution.instance;
    let [one, two] = [0, 1].map(|side| solution.route(shifts[side]).stops.split_at(cuts[side]));
    let joined = if heads { [[two.0, one.1], [one.0, two.1]] } else { [[one.0, two.1], [two.0, one.1]] };
    let mut ends = [0; 3];
    shop.stops.clear();
    for (side, [head, tail]) in joined.into_iter().enumerate() {
        shop.stops.extend(head);
        // Pickups that have lost the depot visit after them get a new one.
        if tail.is_empty() && head.last().is_some_and(Stop::is_call) && !instance.single_trips {
            shop.stops.push(Stop::depot(instance));
        }
        let is_repeat = |stop: &Stop| stop.is_call() && stop.share < instance.tasks[stop.task()].lots.whole && head.iter().any(|earlier| earlier.site() == stop.site());
        shop.stops.extend(tail.iter().filter(|stop| instance.repeat_visits || !is_repeat(stop)));
        ends[side + 1] = shop.stops.len();
    }
    shifts.into_iter().for_each(|shift| solution.edit(shift, |route| route.clear()));
    for side in 0..2 {
        solution.edit(shifts[side], |route| {
            route.extend(&shop.stops[ends[side]..ends[side + 1]]);
            drop_empty_legs(route);
        });
    }
}
