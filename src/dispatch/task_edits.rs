//! Changing, canceling and deleting a task, and what that does to the routes that call at it.

use std::collections::BTreeSet;

use super::haul::Source;
use super::ledger::Closure;
use super::waiting::less;
use super::{LiveRoute, Planning, Refusal, StoredTask, TaskStatus, Work};
use crate::model::{Fault, Goods, Kind, Rules, Styled, Task, Time, Vehicle};
use crate::travel::Need;

/// A call that is still to be made.
struct Call {
    route: String,
    stop: String,
    source: Source,
    is_aboard: bool,
    start: f64,
}

impl Work {
    /// Without a `depot` the task stays at its own.
    pub fn replace_task(&mut self, task: &Task, depot: Option<&str>, planning: &Planning) -> Result<(), Refusal> {
        let old = self.task(&task.id)?;
        let depot = depot.unwrap_or(&old.depot).to_owned();
        if old.task == *task && old.depot == depot {
            return Ok(());
        }
        // Following its routes takes as long as the work is large, which a whole sheet of open tasks would feel.
        let has_history =
            !old.routes.is_empty() || old.assigned.is_some() || old.done.is_some() || !old.waiting.is_empty();
        if has_history {
            self.require_history_kept(old, task, &depot)?;
        }
        let was_all_assigned = old.status() == TaskStatus::Assigned;

        let stored = self.task_mut(&task.id)?;
        if !stored.task.has_visits_of(task) {
            stored.retry_from = None;
        }
        if !stored.task.has_windows_of(task) && stored.closure == Some(Closure::Expired) {
            stored.closure = None;
        }
        stored.task = task.clone();
        stored.depot = depot;
        if has_history { self.follow_task(&task.id, was_all_assigned, planning) } else { Ok(()) }
    }

    /// Canceling it again changes nothing.
    pub fn cancel_task(&mut self, id: &str, planning: &Planning) -> Result<(), Refusal> {
        let stored = self.task_mut(id)?;
        if stored.status() == TaskStatus::Done {
            return Err(Refusal::conflict(
                "task_ended",
                "all of the task is done; reopen its stop if that is a mistake",
            ));
        }
        stored.closure = Some(Closure::Canceled);
        self.send_for_stranded(id)?;
        self.follow_task(id, false, planning)
    }

    pub fn delete_task(&mut self, id: &str) -> Result<(), Refusal> {
        if self.task(id)?.is_stranded() {
            return Err(Refusal::reserved(
                "its goods wait where a vehicle broke down; cancel the task to have them fetched",
            ));
        }
        if let Some(route) = self.live_routes().find(|route| route.tasks().contains(id)) {
            return Err(Refusal::reserved(format!(
                "route {} is live and calls at the task; cancel the task",
                route.id
            )));
        }
        self.tasks.remove(id);
        Ok(())
    }

    /// What has been done, tried or loaded must still make sense as a part of the `new` task.
    fn require_history_kept(&self, old: &StoredTask, new: &Task, depot: &str) -> Result<(), Refusal> {
        let callers: Vec<_> = self.live_routes().filter(|route| route.tasks().contains(new.id.as_str())).collect();
        if let Some(clash) = callers.iter().find_map(|route| new.styles().clash_with(route.stops[0].stop.styles())) {
            return Err(Fault::new("", format!("the task is on a live route, and {clash}")).into());
        }
        let is_begun = |route: &&LiveRoute| {
            let is_settled = |position: usize| position < route.completed || route.is_aboard(position);
            (0..route.stops.len()).any(|position| route.stops[position].is_at(&new.id) && is_settled(position))
        };
        let shipped = callers.iter().filter_map(|route| route.shipped(&new.id));
        let moved = Goods::sum(shipped.chain(old.all_waiting()).chain(old.done.clone()));
        if moved.is_none() && !callers.iter().any(is_begun) {
            return Ok(());
        }
        let keeps_size = |parcel: &_| keeps_size(&old.task, new, parcel);
        let is_same_kind_of_order = (old.depot.as_str(), old.task.kind) == (depot, new.kind)
            && old.task.parcels.is_empty() == new.parcels.is_empty()
            && new.styles().clash_with(old.task.goods().quantity.styles()).is_none()
            && old.task.parcels.iter().map(|parcel| &parcel.id).all(keeps_size);
        if is_same_kind_of_order && moved.is_none_or(|moved| moved.fits_in(&new.goods())) {
            return Ok(());
        }
        Err(Refusal::reserved(
            "the task has been loaded or called at; its depot, kind and parcel sizes must stay, and its quantity cover what is done, waits somewhere or is being shipped",
        ))
    }

