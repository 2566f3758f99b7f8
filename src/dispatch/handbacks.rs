//! What becomes of goods that leave a vehicle without being delivered.

use serde::{Deserialize, Serialize};
use serde_json::json;

use super::haul::Aboard;
use super::waiting::{WaitingGoods, less};
use super::{LiveRoute, Planning, Refusal, StoredTask, Work};
use crate::model::{Cargo, Goods, Kind, Location, StopKind, Task, to_json};

/// A new entry among the waiting goods of a task.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Deposit {
    pub task: String,
    pub position: usize,
    pub goods: Goods,
}

impl Work {
    /// `aboard` gets off `route` at `depot`. Depot goods are then where their task says, and shipments wait there.
    pub(super) fn hand_in(&mut self, route: &LiveRoute, aboard: &Aboard, depot: &str) -> Option<Deposit> {
        let stored = self.tasks.get(&aboard.cargo.task).filter(|_| route.is_shipped(aboard))?;
        if stored.task.kind == Kind::Delivery && self.may_go_through(stored, depot) {
            return None;
        }
        let waiting = &mut self.tasks.get_mut(&aboard.cargo.task)?.waiting;
        waiting.push(WaitingGoods {
            goods: Some(aboard.cargo.goods.clone()),
            location: route.depot_terms(depot).location,
            depot: Some(depot.to_owned()),
            since: route.last_seen(),
        });
        let Cargo { task, goods } = aboard.cargo.clone();
        Some(Deposit { task, position: waiting.len() - 1, goods })
    }

    /// All that `route` has aboard is taken to be at its depots.
    pub(super) fn hand_all_in(&mut self, route: &LiveRoute) {
        for aboard in route.goods_aboard() {
            self.hand_in(route, &aboard, route.depot_for_leftovers(aboard.position));
        }
    }

    /// The route of this `id` has just ended at `location`, and what it had aboard waits there.
    pub(super) fn leave_goods(&mut self, id: &str, location: Location, planning: &Planning) -> Result<(), Refusal> {
        let route = self.route(id)?.clone();
        let goods_aboard = route.goods_aboard();
        for &Aboard { position, .. } in &goods_aboard {
            let is_wanted = |task: &String| self.tasks.get(task).is_some_and(|stored| stored.closure.is_none());
            let live = &route.stops[position];
            let is_done = live.stop.kind == StopKind::Pickup && !live.haul.is_shipment;
            if is_done && live.stop.task.as_ref().is_some_and(is_wanted) {
                self.route_mut(id)?.stops[position].haul.is_left_behind = true;
            }
        }
        self.recount();

        for Aboard { position, cargo } in &goods_aboard {
            let wanted = self.still_wanted_of(cargo);
            if let Some(goods) = less(Some(cargo.goods.clone()), wanted.clone()) {
                self.send_for(Cargo { goods, ..cargo.clone() }, location, route.depot_for_leftovers(*position));
            }
            if wanted.is_some() {
                let waiting = &mut self.task_mut(&cargo.task)?.waiting;
                waiting.push(WaitingGoods { goods: wanted, location, depot: None, since: route.last_seen() });
            }
        }
        // Other routes may have counted on goods that were to ride back to the depot.
        for aboard in &goods_aboard {
            if self.tasks.contains_key(&aboard.cargo.task) {
                self.follow_task(&aboard.cargo.task, false, planning)?;
            }
        }
        Ok(())
    }

    /// The part of `cargo` that its task asks for, and has nowhere else.
    fn still_wanted_of(&self, cargo: &Cargo) -> Option<Goods> {
        let stored = self.tasks.get(&cargo.task)?;
        let loaded = self.live_routes().flat_map(|route| {
            let is_loaded =
                |&position: &usize| route.stops[position].draws_on(&cargo.task, None) && route.is_aboard(position);
            (0..route.stops.len()).filter(is_loaded).filter_map(|position| route.stops[position].stop.goods())
        });
        let unplaced = less(stored.stock(None, self.live_routes()), Goods::sum(loaded))?;
        Some(stored.task.overlap(&cargo.goods, &unplaced)).filter(|wanted| !wanted.is_empty() || cargo.goods.is_empty())
    }

    /// For a task that is no longer wanted: has its stranded goods brought to its depot.
    pub(super) fn send_for_stranded(&mut self, id: &str) -> Result<(), Refusal> {
        let stored = self.task_mut(id)?;
        let depot = stored.depot.clone();
        let stranded = stored.waiting.iter_mut().filter(|waiting| waiting.depot.is_none());
        let stranded: Vec<_> = stranded.filter_map(|waiting| Some((waiting.goods.take()?, waiting.location))).collect();
        for (goods, location) in stranded {
            self.send_for(Cargo { task: id.to_owned(), goods }, location, &depot);
        }
        Ok(())
    }

    /// Stores a pickup of its own for goods that their task no longer wants.
    fn send_for(&mut self, cargo: Cargo, location: Location, depot: &str) {
        let original = self.tasks.get(&cargo.task).map(|stored| &stored.task);
        // They split as they did, unless their task no longer tells how.
        let part = original.map(|task| task.reduced_to(&cargo.goods));
        let is_alike = |part: &Task| !cargo.goods.is_empty() && part.goods().is_about(&cargo.goods);
        let part = part.filter(|part| part.share_step.is_none() && is_alike(part));
        let (quantity, parcels, split) = match part {
            Some(part) => (part.quantity, part.parcels, part.split),
            None => (Some(cargo.goods.quantity), Vec::new(), Some(false)),
        };
        let task = Task {
            id: format!("return-{}", uuid::Uuid::now_v7()),
            kind: Kind::Pickup,
            location: Some(location),
            quantity,
            parcels,
            unit: original.and_then(|task| task.unit),
            split,
            requires: original.map(|task| task.requires.clone()).unwrap_or_default(),
            metadata: serde_json::from_str(&to_json(&json!({"returns": cargo.task}))).ok(),
            ..Task::default()
        };
        self.tasks.insert(task.id.clone(), StoredTask::new(task, depot.to_owned()));
    }
}
