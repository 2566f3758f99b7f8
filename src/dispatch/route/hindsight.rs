//! Making a route say what its driver did, where that is not what it asked for.

use super::stop::{Errand, Haul, LiveStop};
use super::{Handover, LiveRoute, RouteEdit};
use crate::model::{Goods, Stop, StopKind, Task};
use crate::replay::take_cargo;

/// A route remembers so many. A phone that has been out of reach for longer sends what it saw itself.
const MOST_RETIRED: usize = 100;

impl LiveRoute {
    /// Of a stop that it has, or has had. `stop` is a position or an id.
    pub fn errand(&self, stop: &str) -> Option<Errand> {
        match self.position_of(stop) {
            Ok(position) => Some(self.errand_at(&self.stops[position])),
            Err(_) => self.retired.iter().rfind(|errand| errand.stop == stop).cloned(),
        }
    }

    fn errand_at(&self, live: &LiveStop) -> Errand {
        Errand {
            stop: live.id.clone(),
            kind: live.stop.kind,
            task: live.stop.task.clone(),
            depot: self.depot_visited(live).map(str::to_owned),
            goods: live.planned_goods(),
        }
    }

    /// Notes the stops that it has lost since it was `old`.
    pub(in crate::dispatch) fn retire_stops_of(&mut self, old: &Self) {
        let is_gone = |live: &&LiveStop| self.stops.iter().all(|own| own.id != live.id);
        let gone = old.ahead().iter().filter(is_gone).map(|live| old.errand_at(live));
        let retired: Vec<_> = old.retired.iter().cloned().chain(gone).collect();
        self.retired = retired[retired.len().saturating_sub(MOST_RETIRED)..].to_vec();
    }
}

impl RouteEdit {
    /// Makes a call at `task` the next stop, and returns its id. None if its `goods` cannot have been aboard.
    /// They are bound to `depot`, or without one to any of the route's.
    pub fn reinstate(&mut self, task: &Task, kind: StopKind, goods: &Goods, depot: Option<&str>) -> Option<String> {
        let haul = Haul { depot: depot.map(str::to_owned), is_shipment: task.is_shipment(), ..Haul::default() };
        let route = self.rearrange();
        let next = route.next();
        let call = new_call(route, task, kind, goods, haul.clone());
        let id = call.id.clone();
        route.stops.insert(next, call);
        match kind {
            StopKind::Delivery => take_back_recall(route, next, &task.id, goods)?,
            _ if task.is_shipment() => {
                let delivery = new_call(route, task, StopKind::Delivery, goods, haul);
                route.stops.insert(next + 1, delivery);
            }
            _ => {}
        }
        Some(id)
    }

    /// The completed call at `position` went otherwise than was recorded.
    pub fn amend(&mut self, position: usize, handover: Handover) {
        let route = if self.is_live() { self.rearrange() } else { &mut self.route };
        route.stops[position].stop.set_goods(handover.goods);
        route.stops[position].stop.shortfall = handover.shortfall;
    }
}

fn new_call(route: &mut LiveRoute, task: &Task, kind: StopKind, goods: &Goods, haul: Haul) -> LiveStop {
    let mut stop = Stop::at(kind, task.location_at(kind));
    stop.task = Some(task.id.clone());
    stop.metadata.clone_from(&task.metadata);
    stop.set_goods(goods.clone());
    LiveStop { haul, ..route.new_stop(stop, task.rules_for(kind, goods)) }
}

/// The `goods` of the delivery at `position` do not ride back to a depot after all. A shipment must have been meant to.
fn take_back_recall(route: &mut LiveRoute, position: usize, task: &str, goods: &Goods) -> Option<()> {
    let boarding = route.stowage().boarding(position)?;
    let recalled = route.stops[boarding].stop.recalled.iter().find(|cargo| cargo.task == task);
    let is_riding_back = recalled.is_some_and(|cargo| goods.fits_in(&cargo.goods))
        && !route.stops[boarding + 1..position].iter().any(|live| live.is_depot() || live.is_at(task));
    if route.stops[position].haul.is_shipment && !is_riding_back {
        return None;
    }
    take_cargo(&mut route.stops[boarding].stop.recalled, task, goods);
    Some(())
}