    /// Lets the calls at a task follow what it now asks for. With `may_grow`, an only call takes all of it if it can.
    pub(super) fn follow_task(&mut self, id: &str, may_grow: bool, planning: &Planning) -> Result<(), Refusal> {
        self.recount();
        let stored = self.task(id)?.clone();
        let calls = self.calls_ahead(id);
        let may_grow = may_grow && calls.len() == 1;
        for source in stored.sources() {
            let task = self.as_it_is_due(&stored, source);
            let mut stock = stored.stock(source, self.live_routes());
            for call in calls.iter().filter(|call| call.source == source) {
                self.follow_call(call, &stored, &task, &mut stock, may_grow, planning)?;
            }
        }
        let touched: BTreeSet<_> = calls.into_iter().map(|call| call.route).collect();
        touched.iter().try_for_each(|route| self.follow_edit(route, planning))
    }

    /// Gives `call` what it can have of `stock`, as a call at `task`, or takes it off its route.
    fn follow_call(
        &mut self,
        call: &Call,
        stored: &StoredTask,
        task: &Task,
        stock: &mut Option<Goods>,
        may_grow: bool,
        planning: &Planning,
    ) -> Result<(), Refusal> {
        let route = self.route(&call.route)?;
        let vehicle = self.vehicle(&route.vehicle)?.clone();
        let rules = planning.options_of(&route.depot).rules;
        let position = route.position_of(&call.stop)?;
        let live = &route.stops[position];
        let is_shipped = live.delivers_shipment();
        let bound_to = live.haul.depot.as_deref().or(route.further_depots.is_empty().then_some(&route.depot));
        let keeps_depot = bound_to.map_or(self.is_unbound(&stored.depot), |depot| self.may_go_through(stored, depot));
        let is_same_kind =
            live.haul.is_shipment == task.is_shipment() && task.kind.stop_kinds().contains(&live.stop.kind);
        let delivery = route.other_end(position).filter(|&end| end > position);
        let is_whole = delivery.is_some() || !live.picks_up_shipment();
        let ends: Vec<_> = std::iter::once(position).chain(delivery).collect();
        let wanted = if is_shipped { stored.wanted() } else { stock.clone() };
        let is_unbound = self.is_unbound(&stored.depot);

        let route = self.route_mut(&call.route)?;
        let mut share = None;
        if let Some(wanted) = wanted.filter(|_| keeps_depot && is_same_kind && is_whole)
            && route.move_calls(&ends, task, planning)
        {
            share = route.fitting_share(position, task, &wanted, &vehicle, rules, may_grow);
        }
        if let Some(share) = &share {
            for &end in &ends {
                let live = &mut route.stops[end];
                live.rules = task.rules_for(live.stop.kind, share);
                live.stop.metadata.clone_from(&task.metadata);
                live.haul.depot.take_if(|_| is_unbound);
            }
        }
        if !is_shipped {
            *stock = less(stock.take(), share.clone());
        }
        route.cut_call(position, share);
        Ok(())
    }

    pub(super) fn follow_edit(&mut self, route: &str, planning: &Planning) -> Result<(), Refusal> {
        let vehicle = self.vehicle(&self.route(route)?.vehicle)?.clone();
        self.route_mut(route)?.follow_edit(&vehicle, planning);
        Ok(())
    }

