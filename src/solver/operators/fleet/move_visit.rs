//! Takes a depot visit to another depot, or to another place in its route. Strings leave the visits as they are for as
//! long as one call needs them.

use rand::RngExt;

use crate::solver::instance::Stop;
use crate::solver::operators::MoveContext;
use crate::solver::operators::rebuild::{ALSO_REMOVED, recreate, ruin_near};
use crate::solver::solution::Solution;
use crate::solver::tidy::drop_empty_trips;
use crate::solver::units::{Cost, DepotId};

/// The depot is the nearer of so many random ones.
const DRAWS: usize = 3;
/// A visit that keeps its depot moves by up to so many stops.
const FARTHEST: usize = 6;

pub(crate) fn apply(solution: &mut Solution, context: &mut MoveContext, ceiling: Cost) -> Option<()> {
    let instance = solution.instance;
    let (shift, call) = context.any_call(solution)?;
    let route = solution.route(shift);
    let seed = route.stops[call].task();
    let position = context.depot_visit_in(route)?;
    let old = route.stops[position];

    let (visit, gap) = if instance.uses.through_goods && context.rng.random() {
        let near = position.saturating_sub(FARTHEST)..route.stops.len().min(position + FARTHEST + 1);
        (old, context.rng.random_range(near))
    } else {
        let rules = &instance.shifts[shift];
        let way = |&depot: &DepotId| {
            let site = instance.depot_site(depot);
            let inbound = instance.leg(rules, route.gaps[position].from(), site);
            (inbound + instance.leg(rules, site, route.gaps[position + 1].to())).distance
        };
        let drawn = (0..context.rng.random_range(1..=DRAWS)).filter_map(|_| context.choose(&rules.depots));
        let depot = drawn.filter(|&depot| Some(depot) != old.depot_id(instance)).min_by_key(way)?;
        (Stop::depot(instance, depot), position)
    };
    solution.edit(shift, |route| {
        route.remove(position);
        route.insert(gap, &[visit]);
        drop_empty_trips(route);
    });
    if context.rng.random() {
        ruin_near(solution, context, seed, ALSO_REMOVED);
    }
    recreate(solution, context, seed, ceiling)
}
