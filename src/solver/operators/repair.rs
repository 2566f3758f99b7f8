//! Hands the excess of an overloaded leg to another route.

use super::Workshop;
use crate::solver::insert::place;
use crate::solver::instance::Units;
use crate::solver::solution::Solution;
use crate::solver::units::Cost;

pub(super) fn apply(solution: &mut Solution, shop: &mut Workshop, ceiling: Cost) -> Option<()> {
    let instance = solution.instance;
    (solution.violation().excess > 0).then_some(())?;
    let source = shop.choose_among(
        solution.committed().used.iter().copied().filter(|&shift| solution.route(shift).violation.excess > 0),
    )?;
    let route = solution.route(source);
    let (first_gap, excess) = route.first_overload(instance, 0)?;
    let position = shop.choose_among(route.leg_around(first_gap))?;
    let target = shop.other_route(solution, source)?;

    let call = route.stops[position];
    let kept = instance.tasks[call.task()].lots.pick(call.share, &mut [call.handled() - excess], Units::MAX, 0);
    shop.lighten(solution, source, position, call.share - kept);
    (kept < call.share && place(solution, shop, target, call.task(), call.share - kept, ceiling)).then_some(())
}