    /// The task, with the later times that a failed call and goods on their way back impose.
    fn as_it_is_due(&self, stored: &StoredTask, source: Source) -> Task {
        let task = stored.task_to_retry(source).unwrap_or_else(|| stored.task_from(source));
        let returns = self.live_routes().flat_map(LiveRoute::returns).filter(|(id, _)| *id == task.id);
        let returns = returns.map(|(_, time)| time).filter(|_| task.kind == Kind::Delivery);
        Task { ready: Time::last_of(returns.chain(task.ready)), ..task }
    }

    /// In the order of their claims on the goods: those aboard, and then the earliest. The pickup of a shipment stands
    /// for its delivery too.
    fn calls_ahead(&self, task: &str) -> Vec<Call> {
        let mut calls = Vec::new();
        for route in self.live_routes() {
            for (position, live) in
                route.stops.iter().enumerate().skip(route.completed).filter(|(_, live)| live.is_at(task))
            {
                let is_aboard = route.is_aboard(position);
                if live.delivers_shipment() && !is_aboard {
                    continue;
                }
                calls.push(Call {
                    route: route.id.clone(),
                    stop: live.id.clone(),
                    source: live.haul.source,
                    is_aboard,
                    start: live.stop.start.map_or(0.0, Time::seconds),
                });
            }
        }
        calls.sort_by(|a, b| b.is_aboard.cmp(&a.is_aboard).then(a.start.total_cmp(&b.start)));
        calls
    }
}

/// Whether the parcel of this `id` has its old size, or is gone.
fn keeps_size(old: &Task, new: &Task, id: &String) -> bool {
    let size_in = |task: &Task| task.parcels.iter().find(|parcel| parcel.id == *id).map(|parcel| parcel.size.clone());
    size_in(new).is_none() || size_in(new) == size_in(old)
}

impl LiveRoute {
    /// Whether the calls that it has at `task` are of the task's kind and style.
    pub(super) fn agrees_with(&self, task: &Task) -> bool {
        let mut calls = self.stops.iter().filter(|live| live.is_at(&task.id));
        task.styles().clash_with(self.stops[0].stop.styles()).is_none()
            && calls.all(|live| {
                live.haul.source.is_some()
                    || (live.haul.is_shipment == task.is_shipment() && task.kind.stop_kinds().contains(&live.stop.kind))
            })
    }

    /// Moves the calls at `positions` to where `task` has them. Returns whether roads lead there and on.
    fn move_calls(&mut self, positions: &[usize], task: &Task, planning: &Planning) -> bool {
        let mut moved = Vec::new();
        for &position in positions {
            let stop = &mut self.stops[position].stop;
            let location = task.location_at(stop.kind);
            if std::mem::replace(&mut stop.location, location) != location {
                moved.push(position);
            }
        }
        if moved.is_empty() {
            return true;
        }
        let legs = planning.legs_of(self, Need::Decision);
        let mut drives = moved.iter().flat_map(|&position| self.stops[position - 1..].windows(2).take(2));
        drives.all(|pair| legs.between(&pair[0].stop.location, &pair[1].stop.location).is_some())
    }

    /// How much of the `wanted` goods the call at `position` can go on to handle, if any.
    fn fitting_share(
        &self,
        position: usize,
        task: &Task,
        wanted: &Goods,
        vehicle: &Vehicle,
        rules: Rules,
        may_grow: bool,
    ) -> Option<Goods> {
        let live = &self.stops[position];
        let planned = live.stop.goods()?;
        let kept = Some(task.overlap(&planned, wanted)).filter(|kept| !kept.is_empty() || wanted.is_empty());
        if self.is_aboard(position) {
            return kept;
        }
        if !(live.is_forced || vehicle.may_serve(task)) {
            return None;
        }
        let has_room_for = |share: &Goods| {
            let mut trial = self.clone();
            trial.cut_call(position, Some(share.clone()));
            share.quantity.fits_in(&planned.quantity) || trial.first_overload(vehicle).is_none()
        };
        if may_grow && has_room_for(wanted) {
            return Some(wanted.clone());
        }
        kept.filter(|kept| (task.may_be_split(rules) || task.partial || kept.is_about(wanted)) && has_room_for(kept))
    }
}
