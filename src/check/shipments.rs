//! Whether a route delivers of each shipment just what it picks up.

use std::collections::BTreeMap;

use crate::model::{Goods, Itinerary, StopKind};

/// What is wrong, each with the position of the stop that it is said of.
pub(super) fn objections(route: &Itinerary) -> Vec<(usize, &'static str)> {
    let mut objections = Vec::new();
    // By task: the position of the last pickup, and the goods.
    let mut aboard = BTreeMap::<Option<usize>, (usize, Goods)>::new();
    for (position, step) in route.steps.iter().enumerate().filter(|(_, step)| step.is_shipment) {
        let held = aboard.remove(&step.task);
        let (pickup, goods, taken_off) = match (step.kind, held) {
            (StopKind::Pickup, None) if step.failed() => continue,
            (StopKind::Pickup, held) => {
                let goods = held.map_or_else(|| step.goods.clone(), |(_, held)| held.plus(&step.goods));
                (position, goods, Goods::sum(step.recalled.iter().map(|cargo| cargo.goods.clone())))
            }
            (_, Some((pickup, held))) => {
                (pickup, held, Goods::sum(step.shortfall.iter().chain([&step.goods]).cloned()))
            }
            (_, None) => {
                objections.push((position, "delivers what the vehicle has not picked up"));
                continue;
            }
        };
        match taken_off {
            None => _ = aboard.insert(step.task, (pickup, goods)),
            Some(off) if !off.fits_in(&goods) => {
                objections.push((position, "delivers more than, or other than, the vehicle has picked up"));
            }
            Some(off) if goods.fits_in(&off) => {}
            Some(off) => _ = aboard.insert(step.task, (pickup, goods.minus(&off))),
        }
    }
    objections
        .extend(aboard.into_values().map(|(pickup, _)| (pickup, "picks up goods that the vehicle does not deliver")));
    objections
}
