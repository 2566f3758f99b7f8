//! String ruin and recreate (Christiaens and Vanden Berghe's SISR): removes short strings of calls from trips that
//! pass near one task, and inserts them again.

use rand::RngExt;

use super::{MoveContext, recreate};
use crate::solver::solution::Solution;
use crate::solver::tidy::{drop_empty_trips, withdraw};
use crate::solver::units::{Cost, ShiftId, TaskId};

/// How many calls go on average, and the most in one string.
const REMOVED: f64 = 11.0;
const LONGEST: f64 = 12.0;
/// Where routes are single trips of fewer calls than this, smaller moves pay better.
const SHORT_ROUTE: usize = 8;
const REMOVED_FROM_SHORT_ROUTES: f64 = 7.0;
/// The chance that a split task loses its other calls too, so that it can be shared out afresh.
const ALL_SHARES: f64 = 0.3;
/// The chance that a run of calls inside a string stays, and of that run ending after each call.
const BROKEN_STRING: f64 = 0.5;
const END_OF_RUN: f64 = 0.1;

pub(super) fn apply(solution: &mut Solution, context: &mut MoveContext, ceiling: Cost) -> Option<()> {
    let index = solution.committed();
    let pool =
        if !index.unserved.is_empty() && context.rng.random_ratio(1, 4) { &index.unserved } else { &index.scope };
    let seed = if context.focus.is_empty() {
        context.choose(pool)?
    } else {
        context.focus[context.rng.random_range(0..context.focus.len())]
    };
    let is_fine_grained = solution.instance.single_trips && index.scope.len() < SHORT_ROUTE * index.used.len();
    ruin_near(solution, context, seed, if is_fine_grained { REMOVED_FROM_SHORT_ROUTES } else { REMOVED });
    recreate(solution, context, Some(seed), ceiling)
}

/// Removes about `calls` calls near `seed`, at most one string from each trip.
pub(super) fn ruin_near(solution: &mut Solution, context: &mut MoveContext, seed: TaskId, calls: f64) {
    let (instance, index) = (solution.instance, solution.committed());
    let longest = (index.scope.len() as f64 / index.used.len().max(1) as f64).clamp(1.0, LONGEST);
    let strings = 1 + (context.rng.random::<f64>() * (4.0 * calls / (1.0 + longest) - 1.0)) as usize;
    context.ruined.clear();
    for task in instance.neighbours(seed) {
        for call in 0..solution.committed().routes_of[task].len() {
            let shift = solution.committed().routes_of[task][call] as ShiftId;
            let route = solution.route(shift);
            if route.depot_visits <= 1 && context.ruined.iter().any(|&(ruined, _)| ruined == shift) {
                continue;
            }
            let Some(position) = route.position_of(task) else { continue };
            let trip = (shift, route.stops[..position].iter().filter(|stop| stop.is_depot()).count());
            if !context.ruined.contains(&trip) {
                context.ruined.push(trip);
                remove_string(solution, context, shift, position, longest as usize);
            }
        }
        if context.ruined.len() >= strings {
            break;
        }
    }
    if context.rng.random_bool(ALL_SHARES) {
        context.queue.clear();
        context.queue.extend(
            solution.changed_tasks().filter(|&task| solution.fulfilment(task).visits > 0).map(|task| (0, 0, task)),
        );
        context.queue.iter().for_each(|&(.., task)| withdraw(solution, task));
    }
    for change in 0..solution.changed_routes().len() {
        let shift = solution.changed_routes()[change];
        if solution.route(shift).stops.windows(2).any(|pair| pair[0].is_depot() && pair[1].is_depot()) {
            solution.edit(shift, drop_empty_trips);
        }
    }
}

/// Removes a string that passes `position`.
pub(super) fn remove_string(
    solution: &mut Solution,
    context: &mut MoveContext,
    shift: ShiftId,
    position: usize,
    longest: usize,
) {
    let (route, rng) = (solution.route(shift), &mut context.rng);
    let (calls, centre) = (route.call_count(), route.stops[..position].iter().filter(|stop| stop.is_call()).count());
    let length = rng.random_range(1..=longest.min(calls));
    let mut spared = 0;
    if length > 1 && length < calls && rng.random_bool(BROKEN_STRING) {
        spared = 1;
        while length + spared < calls && !rng.random_bool(END_OF_RUN) {
            spared += 1;
        }
    }
    let span = length + spared;
    let first = rng.random_range((centre + 1).saturating_sub(span)..=centre.min(calls - span));
    let first_spared = first + if spared > 0 { rng.random_range(1..length) } else { 0 };
    let mut numbers = 0..;
    solution.edit(shift, |route| {
        route.remove_where(|_, stop| {
            let number = stop.is_call().then(|| numbers.next()).flatten();
            number.is_some_and(|n| {
                (first..first + span).contains(&n) && !(first_spared..first_spared + spared).contains(&n)
            })
        });
    });
}
