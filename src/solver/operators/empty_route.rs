//! Empties the shorter of two random routes. Strings alone seldom take a route's last call, which is what saves its trip.

use super::strings::ruin_near;
use super::{MoveContext, recreate};
use crate::solver::solution::Solution;
use crate::solver::units::Cost;

/// Greedy insertion has no hope of placing more calls as well as they were.
const MOST_CALLS: usize = 15;
const ALSO_REMOVED: f64 = 5.0;

pub(super) fn apply(solution: &mut Solution, context: &mut MoveContext, ceiling: Cost) -> Option<()> {
    let used = &solution.committed().used;
    let routes = [context.choose(used)?, context.choose(used)?].map(|shift| solution.route(shift));
    let route =
        routes.into_iter().min_by_key(|route| route.call_count()).filter(|route| route.call_count() <= MOST_CALLS)?;
    let (shift, seed) = (route.shift, route.stops[context.call_in(route)?].task());
    solution.edit(shift, |route| route.clear());
    ruin_near(solution, context, seed, ALSO_REMOVED);
    recreate(solution, context, Some(seed), ceiling)
}
