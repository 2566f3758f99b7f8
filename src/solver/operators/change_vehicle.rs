//! Builds a route for an idle vehicle from the tasks of a used one, by the greedy rule. What fits moves.

use super::{LONGEST_MOVED, MoveContext};
use crate::solver::solution::Solution;
use crate::solver::start::greedy_route;
use crate::solver::tidy::tidy_changes;

pub(super) fn apply(solution: &mut Solution, context: &mut MoveContext) -> Option<()> {
    let instance = solution.instance;
    let (source, target) = (context.choose(&solution.committed().used)?, context.any_idle(solution)?);
    (solution.route(source).stops.len() <= LONGEST_MOVED).then_some(())?;
    context.stops.clear();
    context.stops.extend(solution.route(source).calls());
    greedy_route(instance, target, &mut context.stops, &mut context.trial);
    (!context.trial.stops.is_empty()).then_some(())?;

    // The list now holds what is left of each call, in the route's order.
    let mut left = context.stops.iter().rev();
    solution.edit(source, |route| {
        for position in (0..route.stops().len()).rev() {
            let stop = route.stops()[position];
            if let Some(left) = stop.is_call().then(|| left.next()).flatten() {
                route.add_share(position, left.share - stop.share);
            }
        }
    });
    solution.edit(target, |route| route.extend(&context.trial.stops));
    tidy_changes(solution);
    solution
        .changed_tasks()
        .all(|task| solution.fulfilment(task).visits <= instance.tasks[task].visit_limit)
        .then_some(())
}
