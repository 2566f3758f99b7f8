//! Empties the shorter of two random routes. Strings alone seldom take a route's last call, which is what saves its
//! activation cost.

use crate::solver::operators::MoveContext;
use crate::solver::operators::rebuild::{recreate, ruin_near};
use crate::solver::solution::Solution;
use crate::solver::units::Cost;

/// Greedy insertion has no hope of placing more calls as well as they were.
const MOST_CALLS: usize = 15;
const ALSO_REMOVED: f64 = 5.0;

pub(crate) fn apply(solution: &mut Solution, context: &mut MoveContext, ceiling: Cost) -> Option<()> {
    let used = &solution.committed().used;
    let one = solution.route(context.choose(used)?);
    let other = solution.route(context.choose(used)?);
    let route = std::cmp::min_by_key(one, other, |route| route.call_count());
    if route.call_count() > MOST_CALLS {
        return None;
    }
    let seed = route.stops[context.call_in(route)?].task();
    solution.edit(route.shift, |route| route.clear());
    ruin_near(solution, context, seed, ALSO_REMOVED);
    recreate(solution, context, seed, ceiling)
}
