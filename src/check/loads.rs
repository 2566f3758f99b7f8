//! What is aboard along a route. Deliveries board at the depot visit before them; pickups leave at the one after.

use crate::model::{Amount, Cargo, Goods, Stop, StopKind};

/// Fills in every stop's load, and the cargo lists of depot stops. Returns what is left for the depot at the end.
pub(crate) fn fill_loads(stops: &mut [Stop], no_load: &Amount) -> Vec<Cargo> {
    let (mut load, mut for_depot) = (no_load.clone(), Vec::new());
    for position in 0..stops.len() {
        let (stop, later) = stops[position..].split_first_mut().expect("the position is inside the list");
        match (stop.kind, stop.goods()) {
            (StopKind::Depot, _) => {
                let mut loaded = Vec::new();
                let leg = later.iter().take_while(|stop| stop.kind != StopKind::Depot);
                for delivery in leg.filter(|stop| stop.kind == StopKind::Delivery) {
                    delivery
                        .goods()
                        .iter()
                        .chain(&delivery.shortfall)
                        .for_each(|goods| add(&mut loaded, delivery, goods));
                }
                load = loaded.iter().fold(no_load.clone(), |sum, cargo| sum.plus(&cargo.goods.quantity, 1.0));
                (stop.unloaded, stop.loaded) = (Some(std::mem::take(&mut for_depot)), Some(loaded));
            }
            (StopKind::Delivery, Some(goods)) => {
                load = load.plus(&goods.quantity, -1.0);
                stop.shortfall.iter().for_each(|goods| add(&mut for_depot, stop, goods));
            }
            (StopKind::Pickup, Some(goods)) if stop.shortfall.is_none() || !goods.is_empty() => {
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
