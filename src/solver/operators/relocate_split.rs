//! Two routes share a task. One takes over the other's share, and hands it as much of another task in return.

use rand::RngExt;

use super::MoveContext;
use crate::solver::instance::Units;
use crate::solver::solution::Solution;
use crate::solver::units::{Cost, ShiftId};

/// Split tasks are looked for among this many, from a random one on.
const LOOKAHEAD: usize = 100;

pub(super) fn apply(solution: &mut Solution, context: &mut MoveContext, ceiling: Cost) -> Option<()> {
    let (instance, index) = (solution.instance, solution.committed());
    let start = context.rng.random_range(0..index.scope.len().max(1));
    let mut tasks = index.scope[start..].iter().chain(&index.scope[..start]).take(LOOKAHEAD);
    let &shared = tasks.find(|&&task| index.routes_of[task].len() > 1)?;
    let (giver, given_at) = context.call_at(solution, shared)?;
    let taker = context
        .choose_among(index.routes_of[shared].iter().map(|&route| route as ShiftId).filter(|&route| route != giver))?;
    let (given, route) = (solution.route(giver).stops[given_at], solution.route(taker));
    let taken_at = route.position_of(shared)?;
    let returned_at = context.choose_among(route.trip_around(taken_at).filter(|&position| position != taken_at))?;

    let other = route.stops[returned_at];
    let returned = instance.tasks[other.task()].lots.pick(other.share, &mut [given.handled], Units::MAX, 0);
    (returned > 0).then_some(())?;
    context.lighten(solution, giver, given_at, given.share);
    solution.edit(taker, |route| route.add_share(taken_at, given.share));
    context.lighten(solution, taker, returned_at, returned);
    context.place(solution, giver, other.task(), returned, ceiling).then_some(())
}
