//! What a live route carries: where the goods of each call get on and off, and which are aboard.

use serde::{Deserialize, Serialize};

use super::LiveRoute;
use super::live_route::LiveStop;
use crate::model::{Cargo, Goods, Handling, StopKind, Stowage, Time, is_default};

/// Where goods are fetched from: a position among the task's waiting goods, or None for where the task says.
pub(crate) type Source = Option<usize>;

/// How the goods of a call travel. The default is that of a route with one depot.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Haul {
    /// The depot that they are bound to. None for any of the route's.
    #[serde(skip_serializing_if = "is_default")]
    pub depot: Option<String>,
    /// Whether they ride from one call to another, as those of a delivery do too once they wait somewhere.
    #[serde(skip_serializing_if = "is_default")]
    pub is_shipment: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub source: Source,
    /// For a pickup: whether they were left where the vehicle broke down, and are to be picked up again.
    #[serde(skip_serializing_if = "is_default")]
    pub is_left_behind: bool,
}

/// Goods that are on the vehicle.
pub(super) struct Aboard {
    /// Of the delivery ahead that is to take them, or of the stop behind that has left them for a depot.
    pub position: usize,
    pub cargo: Cargo,
}

/// A task with the source of its goods, or a depot.
pub(super) type Key<'a> = (&'a str, Source);

impl LiveStop {
    pub(super) fn picks_up_shipment(&self) -> bool {
        self.haul.is_shipment && self.stop.kind == StopKind::Pickup
    }

    pub(super) fn delivers_shipment(&self) -> bool {
        self.haul.is_shipment && self.stop.kind == StopKind::Delivery
    }

    /// Whether it takes goods of `task` from `source`. For depot goods, that is the one call that they have.
    pub(super) fn draws_on(&self, task: &str, source: Source) -> bool {
        self.is_at(task) && self.haul.source == source && !self.delivers_shipment()
    }

    fn cargo(&self, goods: Goods) -> Cargo {
        Cargo { task: self.stop.task.clone().unwrap_or_default(), goods }
    }
}

impl LiveRoute {
    pub(super) fn stowage(&self) -> Stowage<Key<'_>> {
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

    /// None for a stop that is no depot visit.
    pub(super) fn depot_visited<'a>(&'a self, live: &'a LiveStop) -> Option<&'a str> {
        live.is_depot().then(|| live.stop.depot.as_deref().unwrap_or(&self.depot))
    }

    /// The depot that the leftovers of the stop at `position` ride to.
    pub(super) fn depot_for_leftovers(&self, position: usize) -> &str {
        self.stowage().depot_for_leftovers(position).map_or(&self.depot, |(depot, _)| depot)
    }

    /// Whether the stop at `position` is a delivery ahead whose goods have been loaded.
    pub(super) fn is_aboard(&self, position: usize) -> bool {
        position >= self.completed && self.stowage().boarding(position).is_some_and(|on| on < self.completed)
    }

    /// The position of the other call for the same share of a shipment.
    pub(super) fn other_end(&self, position: usize) -> Option<usize> {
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
    pub(super) fn leftovers(&self) -> Vec<Aboard> {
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

    pub(super) fn goods_aboard(&self) -> Vec<Aboard> {
        let mut aboard = self.leftovers();
        for position in self.stowage().deliveries_aboard(self.completed) {
            let live = &self.stops[position];
            aboard.push(Aboard { position, cargo: live.cargo(live.stop.goods().unwrap_or_default()) });
        }
        aboard
    }

    /// The ids of the tasks whose goods are on the vehicle.
    pub fn tasks_aboard(&self) -> Vec<String> {
        self.goods_aboard().into_iter().map(|aboard| aboard.cargo.task).collect()
    }

    /// Whether these goods were picked up at a call for another. Recalled ones may be listed at a depot visit since.
    pub(super) fn is_shipped(&self, aboard: &Aboard) -> bool {
        let live = &self.stops[aboard.position];
        let is_recalled_pickup =
            |earlier: &LiveStop| earlier.is_at(&aboard.cargo.task) && !earlier.stop.recalled.is_empty();
        live.haul.is_shipment || (live.is_depot() && self.stops[..aboard.position].iter().any(is_recalled_pickup))
    }

    /// What it has aboard of `task` that was picked up at a call, and is not yet done.
    pub(super) fn shipped(&self, task: &str) -> Option<Goods> {
        let is_shipped = |aboard: &Aboard| aboard.cargo.task == task && self.is_shipped(aboard);
        self.behind().iter().find(|live| live.is_at(task) && live.haul.is_shipment)?;
        Goods::sum(self.goods_aboard().into_iter().filter(is_shipped).map(|aboard| aboard.cargo.goods))
    }

    /// The tasks of the depot goods that ride back undelivered, each with when they are expected there.
    pub(super) fn returns(&self) -> Vec<(String, Time)> {
        let is_undelivered = |aboard: &Aboard| {
            let live = &self.stops[aboard.position];
            !live.haul.is_shipment && live.stop.kind != StopKind::Pickup
        };
        let undelivered = self.leftovers().into_iter().filter(is_undelivered);
        undelivered.filter_map(|aboard| Some((aboard.cargo.task, self.back_at_depot(aboard.position)?))).collect()
    }

    /// When the leftovers of the stop at `position` are expected at their depot.
    pub(super) fn back_at_depot(&self, position: usize) -> Option<Time> {
        self.stops[self.stowage().unloading(position)?].stop.start
    }
}
