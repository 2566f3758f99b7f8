//! A shipment needs no depot, so its pairs bring no visit. But where roads are missing or detours are shortcuts, the only
//! way may lead through one.

use crate::solver::instance::{Instance, Leg, Shift};
use crate::solver::route::{Route, Stop};
use crate::solver::solution::Solution;
use crate::solver::units::{Cost, Site, TaskId};

/// Gives all of the shipment that is picked up at `task` to the idle shift that serves it cheapest by way of depots, for
/// less than `allowance`. Returns whether there is one.
pub(super) fn serve_with_stopovers(solution: &mut Solution, task: TaskId, allowance: Cost) -> bool {
    let instance = solution.instance;
    let share = solution.fulfilment(task).unserved;
    let ends = [task, task + 1].map(|end| Stop::call(instance, end, share));
    let idle = instance.shortlist(task).iter().filter_map(|&(_, class)| solution.idle_shift(class));
    let routes = idle.flat_map(|shift| {
        let ways = ways_through(instance, &instance.shifts[shift], ends);
        ways.into_iter().map(move |stops| Route::of(instance, shift, &stops))
    });
    let affordable = routes.filter(|route| route.is_feasible() && route.cost < allowance);
    let Some(cheapest) = affordable.min_by_key(|route| route.cost) else { return false };
    solution.edit(cheapest.shift, |route| route.extend(&cheapest.stops));
    true
}

/// The `ends` in order, with each choice of stopovers before, between and after them.
fn ways_through(instance: &Instance, shift: &Shift, ends: [Stop; 2]) -> Vec<Vec<Stop>> {
    let sites = [shift.origin, ends[0].site(), ends[1].site(), shift.destination];
    let mut ways = vec![Vec::new()];
    for (position, &[from, to]) in sites.array_windows().enumerate() {
        if let Some(visit) = stopover(instance, shift, from, to) {
            let by_depot: Vec<_> = ways.iter().map(|way| [way, &[visit][..]].concat()).collect();
            ways.extend(by_depot);
        }
        ways.iter_mut().for_each(|way| way.extend(ends.get(position)));
    }
    ways
}

/// The quickest of the depot visits that make a leg quicker or shorter.
fn stopover(instance: &Instance, shift: &Shift, from: Site, to: Site) -> Option<Stop> {
    let direct = instance.leg(shift, from, to);
    let by_way_of = |visit: &Stop| {
        let stay = Leg { distance: 0, duration: visit.service };
        instance.leg(shift, from, visit.site()) + stay + instance.leg(shift, visit.site(), to)
    };
    let is_shortcut = |visit: &Stop| {
        let way = by_way_of(visit);
        way.duration < direct.duration || way.distance < direct.distance
    };
    let visits = shift.depots.iter().map(|&depot| Stop::depot(instance, depot));
    visits.filter(is_shortcut).min_by_key(|visit| by_way_of(visit).duration)
}
