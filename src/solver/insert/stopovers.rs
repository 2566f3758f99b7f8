//! A shipment needs no depot, so its pairs bring no visit. But where roads are missing or detours are shortcuts, the only
//! way may lead through one.

use crate::solver::instance::{Instance, Shift};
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
        // The scan has tried the direct way.
        ways.into_iter().skip(1).map(move |stops| Route::of(instance, shift, &stops))
    });
    let affordable = routes.filter(|route| route.is_feasible() && route.cost < allowance);
    let Some(cheapest) = affordable.min_by_key(|route| route.cost) else { return false };
    solution.edit(cheapest.shift, |route| route.extend(&cheapest.stops));
    true
}

/// The `ends` in order, with each choice of stopovers before, between and after them. The first way has none.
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
    let ways = shift.depots.iter().map(|&depot| (depot, instance.leg_by_depot(&instance.legs, shift, from, depot, to)));
    let shortcuts = ways.filter(|(_, way)| way.duration < direct.duration || way.distance < direct.distance);
    let (quickest, _) = shortcuts.min_by_key(|(_, way)| way.duration)?;
    Some(Stop::depot(instance, quickest))
}
