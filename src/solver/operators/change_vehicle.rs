//! Builds a route for an idle vehicle from the tasks of a used one, by the greedy rule. What fits moves.

use super::{LONGEST_MOVED, Workshop};
use crate::solver::solution::Solution;
use crate::solver::start::greedy_route;
use crate::solver::tidy::tidy_changes;

pub(super) fn apply(solution: &mut Solution, shop: &mut Workshop) -> Option<()> {
    let instance = solution.instance;
    let (source, target) = (shop.choose(&solution.committed().used)?, shop.any_idle(solution)?);
    (solution.route(source).stops.len() <= LONGEST_MOVED).then_some(())?;
    shop.stops.clear();
    shop.stops.extend(solution.route(source).calls());
    greedy_route(instance, target, &mut shop.stops, &mut shop.trial);
    (!shop.trial.stops.is_empty()).then_some(())?;

    // The list now holds what is left of each call, in the route's order.
    let mut left = shop.stops.iter().rev();
    solution.edit(source, |route| {
        for position in (0..route.stops().len()).rev() {
            let stop = route.stops()[position];
            if let Some(left) = stop.is_call().then(|| left.next()).flatten() {
                route.add_share(position, left.share - stop.share);
            }
        }
    });
    solution.edit(target, |route| route.extend(&shop.trial.stops));
    tidy_changes(solution, &mut shop.trial);
    solution
        .changed_tasks()
        .all(|task| solution.progress(task).visits <= instance.tasks[task].visit_limit)
        .then_some(())
}
