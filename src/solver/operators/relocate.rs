//! Moves a visit to another route.

use rand::RngExt;

use super::Workshop;
use crate::solver::insert::place;
use crate::solver::solution::Solution;
use crate::solver::units::Cost;

pub(super) fn apply(solution: &mut Solution, shop: &mut Workshop, ceiling: Cost) -> Option<()> {
    let (source, position) = shop.any_call(solution)?;
    // An idle vehicle is another route too, or the number of routes could only fall.
    let routes = solution.committed().used.len() as u32;
    let opens_route = shop.rng.random_ratio(1, routes.max(1));
    let target = if opens_route { shop.any_idle(solution) } else { shop.other_route(solution, source) }?;
    let call = solution.route(source).stops[position];
    shop.lighten(solution, source, position, call.share);
    place(solution, shop, target, call.task(), call.share, ceiling).then_some(())
}
