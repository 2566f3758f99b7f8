//! Taking a mistaken completion back.

use super::{LiveRoute, Planning, Refusal, RouteStatus, Work};
use crate::model::quoted;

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

        let reopened = route.stops[position].stop.clone();
        let route = self.route_mut(route_id)?;
        route.is_revived |= !route.is_live();
        route.undo_completion();
        route.refresh(planning);
        let Some(task) = &reopened.task else { return Ok(()) };
        if reopened.shortfall.is_some() {
            self.task_mut(task)?.retry_from = None;
        }
        // Meanwhile the task may have changed, and what fell short may have gone to another route.
        self.follow_task(task, false, planning)
    }

    /// A completed route can only go on if nothing that it relied on has moved on.
    fn require_revivable(&self, route: &LiveRoute) -> Result<(), Refusal> {
        let ended = |cause: String| Err(Refusal::conflict("route_ended", format!("the route has ended, and {cause}")));
        if self.booking(&route.vehicle, &route.availability).is_none_or(|booking| booking.route != route.id) {
            return ended("its availability has changed or has another route since".into());
        }
        if self.depots.get(&route.depot).is_none_or(|depot| depot.location != route.depot_location) {
            return ended("its depot has moved or gone since".into());
        }
        let is_same_order = |id: &&str| {
            let stored = self.tasks.get(*id).filter(|stored| stored.routes.contains(&route.id));
            stored.is_some_and(|stored| stored.depot == route.depot && route.agrees_with(&stored.task))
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
        self.completed = position;
        self.update_status();

        let Some(undo) = undo else { return };
        if undo.planned_departure.is_some() {
            self.stops[0].stop.departure = undo.planned_departure;
            self.completed = 0;
        }
        let planned_after = self.stops.iter().position(|live| Some(&live.id) == undo.planned_after.as_ref());
        let must_stay_in_trip = self.is_aboard(position);
        if let Some(after) = planned_after.filter(|&after| after > position)
            && (!must_stay_in_trip || self.rest_of_trip().contains(&after))
        {
            self.stops[position..=after].rotate_left(1);
        }
    }
}
