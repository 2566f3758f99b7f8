//! Taking a mistaken completion back.

use super::handbacks::Deposit;
use super::live_route::LiveStop;
use super::{LiveRoute, Planning, Refusal, RouteStatus, Work};
use crate::model::{StopKind, quoted};

impl Work {
    /// `stop` is a position or an id. Reopening a stop that is not completed changes nothing.
    pub fn reopen(&mut self, route_id: &str, stop: &str, planning: &Planning) -> Result<(), Refusal> {
        let route = self.route(route_id)?;
        let position = route.position_of(stop)?;
        if route.status == RouteStatus::Completed && route.completed == route.stops.len() {
            self.require_revivable(route)?;
        } else {
            route.require_live()?;
        }
        if position >= route.completed {
            return Ok(());
        }
        if position + 1 < route.completed {
            let last = route.completed - 1;
            return Err(Refusal::conflict(
                "stop_out_of_order",
                format!("stop {last} was completed later; reopen it first"),
            ));
        }

        let reopened = route.stops[position].clone();
        let deposits = reopened.undo.as_ref().map(|undo| undo.deposits.clone()).unwrap_or_default();
        self.require_not_fetched(&deposits)?;
        let route = self.route_mut(route_id)?;
        route.is_revived |= !route.is_live();
        route.undo_completion();
        route.refresh(planning);
        for Deposit { task, position, .. } in &deposits {
            self.task_mut(task)?.waiting[*position].goods = None;
            self.follow_task(task, false, planning)?;
        }
        let Some(task) = &reopened.stop.task else { return Ok(()) };
        let stored = self.task_mut(task)?;
        if reopened.stop.shortfall.is_some() {
            stored.retry_from = None;
        }
        if let Some((waiting, goods)) = reopened.goods_fetched() {
            stored.put_back(waiting, goods);
        }
        if self.task(task)?.closure.is_some() {
            self.send_for_stranded(task)?;
        }
        // Meanwhile the task may have changed, and what fell short may have gone to another route.
        self.follow_task(task, false, planning)
    }

    /// Goods cannot be back on one vehicle once another has taken them.
    fn require_not_fetched(&self, deposits: &[Deposit]) -> Result<(), Refusal> {
        for Deposit { task, position, goods } in deposits {
            let left = self.task(task)?.waiting.get(*position).and_then(|waiting| waiting.goods.as_ref());
            if !left.is_some_and(|left| left.is_about(goods)) {
                let message =
                    format!("the goods of task {} that were unloaded there have been fetched since", quoted(task));
                return Err(Refusal::conflict("goods_moved_on", message));
            }
        }
        Ok(())
    }

    /// A completed route can only go on if nothing that it relied on has moved on.
    fn require_revivable(&self, route: &LiveRoute) -> Result<(), Refusal> {
        let ended = |cause: String| Err(Refusal::conflict("route_ended", format!("the route has ended, and {cause}")));
        if self.booking(&route.vehicle, &route.availability).is_none_or(|booking| booking.route != route.id) {
            return ended("its availability has changed or has another route since".into());
        }
        let is_in_place =
            |id| self.depots.get(id).is_some_and(|depot| depot.location == route.depot_terms(id).location);
        if !route.depots().all(is_in_place) {
            return ended("its depot has moved or gone since".into());
        }
        let is_same_order = |id: &&str| {
            let stored = self.tasks.get(*id).filter(|stored| stored.routes.contains(&route.id));
            stored.is_some_and(|stored| {
                route.depots().any(|depot| self.may_go_through(stored, depot)) && route.agrees_with(&stored.task)
            })
        };
        match route.tasks().into_iter().find(|id| !is_same_order(id)) {
            Some(id) => ended(format!("task {} has been replaced or deleted since", quoted(id))),
            None => Ok(()),
        }
    }
}

impl LiveRoute {
    fn undo_completion(&mut self) {
        let position = self.completed - 1;
        let live = &mut self.stops[position];
        let undo = live.undo.take();
        if let Some(planned) = live.planned_goods() {
            live.stop.set_goods(planned);
        }
        live.stop.shortfall = None;
        live.stop.recalled.clear();
        let goods = live.stop.goods().unwrap_or_default();
        if let Some(delivery) = self.other_end(position).filter(|&end| end > position) {
            self.stops[delivery].stop.set_goods(goods);
        }
        self.completed = position;
        self.update_status();

        let Some(undo) = undo else { return };
        if undo.planned_departure.is_some() {
            self.stops[0].stop.departure = undo.planned_departure;
            self.completed = 0;
        }
        if let Some((planned_at, delivery)) = undo.dropped_delivery {
            let is_in_the_way =
                |live: &LiveStop| live.stop.task == delivery.stop.task || live.stop.kind == StopKind::Destination;
            let free = self.stops[position + 1..].iter().take_while(|live| !is_in_the_way(live)).count();
            self.stops.insert(planned_at.min(position + 1 + free), *delivery);
        }
        let planned_after = self.stops.iter().position(|live| Some(&live.id) == undo.planned_after.as_ref());
        if let Some(after) = planned_after.filter(|&after| after > position && self.may_come_after(position, after)) {
            self.stops[position..=after].rotate_left(1);
        }
    }

    /// Whether the call at `position` has the same goods to handle if it is made after the stop at `later`.
    fn may_come_after(&self, position: usize, later: usize) -> bool {
        let stowage = self.stowage();
        let call = stowage.stops[position];
        stowage.stops[position + 1..=later].iter().all(|passed| match call.is_shipment {
            true => passed.task != call.task,
            false => call.kind == StopKind::Pickup || !passed.serves(call.depot),
        })
    }
}
