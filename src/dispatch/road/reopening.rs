//! Taking a mistaken completion back.

use crate::dispatch::edit::follow_task;
use crate::dispatch::route::{Deposit, LiveRoute, RouteEdit, RouteStatus};
use crate::dispatch::{Planning, Refusal, StoredTask, Work};
use crate::model::{Kind, Styled, Task, quoted};

/// `stop` is a position or an id. Reopening a stop that is not completed changes nothing.
pub(crate) fn reopen(work: &mut Work, route_id: &str, stop: &str, planning: &Planning) -> Result<(), Refusal> {
    let route = work.route(route_id)?;
    let position = route.position_of(stop)?;
    if route.status == RouteStatus::Completed && route.completed == route.stops.len() {
        require_revivable(work, route)?;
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
    require_not_fetched(work, &deposits)?;
    let is_delivery_of_route = |stored: &&StoredTask| {
        stored.task.kind == Kind::Delivery && route.depots().any(|depot| work.may_go_through(stored, depot))
    };
    let not_loaded = reopened.not_loaded.iter().filter_map(|missing| work.tasks.get(&missing.task));
    let restored: Vec<_> = not_loaded.filter(is_delivery_of_route).map(|stored| stored.task.id.clone()).collect();
    let mut route = RouteEdit::of(route);
    route.reopen(&restored, planning);
    work.save([route], planning)?;
    for Deposit { task, position, .. } in &deposits {
        work.change_task(task, |stored| stored.waiting[*position].goods = None)?;
        follow_task(work, task, false, planning)?;
    }
    for task in &restored {
        follow_task(work, task, false, planning)?;
    }
    let Some(task) = &reopened.stop.task else { return Ok(()) };
    work.change_task(task, |stored| {
        stored.retry_from.take_if(|_| reopened.stop.shortfall.is_some());
        if let Some((waiting, goods)) = reopened.goods_fetched() {
            stored.put_back(waiting, goods);
        }
    })?;

    // Meanwhile the task may have changed, and what fell short may have gone to another route.
    follow_task(work, task, false, planning)
}

/// Goods cannot be back on one vehicle once another has taken them.
fn require_not_fetched(work: &Work, deposits: &[Deposit]) -> Result<(), Refusal> {
    for Deposit { task, position, goods } in deposits {
        let left = work.task(task)?.waiting.get(*position).and_then(|waiting| waiting.goods.as_ref());
        if !left.is_some_and(|left| left.is_about(goods)) {
            let message =
                format!("the goods of task {} that were unloaded there have been fetched since", quoted(task));
            return Err(Refusal::conflict("goods_moved_on", message));
        }
    }
    Ok(())
}

/// A completed route can only go on if nothing that it relied on has moved on.
fn require_revivable(work: &Work, route: &LiveRoute) -> Result<(), Refusal> {
    let ended = |cause: String| Err(Refusal::conflict("route_ended", format!("the route has ended, and {cause}")));
    if work.booking(&route.vehicle, &route.availability).is_none_or(|booking| booking.route != route.id) {
        return ended("its availability has changed or has another route since".into());
    }
    let is_in_place = |id| work.depots.get(id).is_some_and(|depot| depot.location == route.depot_terms(id).location);
    if !route.depots().all(is_in_place) {
        return ended("its depot has moved or gone since".into());
    }
    let is_same_order = |id: &&str| {
        let stored = work.tasks.get(*id).filter(|stored| stored.routes.contains(&route.id));
        stored.is_some_and(|stored| {
            route.depots().any(|depot| work.may_go_through(stored, depot)) && agrees_with(route, &stored.task)
        })
    };
    match route.tasks().into_iter().find(|id| !is_same_order(id)) {
        Some(id) => ended(format!("task {} has been replaced or deleted since", quoted(id))),
        None => Ok(()),
    }
}

/// Whether the calls that `route` has at `task` are of the task's kind and style.
fn agrees_with(route: &LiveRoute, task: &Task) -> bool {
    let mut calls = route.stops.iter().filter(|live| live.is_at(&task.id));
    task.styles().clash_with(route.stops[0].stop.styles()).is_none()
        && calls.all(|live| live.haul.source.is_some() || live.is_of_kind(task))
}
