//! Swaps a visit of one route with a visit of another.

use super::MoveContext;
use crate::solver::solution::Solution;
use crate::solver::units::Cost;

pub(super) fn apply(solution: &mut Solution, context: &mut MoveContext, ceiling: Cost) -> Option<()> {
    let (first, first_position) = context.any_call(solution)?;
    let second = context.other_route(solution, first)?;
    let second_position = context.call_in(solution.route(second))?;
    let (given, taken) = (solution.route(first).stops[first_position], solution.route(second).stops[second_position]);
    context.lighten(solution, first, first_position, given.share);
    context.lighten(solution, second, second_position, taken.share);
    // The second insertion may yet lift what the first route is penalised for.
    let relief = context.penalty.of(&solution.route(first).violation);
    context.place(solution, second, given.task(), given.share, ceiling + relief).then_some(())?;
    context.place(solution, first, taken.task(), taken.share, ceiling).then_some(())
}
