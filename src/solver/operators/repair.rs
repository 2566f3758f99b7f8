//! Hands the excess of an overloaded trip to another route.

use super::MoveContext;
use crate::solver::instance::Units;
use crate::solver::solution::Solution;
use crate::solver::units::Cost;

pub(super) fn apply(solution: &mut Solution, context: &mut MoveContext, ceiling: Cost) -> Option<()> {
    let instance = solution.instance;
    (solution.violation().overload > 0).then_some(())?;
    let source = context.choose_among(
        solution.committed().used.iter().copied().filter(|&shift| solution.route(shift).violation.overload > 0),
    )?;
    let route = solution.route(source);
    let (first_gap, excess) = route.loads[0].first_overload()?;
    let position = context.choose_among(route.trip_around(first_gap))?;
    let target = context.other_route(solution, source)?;

    let call = route.stops[position];
    let kept = instance.tasks[call.task()].lots.pick(call.share, &mut [call.handled - excess], Units::MAX, 0);
    context.lighten(solution, source, position, call.share - kept);
    (kept < call.share && context.place(solution, target, call.task(), call.share - kept, ceiling)).then_some(())
}
