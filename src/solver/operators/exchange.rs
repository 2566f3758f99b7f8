//! Swaps a visit of one route with a visit of another.

use super::Workshop;
use crate::solver::insert::place;
use crate::solver::solution::Solution;
use crate::solver::units::Cost;

pub(super) fn apply(solution: &mut Solution, shop: &mut Workshop, ceiling: Cost) -> Option<()> {
    let (first, first_position) = shop.any_call(solution)?;
    let second = shop.other_route(solution, first)?;
    let second_position = shop.call_in(solution.route(second))?;
    let (given, taken) = (solution.route(first).stops[first_position], solution.route(second).stops[second_position]);
    shop.lighten(solution, first, first_position, given.share);
    shop.lighten(solution, second, second_position, taken.share);
    // The second insertion may yet lift what the first route is penalised for.
    let relief = shop.penalty.of(&solution.route(first).violation);
    place(solution, shop, second, given.task(), given.share, ceiling + relief).then_some(())?;
    place(solution, shop, first, taken.task(), taken.share, ceiling).then_some(())
}
