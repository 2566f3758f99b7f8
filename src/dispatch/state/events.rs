//! What the platform hears of a change. Events follow from the work before and after it, so no rule can forget one.

use serde::Serialize;
use serde_json::json;

use super::{StoredTask, TaskStatus, Work};
use crate::dispatch::route::{LiveRoute, LiveStop, RouteStatus};
use crate::model::to_json;

pub(crate) const EVENT_TYPES: [&str; 12] = [
    "job.succeeded",
    "job.failed",
    "job.canceled",
    "route.dispatched",
    "route.changed",
    "route.canceled",
    "route.withdrawn",
    "route.completed",
    "stop.completed",
    "stop.late",
    "task.canceled",
    "task.expired",
];

pub(crate) struct Event {
    /// One of [`EVENT_TYPES`].
    pub kind: &'static str,
    /// JSON.
    pub data: String,
}

impl Event {
    pub fn new(kind: &'static str, data: &impl Serialize) -> Self {
        Self { kind, data: to_json(data) }
    }
}

/// `after` must be revised.
pub(crate) fn events_between(before: &Work, after: &Work) -> Vec<Event> {
    let mut events = Vec::new();
    for stored in after.tasks.values() {
        let old_status = before.tasks.get(&stored.task.id).map(StoredTask::status);
        match stored.status() {
            status if Some(status) == old_status => {}
            TaskStatus::Canceled => events.push(of_task("task.canceled", stored)),
            TaskStatus::Expired => events.push(of_task("task.expired", stored)),
            _ => {}
        }
    }
    for route in after.routes.values() {
        let old = before.routes.get(&route.id);
        if old.is_none_or(|old| old.revision != route.revision) {
            push_route_events(old, route, &mut events);
        }
    }
    events
}

fn push_route_events(old: Option<&LiveRoute>, route: &LiveRoute, events: &mut Vec<Event>) {
    let completed_before = old.map_or(0, |old| old.completed);
    let has_progressed = route.completed > completed_before;
    if has_progressed {
        events.push(of_stop("stop.completed", route, route.completed - 1));
    }
    let kind = match (old, route.status) {
        (None, _) => Some("route.dispatched"),
        (_, RouteStatus::Canceled) => Some("route.canceled"),
        (_, RouteStatus::Withdrawn) => Some("route.withdrawn"),
        (_, RouteStatus::Completed) => Some("route.completed"),
        (Some(old), _) if has_progressed && has_same_stops(old, route) => None,
        _ => Some("route.changed"),
    };
    events.extend(kind.map(|kind| of_route(kind, route)));

    let was_late = |id: &str| {
        old.is_some_and(|old| {
            old.stops.iter().position(|live| live.id == id).is_some_and(|position| old.is_late(position))
        })
    };
    let in_force = completed_before.min(route.completed)..route.completed + route.ahead().len();
    for position in in_force.filter(|&position| route.is_late(position) && !was_late(&route.stops[position].id)) {
        events.push(of_stop("stop.late", route, position));
    }
}

fn has_same_stops(old: &LiveRoute, new: &LiveRoute) -> bool {
    old.stops.iter().map(|live| &live.id).eq(new.stops.iter().map(|live| &live.id))
}

fn of_task(kind: &'static str, stored: &StoredTask) -> Event {
    let id = &stored.task.id;
    Event::new(kind, &json!({"id": id, "task": id, "depot": stored.depot, "status": stored.status()}))
}

fn of_route(kind: &'static str, route: &LiveRoute) -> Event {
    let data = json!({
        "id": route.id,
        "route": route.id,
        "depot": route.depot,
        "depots": route.depots().collect::<Vec<_>>(),
        "vehicle": route.vehicle,
        "job": route.job,
        "status": route.status,
        "revision": route.revision,
        "tasks": route.tasks(),
    });
    Event::new(kind, &data)
}

fn of_stop(kind: &'static str, route: &LiveRoute, position: usize) -> Event {
    let LiveStop { id, stop, .. } = &route.stops[position];
    let data = json!({
        "id": id,
        "route": route.id,
        "depot": stop.depot.as_ref().unwrap_or(&route.depot),
        "depots": route.depots().collect::<Vec<_>>(),
        "vehicle": route.vehicle,
        "revision": route.revision,
        "type": stop.kind,
        "task": stop.task,
        "quantity": stop.quantity,
        "shortfall": stop.shortfall,
        "time": stop.end(),
        "completed": position < route.completed,
        "late": route.is_late(position),
    });
    Event::new(kind, &data)
}
