//! What the route's evaluator says of one spot.

use super::offer::{Form, Spot, between_depots};
use crate::model::Kind;
use crate::solver::instance::{Instance, Map, Share};
use crate::solver::route::{Route, Splice, Stop};
use crate::solver::score::Penalty;
use crate::solver::units::{Cost, Load, TaskId};

/// How much of `kind` fits.
#[inline(always)]
pub(super) fn room_at(route: &Route, spot: Spot, kind: Kind, dimension: usize) -> Load {
    let (gap, form) = match spot {
        Spot::Gap(gap, form) => (gap, form),
        Spot::TopUp(position) => (position + usize::from(kind == Kind::Pickup), Form::ALONE),
    };
    route.loads[dimension].room(gap, kind, form.depot_before, form.depot_after)
}

/// What `share` of `task` at `spot` adds to the route's cost and penalty. None if it is forbidden.
#[inline(always)]
pub(super) fn price(
    instance: &Instance,
    map: &impl Map,
    route: &Route,
    spot: Spot,
    task: TaskId,
    share: Share,
    penalty: &Penalty,
) -> Option<Cost> {
    let totals = match spot {
        Spot::Gap(..) if instance.tasks[task].is_too_small(share) => return None,
        Spot::Gap(gap, Form::ALONE) => route.totals_with(
            instance,
            map,
            &Splice { replaced: gap..gap, stops: &[Stop::call(instance, task, share)] },
        ),
        Spot::Gap(gap, form) => {
            let stops = &between_depots(instance, task, share)[form.part()];
            route.totals_with(instance, map, &Splice { replaced: gap..gap, stops })
        }
        Spot::TopUp(position) => {
            let call = Stop::call(instance, task, route.stops[position].share + share);
            route.totals_with(instance, map, &Splice { replaced: position..position + 1, stops: &[call] })
        }
    };
    let shift = &instance.shifts[route.shift];
    let new_penalty = penalty.of(&totals.violation(shift));
    if new_penalty == Penalty::PROHIBITIVE {
        return None;
    }
    // Mending what was prohibitive earns nothing, or it would outweigh any cost.
    let old_penalty = Some(penalty.of(&route.violation)).filter(|&old| old < Penalty::PROHIBITIVE).unwrap_or(0);
    Some(totals.cost(instance, shift) + new_penalty - route.cost - old_penalty)
}
