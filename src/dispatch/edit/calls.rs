//! Lets the calls at a task follow what it now asks for.

use std::collections::BTreeMap;

use super::returns::send_for_stranded;
use crate::dispatch::route::{Legs, LiveRoute, RouteEdit, Source};
use crate::dispatch::{Planning, Refusal, StoredTask, Work};
use crate::model::{Goods, Kind, Rules, Task, Time, Vehicle};
use crate::travel::Need;

/// A call that is still to be made.
struct Call<'a> {
    route: &'a LiveRoute,
    /// Its id.
    stop: &'a str,
    source: Source,
    is_aboard: bool,
    start: f64,
}

/// Each call gets what it can have of the task's goods, or leaves its route. With `may_grow`, an only call takes all of
/// them if it can. Stranded goods that are no longer wanted are sent for.
pub(crate) fn follow_task(work: &mut Work, id: &str, may_grow: bool, planning: &Planning) -> Result<(), Refusal> {
    if work.task(id)?.closure.is_some() {
        send_for_stranded(work, id)?;
    }
    let stored = work.task(id)?;
    let calls = calls_ahead(work, id);
    let may_grow = may_grow && calls.len() == 1;
    let mut edits = BTreeMap::new();
    for source in stored.sources() {
        let task = as_it_is_due(work, stored, source);
        let mut stock = stored.stock(source, work.live_routes());
        for call in calls.iter().filter(|call| call.source == source) {
            let route = edits.entry(&call.route.id).or_insert_with(|| RouteEdit::of(call.route));
            let position = route.position_of(call.stop)?;
            let delivery = route.other_end(position).filter(|&end| end > position);
            let ends: Vec<_> = [position].into_iter().chain(delivery).collect();
            let is_shipped = route.stops[position].delivers_shipment();
            let wanted = if is_shipped { stored.wanted() } else { stock.clone() };

            let mut share = None;
            if let Some(wanted) = wanted.filter(|_| is_still_meant(work, route, &ends, stored, &task))
                && move_calls(route, &ends, &task, planning)
            {
                let rules = planning.options_of(&route.depot).rules;
                share = fitting_share(route, position, &task, &wanted, work.vehicle(&route.vehicle)?, rules, may_grow);
            }
            if let Some(share) = &share {
                ends.iter().for_each(|&end| route.follow_task(end, &task, share, work.is_unbound(&stored.depot)));
            }
            if !is_shipped {
                stock = Goods::less(stock, share.clone());
            }
            route.cut_call(position, share);
        }
    }
    let edits: Vec<_> = edits.into_values().collect();
    work.save(edits, planning)
}

/// Whether the calls at `ends` are still of the kind of `task`, and their goods bound to a depot that will do for it.
fn is_still_meant(work: &Work, route: &LiveRoute, ends: &[usize], stored: &StoredTask, task: &Task) -> bool {
    let live = &route.stops[ends[0]];
    let bound_to = live.haul.depot.as_deref().or(route.further_depots.is_empty().then_some(&route.depot));
    let keeps_depot = bound_to.map_or(work.is_unbound(&stored.depot), |depot| work.may_go_through(stored, depot));
    let is_whole = ends.len() > 1 || !live.picks_up_shipment();
    keeps_depot && is_whole && live.is_of_kind(task)
}

/// The task, with the later times that a failed call and goods on their way back impose.
fn as_it_is_due(work: &Work, stored: &StoredTask, source: Source) -> Task {
    let task = stored.task_to_retry(source).unwrap_or_else(|| stored.task_from(source));
    let returns = work.live_routes().flat_map(LiveRoute::returns).filter(|(id, _)| *id == task.id);
    let returns = returns.map(|(_, time)| time).filter(|_| task.kind == Kind::Delivery);
    Task { ready: Time::last_of(returns.chain(task.ready)), ..task }
}

/// In the order of their claims on the goods: those aboard, and then the earliest. The pickup of a shipment stands
/// for its delivery too.
fn calls_ahead<'w>(work: &'w Work, task: &str) -> Vec<Call<'w>> {
    let mut calls = Vec::new();
    for route in work.live_routes() {
        for (position, live) in
            route.stops.iter().enumerate().skip(route.completed).filter(|(_, live)| live.is_at(task))
        {
            let is_aboard = route.is_aboard(position);
            if live.delivers_shipment() && !is_aboard {
                continue;
            }
            calls.push(Call {
                route,
                stop: &live.id,
                source: live.haul.source,
                is_aboard,
                start: live.stop.start.map_or(0.0, Time::seconds),
            });
        }
    }
    calls.sort_by(|a, b| b.is_aboard.cmp(&a.is_aboard).then(a.start.total_cmp(&b.start)));
    calls
}

/// Moves the calls at `positions` to where `task` has them. Returns whether roads lead there and on.
fn move_calls(route: &mut RouteEdit, positions: &[usize], task: &Task, planning: &Planning) -> bool {
    let mut moved = Vec::new();
    for &position in positions {
        let location = task.location_at(route.stops[position].stop.kind);
        if route.stops[position].stop.location != location {
            route.move_call(position, location);
            moved.push(position);
        }
    }
    if moved.is_empty() {
        return true;
    }
    let legs = Legs::of(route, Need::Decision, planning);
    let mut drives = moved.iter().flat_map(|&position| route.stops[position - 1..].array_windows().take(2));
    drives.all(|[from, to]| legs.between(&from.stop.location, &to.stop.location).is_some())
}

/// How much of the `wanted` goods the call at `position` can go on to handle, if any.
fn fitting_share(
    route: &RouteEdit,
    position: usize,
    task: &Task,
    wanted: &Goods,
    vehicle: &Vehicle,
    rules: Rules,
    may_grow: bool,
) -> Option<Goods> {
    let live = &route.stops[position];
    let planned = live.stop.goods()?;
    let kept = Some(task.overlap(&planned, wanted)).filter(|kept| !kept.is_empty() || wanted.is_empty());
    if route.is_aboard(position) {
        return kept;
    }
    if !(live.is_forced || vehicle.may_serve(task)) {
        return None;
    }
    let has_room_for = |share: &Goods| {
        let mut trial = route.clone();
        trial.cut_call(position, Some(share.clone()));
        share.quantity.fits_in(&planned.quantity) || trial.overloads(vehicle).is_empty()
    };
    if may_grow && has_room_for(wanted) {
        return Some(wanted.clone());
    }
    kept.filter(|kept| (task.may_be_split(rules) || task.partial || kept.is_about(wanted)) && has_room_for(kept))
}
