//! Goods that wait to be fetched somewhere other than where their task says: after a breakdown, or back at a depot.
//!
//! All that is still wanted of a task is in exactly one place: where the task says, in one lot of waiting goods, or aboard.

use super::StoredTask;
use crate::dispatch::route::{LiveRoute, Source};
use crate::model::{Goods, Kind, ShipmentEnd, StopKind, Task, Time, Window};

impl StoredTask {
    pub fn sources(&self) -> impl Iterator<Item = Source> + use<> {
        std::iter::once(None).chain((0..self.waiting.len()).map(Some))
    }

    pub fn all_waiting(&self) -> Option<Goods> {
        Goods::sum(self.waiting.iter().filter_map(|waiting| waiting.goods.clone()))
    }

    /// Whether some goods wait where nobody looks after them.
    pub fn is_stranded(&self) -> bool {
        self.waiting.iter().any(|waiting| waiting.goods.is_some() && waiting.depot.is_none())
    }

    /// What calls are still to draw on `source` for. `routes` are the live ones that call at the task.
    /// Depot goods count until they are delivered, and a shipment until it is picked up.
    pub fn stock<'r>(&self, source: Source, routes: impl Iterator<Item = &'r LiveRoute>) -> Option<Goods> {
        let wanted = self.wanted()?;
        match source {
            Some(position) => self.waiting[position].goods.clone(),
            None => {
                let shipped = routes.filter_map(|route| route.shipped(&self.task.id));
                Goods::less(Some(wanted), Goods::sum(shipped.chain(self.all_waiting())))
            }
        }
    }

    /// The task as it is for the goods of `source`, with its whole quantity.
    pub fn task_from(&self, source: Source) -> Task {
        let mut task = self.task.clone();
        let offered = task.windows_at_mut(task.kind.last_stop());
        if let Some(booked) = self.booked_window.filter(|booked| offered.contains(booked)) {
            *offered = vec![booked];
        }
        let Some(waiting) = source.map(|position| &self.waiting[position]) else { return task };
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

    /// As [`Self::task_from`], with its windows from `retry_from` on. None if they have closed by then.
    pub fn task_to_retry(&self, source: Source) -> Option<Task> {
        let task = self.task_from(source);
        match self.retry_from {
            Some(time) => task.not_before(time),
            None => Some(task),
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

    /// From its first window to its last. Without any it is its promise, or else all time.
    pub fn period(&self) -> Window {
        let windows = self.task.all_windows().copied();
        windows.reduce(|one, other| one.hull(&other)).or(self.commitment.promised).unwrap_or_default()
    }

    pub fn fetch(&mut self, position: usize, goods: Goods) {
        let waiting = &mut self.waiting[position];
        waiting.goods = Goods::less(waiting.goods.take(), Some(goods));
    }

    /// Takes `goods` from the lots that wait, the latest first, as far as those have them.
    pub fn fetch_from_any(&mut self, goods: Goods) {
        let mut left = Some(goods);
        for position in (0..self.waiting.len()).rev() {
            let (Some(lot), Some(wanted)) = (&self.waiting[position].goods, &left) else { continue };
            let taken = self.task.overlap(lot, wanted);
            left = Goods::less(left, Some(taken.clone()));
            self.fetch(position, taken);
        }
    }

    pub fn put_back(&mut self, position: usize, goods: Goods) {
        let waiting = &mut self.waiting[position];
        waiting.goods = Goods::sum(waiting.goods.take().into_iter().chain([goods]));
    }
}
