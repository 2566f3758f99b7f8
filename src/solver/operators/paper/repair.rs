//! Hands the excess of an overloaded trip to another route.

use crate::solver::instance::{Stop, Units};
use crate::solver::operators::context::{MoveContext, lighten};
use crate::solver::solution::Solution;
use crate::solver::units::{Cost, ShiftId};

pub(crate) fn apply(solution: &mut Solution, context: &mut MoveContext, ceiling: Cost) -> Option<()> {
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
