//! Two routes share a task. One takes over the other's share, and hands it as much of another task in return.

use rand::RngExt;

use crate::solver::instance::{Stop, Units};
use crate::solver::operators::context::{MoveContext, lighten};
use crate::solver::solution::Solution;
use crate::solver::units::{Cost, ShiftId};

/// Split tasks are looked for among this many, from a random one on.
const LOOKAHEAD: usize = 100;

pub(crate) fn apply(solution: &mut Solution, context: &mut MoveContext, ceiling: Cost) -> Option<()> {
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
