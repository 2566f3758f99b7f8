//! The paper's five operators.

use rand::RngExt;

use super::LONGEST_MOVED;
use super::context::MoveContext;
use crate::solver::instance::{Share, Stop, Units};
use crate::solver::solution::Solution;
use crate::solver::start::greedy_route;
use crate::solver::tidy::{drop_spare_depot_visits, tidy_changes};
use crate::solver::units::{Cost, ShiftId};

/// Split tasks are looked for among this many, from a random one on.
const LOOKAHEAD: usize = 100;

/// Moves a visit to another route.
pub(super) fn relocate(solution: &mut Solution, context: &mut MoveContext, ceiling: Cost) -> Option<()> {
    let (source, position) = context.any_call(solution)?;
    // An idle vehicle is another route too, or the number of routes could only fall.
    let routes = solution.committed().used.len() as u32;
    let takes_idle = context.rng.random_ratio(1, routes.max(1));
    let target = if takes_idle { context.any_idle(solution) } else { context.other_route(solution, source) }?;
    let call = solution.route(source).stops[position];
    lighten(solution, source, position, call.share);
    context.place(solution, target, call, ceiling)
}

/// Two routes share a task. One takes over the other's share, and hands it as much of another task in return.
pub(super) fn relocate_split(solution: &mut Solution, context: &mut MoveContext, ceiling: Cost) -> Option<()> {
    let instance = solution.instance;
    let index = solution.committed();
    let start = context.rng.random_range(0..index.scope.len().max(1));
    let mut tasks = index.scope[start..].iter().chain(&index.scope[..start]).take(LOOKAHEAD);
    let &shared = tasks.find(|&&task| index.routes_of[task].len() > 1)?;
    let (giver, given_at) = context.call_at(solution, shared)?;
    let given = solution.route(giver).stops[given_at];

    let sharers = index.routes_of[shared].iter().map(|&route| route as ShiftId);
    let taker = context.choose_among(sharers.filter(|&route| route != giver))?;
    let route = solution.route(taker);
    let taken_at = route.position_of(shared)?;
    let returned_at = context.choose_among(route.trip_around(taken_at).filter(|&position| position != taken_at))?;
    let other = route.stops[returned_at];
    let returned = instance.tasks[other.task()].lots.pick(other.share, &mut [given.handled], Units::MAX, 0);
    if returned == 0 {
        return None;
    }

    lighten(solution, giver, given_at, given.share);
    solution.edit(taker, |route| route.add_share(taken_at, given.share));
    lighten(solution, taker, returned_at, returned);
    context.place(solution, giver, Stop::call(instance, other.task(), returned), ceiling)
}

/// Swaps a visit of one route with a visit of another.
pub(super) fn exchange(solution: &mut Solution, context: &mut MoveContext, ceiling: Cost) -> Option<()> {
    let (first, given_at) = context.any_call(solution)?;
    let second = context.other_route(solution, first)?;
    let taken_at = context.call_in(solution.route(second))?;
    let given = solution.route(first).stops[given_at];
    let taken = solution.route(second).stops[taken_at];
    lighten(solution, first, given_at, given.share);
    lighten(solution, second, taken_at, taken.share);
    // The second insertion may yet lift what the first route is penalised for.
    let relief = context.penalty.of(&solution.route(first).violation);
    context.place(solution, second, given, ceiling + relief)?;
    context.place(solution, first, taken, ceiling)
}

/// Hands the excess of an overloaded trip to another route.
pub(super) fn repair(solution: &mut Solution, context: &mut MoveContext, ceiling: Cost) -> Option<()> {
    let instance = solution.instance;
    if solution.violation().overload == 0 {
        return None;
    }
    let is_overloaded = |&shift: &ShiftId| solution.route(shift).violation.overload > 0;
    let source = context.choose_among(solution.committed().used.iter().copied().filter(is_overloaded))?;
    let route = solution.route(source);
    let (gap, excess) = route.loads[0].first_overload()?;
    let position = context.choose_among(route.trip_around(gap))?;
    let target = context.other_route(solution, source)?;

    let call = route.stops[position];
    let kept = instance.tasks[call.task()].lots.pick(call.share, &mut [call.handled - excess], Units::MAX, 0);
    let handed_on = call.share - kept;
    if handed_on == 0 {
        return None;
    }
    lighten(solution, source, position, handed_on);
    context.place(solution, target, Stop::call(instance, call.task(), handed_on), ceiling)
}

/// Builds a route for an idle vehicle from the tasks of a used one, by the greedy rule. What fits moves.
pub(super) fn change_vehicle(solution: &mut Solution, context: &mut MoveContext) -> Option<()> {
    let instance = solution.instance;
    let source = context.choose(&solution.committed().used)?;
    let target = context.any_idle(solution)?;
    if solution.route(source).stops.len() > LONGEST_MOVED {
        return None;
    }
    context.stops.clear();
    context.stops.extend(solution.route(source).calls());
    greedy_route(instance, target, &mut context.stops, &mut context.replay);
    if context.replay.stops.is_empty() {
        return None;
    }

    // The list now holds what is left of each call, in the route's order.
    solution.edit(source, |route| {
        for position in (0..route.stops().len()).rev() {
            let stop = route.stops()[position];
            if stop.is_call()
                && let Some(left) = context.stops.pop()
            {
                route.add_share(position, left.share - stop.share);
            }
        }
    });
    solution.edit(target, |route| route.extend(&context.replay.stops));
    tidy_changes(solution);
    let keeps_visit_limit = |task| solution.fulfilment(task).visits <= instance.tasks[task].visit_limit;
    solution.changed_tasks().all(keeps_visit_limit).then_some(())
}

/// Takes `share` off the call at `position`, and drops the depot visits that this leaves spare.
fn lighten(solution: &mut Solution, shift: ShiftId, position: usize, share: Share) {
    solution.edit(shift, |route| route.add_share(position, -share));
    drop_spare_depot_visits(solution, shift);
}
