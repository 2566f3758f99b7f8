//! Goods that wait to be fetched somewhere other than where their task says: after a breakdown, or back at a depot.
//!
//! All that is still wanted of a task is in exactly one place: where the task says, in one lot of waiting goods, or aboard.

use serde::{Deserialize, Serialize};

use super::haul::Source;
use super::{LiveRoute, StoredTask};
use crate::model::{Goods, Kind, Location, ShipmentEnd, StopKind, Task, Time, Window};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct WaitingGoods {
    /// None once all have been fetched. The entry stays, since calls name it by its position.
    pub goods: Option<Goods>,
    pub location: Location,
    /// If that is a depot: its id.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub depot: Option<String>,
    pub since: Option<Time>,
}

/// None if `taken` leaves nothing. That tells a task of 0 that is taken from one that is not.
pub(super) fn less(goods: Option<Goods>, taken: Option<Goods>) -> Option<Goods> {
    match (goods, taken) {
        (Some(goods), Some(taken)) => Some(goods.minus(&taken)).filter(|rest| !rest.is_empty()),
        (goods, _) => goods,
    }
}

impl StoredTask {
    pub(super) fn sources(&self) -> impl Iterator<Item = Source> + use<> {
        std::iter::once(None).chain((0..self.waiting.len()).map(Some))
    }

    pub(super) fn all_waiting(&self) -> Option<Goods> {
        Goods::sum(self.waiting.iter().filter_map(|waiting| waiting.goods.clone()))
    }

    /// Whether some goods wait where nobody looks after them.
    pub(super) fn is_stranded(&self) -> bool {
        self.waiting.iter().any(|waiting| waiting.goods.is_some() && waiting.depot.is_none())
    }

    /// What calls are still to draw on `source` for. `routes` are the live ones that call at the task.
    /// Depot goods count until they are delivered, and a shipment until it is picked up.
    pub(super) fn stock<'r>(&self, source: Source, routes: impl Iterator<Item = &'r LiveRoute>) -> Option<Goods> {
        let wanted = self.wanted()?;
        match source {
            Some(position) => self.waiting[position].goods.clone(),
            None => {
                let shipped = routes.filter_map(|route| route.shipped(&self.task.id));
                less(Some(wanted), Goods::sum(shipped.chain(self.all_waiting())))
            }
        }
    }

    /// The task as it is for the goods of `source`, with its whole quantity.
    pub(super) fn task_from(&self, source: Source) -> Task {
        let Some(waiting) = source.map(|position| &self.waiting[position]) else { return self.task.clone() };
        let task = self.task.clone();
        let windows = Vec::from_iter(waiting.since.map(|since| Window { earliest: Some(since), latest: None }));
        if task.kind == Kind::Pickup {
            return Task { location: Some(waiting.location), windows, setup: 0.0, due: None, late_cost: 0.0, ..task };
        }
        let delivery = task.delivery.as_deref().cloned().unwrap_or_else(|| ShipmentEnd {
            location: task.location_at(StopKind::Delivery),
            windows: task.windows.clone(),
            service: task.service,
            setup: task.setup,
        });
        let service = task.rules_at(StopKind::Pickup).service;
        Task {
            kind: Kind::Shipment,
            pickup: Some(Box::new(ShipmentEnd { location: waiting.location, windows, service, setup: 0.0 })),
            delivery: Some(Box::new(delivery)),
            location: None,
            windows: Vec::new(),
            service: 0.0,
            setup: 0.0,
            ready: None,
            ..task
        }
    }

    /// After this it is of no use to plan. Goods that are stranded keep their task open, whatever its windows.
    pub fn deadline(&self) -> Option<Time> {
        let source = self.waiting.iter().position(|waiting| waiting.goods.is_some());
        match source {
            _ if self.is_stranded() => None,
            Some(_) => self.task_from(source).deadline(),
            None => self.task.deadline(),
        }
    }

    pub(super) fn fetch(&mut self, position: usize, goods: Goods) {
        let waiting = &mut self.waiting[position];
        waiting.goods = less(waiting.goods.take(), Some(goods));
    }

    pub(super) fn put_back(&mut self, position: usize, goods: Goods) {
        let waiting = &mut self.waiting[position];
        waiting.goods = Goods::sum(waiting.goods.take().into_iter().chain([goods]));
    }
}
