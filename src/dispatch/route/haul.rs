//! What a live route carries: where the goods of each call get on and off, and which are aboard.

use super::LiveRoute;
use super::stop::{LiveStop, Source};
use crate::model::{Cargo, Goods, Handling, StopKind, Stowage, Time};
use crate::replay::add_cargo;

/// Goods that are on the vehicle.
pub(crate) struct Aboard {
    /// Of the delivery ahead that is to take them, or of the stop behind that has left them for a depot.
    pub position: usize,
    pub cargo: Cargo,
}

/// A task with the source of its goods, or a depot.
pub(crate) type Key<'a> = (&'a str, Source);

impl LiveRoute {
    pub fn stowage(&self) -> Stowage<Key<'_>> {
        self.stops.iter().map(|live| self.handling(live)).collect()
    }

    fn handling<'a>(&'a self, live: &'a LiveStop) -> Handling<Key<'a>> {
        let depot = self.depot_visited(live).or(live.haul.depot.as_deref());
        Handling {
            kind: live.stop.kind,
            task: live.stop.task.as_deref().map(|task| (task, live.haul.source)),
            depot: depot.map(|depot| (depot, None)),
            is_shipment: live.haul.is_shipment,
        }
    }

    /// The depot that the leftovers of the stop at `position` ride to.
    pub fn depot_for_leftovers(&self, position: usize) -> &str {
        self.stowage().depot_for_leftovers(position).map_or(&self.depot, |(depot, _)| depot)
    }

    /// Whether the stop at `position` is a delivery ahead whose goods have been loaded.
    pub fn is_aboard(&self, position: usize) -> bool {
        position >= self.completed && self.stowage().boarding(position).is_some_and(|on| on < self.completed)
    }

    /// The position of the other call for the same share of a shipment.
    pub fn other_end(&self, position: usize) -> Option<usize> {
        let stowage = self.stowage();
        match &self.stops[position] {
            live if live.delivers_shipment() => stowage.boarding(position),
            live if live.picks_up_shipment() => {
                (position..self.stops.len()).find(|&off| stowage.boarding(off) == Some(position))
            }
            _ => None,
        }
    }

    /// What has been picked up for a depot, and what will not be delivered after all.
    pub fn leftovers(&self) -> Vec<Aboard> {
        let stowage = self.stowage();
        let mut aboard = Vec::new();
        for (position, live) in self.behind().iter().enumerate() {
            let stop = &live.stop;
            let of_call = match stop.kind {
                StopKind::Pickup => stop.goods().filter(|_| !live.haul.is_shipment && !stop.has_failed()),
                _ => stop.shortfall.clone(),
            };
            let mut cargo =
                of_call.map(|goods| live.cargo(goods)).into_iter().chain(stop.recalled.iter().cloned()).peekable();
            if cargo.peek().is_some() && stowage.unloading(position).is_none_or(|visit| visit >= self.completed) {
                aboard.extend(cargo.map(|cargo| Aboard { position, cargo }));
            }
        }
        aboard
    }

    pub fn goods_aboard(&self) -> Vec<Aboard> {
        let mut aboard = self.leftovers();
        for position in self.stowage().deliveries_aboard(self.completed) {
            let live = &self.stops[position];
            aboard.push(Aboard { position, cargo: live.cargo(live.stop.goods().unwrap_or_default()) });
        }
        aboard
    }

    /// All that is on the vehicle, by task.
    pub fn cargo_aboard(&self) -> Vec<Cargo> {
        let mut cargo = Vec::new();
        for aboard in self.goods_aboard() {
            add_cargo(&mut cargo, &aboard.cargo.task, &aboard.cargo.goods);
        }
        cargo
    }

    /// The ids of the tasks whose goods were missing at a depot.
    pub fn tasks_not_loaded(&self) -> Vec<String> {
        self.behind().iter().flat_map(|live| &live.not_loaded).map(|cargo| cargo.task.clone()).collect()
    }

    /// The ids of the tasks whose goods are on the vehicle.
    pub fn tasks_aboard(&self) -> Vec<String> {
        self.goods_aboard().into_iter().map(|aboard| aboard.cargo.task).collect()
    }

    /// Whether these goods were picked up at a call for another. Recalled ones may be listed at a depot visit since.
    pub fn is_shipped(&self, aboard: &Aboard) -> bool {
        let live = &self.stops[aboard.position];
        let is_recalled_pickup =
            |earlier: &LiveStop| earlier.is_at(&aboard.cargo.task) && !earlier.stop.recalled.is_empty();
        live.haul.is_shipment || (live.is_depot() && self.stops[..aboard.position].iter().any(is_recalled_pickup))
    }

    /// What it has aboard of `task` that was picked up at a call, and is not yet done.
    pub fn shipped(&self, task: &str) -> Option<Goods> {
        let is_shipped = |aboard: &Aboard| aboard.cargo.task == task && self.is_shipped(aboard);
        self.behind().iter().find(|live| live.is_at(task) && live.haul.is_shipment)?;
        Goods::sum(self.goods_aboard().into_iter().filter(is_shipped).map(|aboard| aboard.cargo.goods))
    }

    /// The tasks of the depot goods that ride back undelivered, each with when they are expected there.
    pub fn returns(&self) -> Vec<(String, Time)> {
        let is_undelivered = |aboard: &Aboard| {
            let live = &self.stops[aboard.position];
            !live.haul.is_shipment && live.stop.kind != StopKind::Pickup
        };
        let undelivered = self.leftovers().into_iter().filter(is_undelivered);
        undelivered.filter_map(|aboard| Some((aboard.cargo.task, self.back_at_depot(aboard.position)?))).collect()
    }

    /// When the leftovers of the stop at `position` are expected at their depot.
    pub fn back_at_depot(&self, position: usize) -> Option<Time> {
        self.stops[self.stowage().unloading(position)?].stop.start
    }
}
