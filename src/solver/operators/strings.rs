//! String ruin and recreate (Christiaens and Vanden Berghe's SISR): removes short strings of calls from trips that
//! pass near one task, and inserts them again.

use rand::RngExt;

use super::MoveContext;
use super::recreate::recreate;
use super::ruin::ruin_near;
use crate::solver::solution::Solution;
use crate::solver::units::{Cost, TaskId};

/// How many calls go on average.
const REMOVED: f64 = 11.0;
/// Where routes are single trips of fewer calls than this, smaller moves pay better.
const SHORT_ROUTE: usize = 8;
const REMOVED_FROM_SHORT_ROUTES: f64 = 7.0;

pub(super) fn apply(solution: &mut Solution, context: &mut MoveContext, ceiling: Cost) -> Option<()> {
    let seed = draw_seed(solution, context)?;
    let index = solution.committed();
    let has_short_routes = context.shape.single_trips && index.scope.len() < SHORT_ROUTE * index.used.len();
    ruin_near(solution, context, seed, if has_short_routes { REMOVED_FROM_SHORT_ROUTES } else { REMOVED });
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
