//! Ruin and recreate for making room: what is unserved may take the place of what was served.

use rand::RngExt;

use crate::solver::insert::{AT_ANY_COST, InsertionOptions};
use crate::solver::operators::MoveContext;
use crate::solver::operators::rebuild::{BLINK, fill_queue, order_queue, ruin_near};
use crate::solver::solution::Solution;
use crate::solver::tidy::{mend_changes, tidy_changes, trim_changes};

/// How many calls go on average.
const REMOVED: f64 = 11.0;
/// The chances of ruining around an unserved task, and of inserting the heaviest tasks first.
const AROUND_UNSERVED: f64 = 0.3;
const HEAVIEST_FIRST: f64 = 0.3;

/// `weights` says, by task, how much it matters that it is served. Returns whether the result is worth judging.
pub(in crate::solver) fn displace(solution: &mut Solution, context: &mut MoveContext, weights: &[f64]) -> bool {
    let index = solution.committed();
    let pool = if context.rng.random_bool(AROUND_UNSERVED) { &index.unserved } else { &index.scope };
    let Some(seed) = context.choose(pool) else { return false };
    let most_weight: f64 = index.unserved.iter().map(|&task| weights[task]).sum();
    let most_out = index.unserved.len();

    ruin_near(solution, context, seed, REMOVED);
    trim_changes(solution);
    tidy_changes(solution);
    fill_queue(solution, context, Some(seed));
    order_queue(solution, context, true);
    if context.rng.random_bool(HEAVIEST_FIRST) {
        context.queue.sort_by(|a, b| weights[b.task].total_cmp(&weights[a.task]));
    }

    let options = InsertionOptions { blink: BLINK, safe: false, ..InsertionOptions::THOROUGH };
    let mut out = 0;
    let mut weight_out = 0.0;
    for queued in &context.queue {
        let is_served = context.inserter.serve(solution, queued.task, &options, AT_ANY_COST, &mut context.rng);
        if !is_served && !solution.instance.tasks[queued.task].partial {
            out += 1;
            weight_out += weights[queued.task];
        }
        if out >= most_out && weight_out > most_weight {
            return false;
        }
    }
    mend_changes(solution);
    true
}
