//! Puts one task where greedy insertion would not, and lets the tasks around it choose again. No single task pays for
//! an idle vehicle's activation or for a new trip; once one has, others follow.

use rand::RngExt;

use crate::solver::operators::MoveContext;
use crate::solver::operators::rebuild::{recreate, remove_string, ruin_near};
use crate::solver::solution::Solution;
use crate::solver::units::Cost;

/// An idle vehicle is drawn from this many that suit the task best, the better ones more often.
const CANDIDATES: f64 = 12.0;
const LONGEST_CLEARING: usize = 6;

/// Takes an idle vehicle.
pub(crate) fn activate(solution: &mut Solution, context: &mut MoveContext, ceiling: Cost) -> Option<()> {
    let seed = context.choose(&solution.committed().scope)?;
    let skipped = (context.rng.random::<f64>().powi(2) * CANDIDATES) as usize;
    let shortlist = solution.instance.shortlist(solution.instance.principal(seed));
    let idle = shortlist.iter().filter_map(|&(_, class)| solution.idle_shift(class));
    let shift = idle.take(skipped + 1).last()?;
    ruin_near(solution, context, seed, context.settings.removed);
    context.force(solution, seed, shift)?;
    recreate(solution, context, seed, ceiling)
}

/// Takes a random route, in which half of the time a string is removed to make room.
pub(crate) fn apply(solution: &mut Solution, context: &mut MoveContext, ceiling: Cost) -> Option<()> {
    let seed = context.choose(&solution.committed().scope)?;
    let shift = context.choose(&solution.committed().used)?;
    if context.rng.random() {
        let position = context.call_in(solution.route(shift))?;
        remove_string(solution, context, shift, position, LONGEST_CLEARING);
    }
    ruin_near(solution, context, seed, context.settings.removed);
    context.force(solution, seed, shift)?;
    recreate(solution, context, seed, ceiling)
}
