//! String ruin and recreate (Christiaens and Vanden Berghe's SISR): removes short strings of calls from trips that
//! pass near one task, and inserts them again.

use rand::RngExt;

use crate::solver::operators::MoveContext;
use crate::solver::operators::rebuild::{recreate, ruin_near};
use crate::solver::solution::Solution;
use crate::solver::units::{Cost, TaskId};

pub(crate) fn apply(solution: &mut Solution, context: &mut MoveContext, ceiling: Cost) -> Option<()> {
    let seed = draw_seed(solution, context)?;
    ruin_near(solution, context, seed, context.settings.removed);
    recreate(solution, context, seed, ceiling)
}

fn draw_seed(solution: &Solution, context: &mut MoveContext) -> Option<TaskId> {
    let index = solution.committed();
    if !context.focus.is_empty() {
        Some(context.focus[context.rng.random_range(0..context.focus.len())])
    } else if !index.unserved.is_empty() && context.rng.random_ratio(1, 4) {
        context.choose(&index.unserved)
    } else {
        context.choose(&index.scope)
    }
}
