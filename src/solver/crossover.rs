//! Breeding: a child with some routes of one parent and the rest of another.

use rand::RngExt;

use super::operators::Workshop;
use super::preset::tune;
use super::route::Stop;
use super::snapshot::Snapshot;
use super::solution::Solution;
use super::tidy::{mend_changes, withdraw};
use super::units::ShiftId;

/// Gives `child` some of `donor`'s routes, vehicles included, in place of its own routes that are most like them.
/// Tasks that lose their route are left unserved.
pub(super) fn graft(child: &mut Solution, donor: &Snapshot, shop: &mut Workshop) {
    let instance = child.instance;
    let gifts = choose_gifts(child, donor, shop);
    let calls = || gifts.iter().flat_map(|&shift| &donor.routes[shift]).filter(|stop| stop.is_call());

    let mut kept: Vec<_> = child.committed().used.iter().map(|&shift| (shift, child.route(shift).call_count())).collect();
    calls().for_each(|call| withdraw(child, call.task()));
    kept.retain(|&(shift, _)| instance.shifts[shift].under_way.is_none());
    let is_needed = |shift: ShiftId| gifts.contains(&shift) && instance.classes[instance.shifts[shift].class].len() == 1;
    kept.sort_by_key(|&(shift, calls)| (!is_needed(shift), 1000 * child.route(shift).call_count() / calls.max(1)));
    let dropped = gifts.len().saturating_sub(usize::from(shop.rng.random_bool(tune!(x_fewer, 0.2))));
    for (place, &(shift, _)) in kept.iter().enumerate() {
        if place < dropped || is_needed(shift) {
            child.edit(shift, |route| route.clear());
        }
    }
    for &gift in &gifts {
        let equals = instance.classes[instance.shifts[gift].class].iter();
        if let Some(&shift) = equals.into_iter().find(|&&shift| child.route(shift).call_count() == 0) {
            child.edit(shift, |route| {
                route.clear();
                route.extend(&donor.routes[gift]);
            });
        }
    }
    mend_changes(child, &mut shop.trial);
}

/// The donor's routes that pass nearest to a random task.
fn choose_gifts(child: &Solution, donor: &Snapshot, shop: &mut Workshop) -> Vec<ShiftId> {
    let instance = child.instance;
    let Some(seed) = shop.choose(&child.committed().scope) else { return Vec::new() };
    let distance = |stops: &[Stop]| stops.iter().filter(|stop| stop.is_call()).map(|stop| instance.legs.get(seed, stop.site()).distance).min();
    let free = donor.routes.iter().enumerate().filter(|&(shift, _)| instance.shifts[shift].under_way.is_none());
    let mut routes: Vec<_> = free.filter_map(|(shift, stops)| Some((distance(stops)?, shift))).collect();
    routes.sort_unstable();
    let count = shop.rng.random_range(1..=((routes.len() as f64 * tune!(x_most, 0.5)) as usize).max(1));
    routes.into_iter().take(count).map(|(_, shift)| shift).collect()
}
