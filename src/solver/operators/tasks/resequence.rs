//! Shortens a long run of calls that may come in any order. Strings are too short to mend its large shape.

use crate::solver::operators::MoveContext;
use crate::solver::solution::Solution;

/// A shorter run is left to strings. Of a longer one a part is taken, so that one move does not hold up the stop signal.
pub(in crate::solver) const SHORTEST_RUN: usize = 50;
const LONGEST_RUN: usize = 2000;

pub(crate) fn apply(solution: &mut Solution, context: &mut MoveContext) -> Option<()> {
    let instance = solution.instance;
    let (shift, position) = context.any_call(solution)?;
    let route = solution.route(shift);
    let run = route.interchangeable_calls(instance, position);
    if run.len() < SHORTEST_RUN {
        return None;
    }
    let start = run.start.max(position.saturating_sub(LONGEST_RUN / 2).min(run.end.saturating_sub(LONGEST_RUN)));
    let run = start..run.end.min(start + LONGEST_RUN);

    let calls = &route.stops[run.clone()];
    let sites =
        [route.gaps[run.start].from()].into_iter().chain(route.gaps[run.start..=run.end].iter().map(|gap| gap.to()));
    let order = context.path.shorten(instance, &instance.shifts[shift], sites, &mut context.rng)?;
    context.stops.clear();
    context.stops.extend(order.map(|number| calls[number]));
    solution.edit(shift, |route| route.replace(run, &context.stops));
    solution.route(shift).is_feasible().then_some(())
}
