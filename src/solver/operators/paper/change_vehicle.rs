//! Builds a route for an idle vehicle from the tasks of a used one, by the greedy rule. What fits moves.

use crate::solver::operators::{LONGEST_MOVED, MoveContext};
use crate::solver::solution::Solution;
use crate::solver::start::greedy_route;
use crate::solver::tidy::tidy_changes;

pub(crate) fn apply(solution: &mut Solution, context: &mut MoveContext) -> Option<()> {
    let instance = solution.instance;
    let source = context.choose(&solution.committed().used)?;
    let target = context.any_idle(solution)?;
    if solution.route(source).stops.len() > LONGEST_MOVED {
        return None;
    }
    context.stops.clear();
    context.stops.extend(solution.route(source).calls());
    greedy_route(instance, target, &mut context.stops, &mut context.replay);
    if context.replay.stops.is_empty() {
        return None;
    }

    // The list now holds what is left of each call, in the route's order.
    solution.edit(source, |route| {
        for position in (0..route.stops().len()).rev() {
            let stop = route.stops()[position];
            if stop.is_call()
                && let Some(left) = context.stops.pop()
            {
                route.add_share(position, left.share - stop.share);
            }
        }
    });
    solution.edit(target, |route| route.extend(&context.replay.stops));
    tidy_changes(solution);
    let keeps_visit_limit = |task| solution.fulfilment(task).visits <= instance.tasks[task].visit_limit;
    solution.changed_tasks().all(keeps_visit_limit).then_some(())
}
