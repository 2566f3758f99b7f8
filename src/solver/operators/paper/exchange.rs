//! Swaps a visit of one route with a visit of another.

use crate::solver::operators::context::{MoveContext, lighten};
use crate::solver::solution::Solution;
use crate::solver::units::Cost;

pub(crate) fn apply(solution: &mut Solution, context: &mut MoveContext, ceiling: Cost) -> Option<()> {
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
