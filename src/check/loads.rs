//! What is aboard along a route. Deliveries board at the depot visit before them; pickups leave at the one after.

use crate::model::{Amount, Cargo, Goods, Stop, StopKind};

/// Fills in every stop's load, and the cargo lists of depot stops. Returns what is left for the depot at the end.
pub(crate) fn fill_loads(stops: &mut [Stop], no_load: &Amount) -> Vec<Cargo> {
    let mut load = no_load.clone();
    let mut for_depot = Vec::new();
    for position in 0..stops.len() {
        let (stop, later) = stops[position..].split_first_mut().expect("the position is inside the list");
        match (stop.kind, stop.goods()) {
            (StopKind::Depot, _) => {
                let mut loaded = stop.recalled.clone();
                let trip = later.iter().take_while(|stop| stop.kind != StopKind::Depot);
                for delivery in trip.filter(|stop| stop.kind == StopKind::Delivery) {
                    for goods in delivery.goods().iter().chain(&delivery.shortfall) {
                        add(&mut loaded, delivery, goods);
                    }
                }
                load = loaded.iter().fold(no_load.clone(), |sum, cargo| sum.plus(&cargo.goods.quantity, 1.0));
                stop.unloaded = Some(std::mem::replace(&mut for_depot, stop.recalled.clone()));
                stop.loaded = Some(loaded);
            }
            (StopKind::Delivery, Some(goods)) => {
                load = load.plus(&goods.quantity, -1.0);
                stop.shortfall.iter().for_each(|goods| add(&mut for_depot, stop, goods));
            }
            (StopKind::Pickup, Some(goods)) if !stop.has_failed() => {
                load = load.plus(&goods.quantity, 1.0);
                add(&mut for_depot, stop, &goods);
            }
            _ => {}
        }
        stop.load = load.clone();
    }
    for_depot
}

fn add(list: &mut Vec<Cargo>, stop: &Stop, goods: &Goods) {
    let task = stop.task.as_deref().unwrap_or_default();
    match list.iter_mut().find(|cargo| cargo.task == task) {
        Some(cargo) => cargo.goods = cargo.goods.plus(goods),
        None => list.push(Cargo { task: task.to_owned(), goods: goods.clone() }),
    }
}
