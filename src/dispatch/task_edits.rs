//! Changing, canceling and deleting a task, and what that does to the routes that call at it.

use std::collections::BTreeSet;

use super::ledger::Closure;
use super::live_route::StopRules;
use super::{LiveRoute, Planning, Refusal, StoredTask, TaskStatus, Work};
use crate::model::{Fault, Goods, Rules, StopKind, Styled, Task, Time, Vehicle};

/// A call that is still to be made.
struct Call {
    route: String,
    stop: String,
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
        let has_history = !old.routes.is_empty() || old.assigned.is_some() || old.done.is_some();
        if has_history {
            self.require_history_kept(old, task, &depot)?;
        }
        let was_all_assigned = old.status() == TaskStatus::Assigned;

        let stored = self.task_mut(&task.id)?;
        if (&stored.task.windows, stored.task.location) != (&task.windows, task.location) {
            stored.retry_from = None;
        }
        if stored.task.windows != task.windows && stored.closure == Some(Closure::Expired) {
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
        self.follow_task(id, false, planning)
    }

    pub fn delete_task(&mut self, id: &str) -> Result<(), Refusal> {
        self.task(id)?;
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
        if old.done.is_none() && !callers.iter().any(is_begun) {
            return Ok(());
        }
        let keeps_size = |parcel: &_| keeps_size(&old.task, new, parcel);
        let is_same_kind_of_order = (old.depot.as_str(), old.task.kind) == (depot, new.kind)
            && old.task.parcels.is_empty() == new.parcels.is_empty()
            && new.styles().clash_with(old.task.goods().quantity.styles()).is_none()
            && old.task.parcels.iter().map(|parcel| &parcel.id).all(keeps_size);
        if is_same_kind_of_order && old.done.as_ref().is_none_or(|done| done.fits_in(&new.goods())) {
            return Ok(());
        }
        Err(Refusal::reserved(
            "the task has been loaded or called at; its depot, kind and parcel sizes must stay, and its quantity cover what is done",
        ))
    }

    /// Lets the calls at a task follow what it now asks for. With `may_grow`, an only call takes all of it if it can.
    pub(super) fn follow_task(&mut self, id: &str, may_grow: bool, planning: &Planning) -> Result<(), Refusal> {
        self.recount();
        let stored = self.task(id)?.clone();
        let task = self.as_it_is_due(&stored);
        let rules = planning.options_of(&stored.depot).rules;
        let calls = self.calls_ahead(id);
        let mut wanted = stored.wanted();
        for call in &calls {
            let vehicle = self.vehicle(&self.route(&call.route)?.vehicle)?.clone();
            let route = self.route_mut(&call.route)?;
            let position = route.position_of(&call.stop)?;
            let mut share = None;
            if let Some(wanted) = &wanted
                && route.depot == stored.depot
                && route.move_call(position, &task, planning)?
            {
                let may_grow = may_grow && calls.len() == 1;
                share = route.fitting_share(position, &task, wanted, &vehicle, rules, may_grow);
            }
            if let Some(share) = &share {
                let live = &mut route.stops[position];
                live.rules = StopRules::of_call(&task, share);
                live.stop.metadata.clone_from(&task.metadata);
                wanted = wanted.map(|wanted| wanted.minus(share)).filter(|rest| !rest.is_empty());
            }
            route.cut_call(position, share);
        }
        let touched: BTreeSet<_> = calls.into_iter().map(|call| call.route).collect();
        touched.iter().try_for_each(|route| self.follow_edit(route, planning))
    }

    pub(super) fn follow_edit(&mut self, route: &str, planning: &Planning) -> Result<(), Refusal> {
        let vehicle = self.vehicle(&self.route(route)?.vehicle)?.clone();
        self.route_mut(route)?.follow_edit(&vehicle, planning);
        Ok(())
    }

    /// The task, with the later times that a failed call and goods on their way back impose.
    fn as_it_is_due(&self, stored: &StoredTask) -> Task {
        let brings_back = |route: &&LiveRoute| route.undelivered().iter().any(|cargo| cargo.task == stored.task.id);
        let returns = self.live_routes().filter(brings_back).filter_map(LiveRoute::back_at_depot);
        Task {
            ready: Time::last_of(returns.chain(stored.task.ready)),
            windows: stored.remaining_windows().unwrap_or_else(|| stored.task.windows.clone()),
            ..stored.task.clone()
        }
    }

    /// In the order of their claims on the goods: those aboard, and then the earliest.
    fn calls_ahead(&self, task: &str) -> Vec<Call> {
        let mut calls = Vec::new();
        for route in self.live_routes() {
            for (position, live) in
                route.stops.iter().enumerate().skip(route.completed).filter(|(_, live)| live.is_at(task))
            {
                calls.push(Call {
                    route: route.id.clone(),
                    stop: live.id.clone(),
                    is_aboard: route.is_aboard(position),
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
            && calls.all(|live| live.stop.kind == StopKind::from(task.kind))
    }

    /// Moves the call at `position` to where `task` is. Returns whether a road leads there and on.
    fn move_call(&mut self, position: usize, task: &Task, planning: &Planning) -> Result<bool, Refusal> {
        if self.stops[position].stop.location == task.location {
            return Ok(true);
        }
        self.stops[position].stop.location = task.location;
        let legs = planning.legs_of(self)?;
        let around = &self.stops[position - 1..self.stops.len().min(position + 2)];
        Ok(around.windows(2).all(|pair| legs.between(&pair[0].stop.location, &pair[1].stop.location).is_some()))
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
        if live.stop.kind != StopKind::from(task.kind) || !(live.is_forced || vehicle.may_serve(task)) {
            return None;
        }
        let has_room_for = |share: &Goods| {
            let mut trial = self.clone();
            trial.stops[position].stop.set_goods(share.clone());
            share.quantity.fits_in(&planned.quantity) || trial.first_overload(vehicle).is_none()
        };
        if may_grow && has_room_for(wanted) {
            return Some(wanted.clone());
        }
        kept.filter(|kept| (task.may_be_split(rules) || task.partial || kept.is_about(wanted)) && has_room_for(kept))
    }
}
