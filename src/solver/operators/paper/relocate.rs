//! Moves a visit to another route.

use rand::RngExt;

use crate::solver::operators::context::{MoveContext, lighten};
use crate::solver::solution::Solution;
use crate::solver::units::Cost;

pub(crate) fn apply(solution: &mut Solution, context: &mut MoveContext, ceiling: Cost) -> Option<()> {
    let (source, position) = context.any_call(solution)?;
    // An idle vehicle is another route too, or the number of routes could only fall.
    let routes = solution.committed().used.len() as u32;
    let takes_idle = context.rng.random_ratio(1, routes.max(1));
    let target = if takes_idle { context.any_idle(solution) } else { context.other_route(solution, source) }?;
    let call = solution.route(source).stops[position];
    lighten(solution, source, position, call.share);
    context.place(solution, target, call, ceiling)
}
