//! What is aboard along a route.

use crate::model::{Amount, Cargo, Goods, Stop, StopKind, Stowage};

/// Goods that are bound for a depot and never get there.
pub(crate) struct Leftovers<Key> {
    /// None for any.
    pub depot: Option<Key>,
    pub cargo: Cargo,
}

/// Fills in every stop's load, and the cargo lists of depot stops. Returns what is left for the depots at the end.
pub(crate) fn fill_loads<Key: Copy + Eq>(
    stops: &mut [Stop],
    stowage: &Stowage<Key>,
    no_load: &Amount,
) -> Vec<Leftovers<Key>> {
    let mut loadings = loadings(stops, stowage);
    let mut load = no_load.clone();
    let mut for_depots: Vec<Leftovers<Key>> = Vec::new();
    for (position, stop) in stops.iter_mut().enumerate() {
        let handling = &stowage.stops[position];
        let mut leftovers = stop.recalled.clone();
        match (stop.kind, stop.goods()) {
            (StopKind::Depot, _) => {
                let mut unloaded = Vec::new();
                for Leftovers { cargo, .. } in for_depots.extract_if(.., |aboard| handling.serves(aboard.depot)) {
                    load = load.plus(&cargo.goods.quantity, -1.0);
                    add_cargo(&mut unloaded, &cargo.task, &cargo.goods);
                }
                let loaded = std::mem::take(&mut loadings[position]);
                load = loaded.iter().fold(load, |sum, cargo| sum.plus(&cargo.goods.quantity, 1.0));
                stop.unloaded = Some(unloaded);
                stop.loaded = Some(loaded);
            }
            (StopKind::Delivery, Some(goods)) => {
                if stowage.boarding(position).is_some() {
                    load = load.plus(&goods.quantity, -1.0);
                }
                leftovers.extend(stop.shortfall.clone().map(|goods| cargo_of(stop, goods)));
            }
            (StopKind::Pickup, Some(goods)) if !stop.has_failed() => {
                load = load.plus(&goods.quantity, 1.0);
                if !handling.is_shipment {
                    leftovers.push(cargo_of(stop, goods));
                }
            }
            _ => {}
        }
        let depot = stowage.depot_for_leftovers(position);
        for_depots.extend(leftovers.into_iter().map(|cargo| Leftovers { depot, cargo }));
        // Sums of fractions leave dust.
        if load.is_about(no_load) {
            load = load.times(0.0);
        }
        stop.load = load.clone();
    }
    for_depots
}

/// By position: what a depot visit takes aboard.
fn loadings<Key: Copy + Eq>(stops: &[Stop], stowage: &Stowage<Key>) -> Vec<Vec<Cargo>> {
    let mut loadings: Vec<_> = stops.iter().map(|stop| stop.recalled.clone()).collect();
    for (position, stop) in stops.iter().enumerate() {
        let Some(boarding) = stowage.boarding(position) else { continue };
        for goods in stop.goods().iter().chain(&stop.shortfall) {
            add_cargo(&mut loadings[boarding], stop.task.as_deref().unwrap_or_default(), goods);
        }
    }
    loadings
}

fn cargo_of(stop: &Stop, goods: Goods) -> Cargo {
    Cargo { task: stop.task.clone().unwrap_or_default(), goods }
}

pub(crate) fn add_cargo(list: &mut Vec<Cargo>, task: &str, goods: &Goods) {
    match list.iter_mut().find(|cargo| cargo.task == task) {
        Some(cargo) => cargo.goods = cargo.goods.plus(goods),
        None => list.push(Cargo { task: task.to_owned(), goods: goods.clone() }),
    }
}

/// As far as `list` has them.
pub(crate) fn take_cargo(list: &mut Vec<Cargo>, task: &str, goods: &Goods) {
    let Some(position) = list.iter().position(|cargo| cargo.task == task) else { return };
    match list[position].goods.beyond(goods) {
        Some(left) => list[position].goods = left,
        None => drop(list.remove(position)),
    }
}
