//! Which edits of stored tasks and vehicles go with the routes that use them.

use std::collections::HashSet;

use super::{LiveRoute, Refusal, StoredTask};
use crate::model::{Availability, Task, Vehicle, quoted};

/// `routes` are those that call at the task, ended ones included.
pub(crate) fn may_replace_task(old: &StoredTask, new: &StoredTask, routes: &[LiveRoute]) -> Result<(), Refusal> {
    let is_same_order = |task: &Task| old.depot == new.depot && *task == old.task;
    let (metadata, priority) = (old.task.metadata.clone(), old.task.priority);
    let live = routes.iter().find(|route| route.is_live());
    if is_same_order(&Task { metadata, priority, ..new.task.clone() }) {
        return Ok(());
    }
    if let Some(route) = live.filter(|_| old.assigned.is_some()) {
        return Err(reserved(format!(
            "the task is assigned to route {}; only its priority and metadata can change",
            route.id
        )));
    }
    let (goods, was) = (new.task.goods(), old.task.goods());
    let keeps_style =
        goods.quantity.dimensions().map(|(name, _)| name).eq(was.quantity.dimensions().map(|(name, _)| name));
    let keeps_history =
        (old.depot == new.depot && old.task.kind == new.task.kind && old.task.parcels == new.task.parcels)
            && keeps_style
            && old.done.as_ref().is_none_or(|done| done.fits_in(&goods));
    if keeps_history || (live.is_none() && old.done.is_none()) {
        Ok(())
    } else {
        Err(reserved(
            "the task has been called at; its depot, kind and parcels must stay, and its quantity cover what is done",
        ))
    }
}

/// Gives each availability without an id that of an equal one among those `known`, or else a new one.
pub(crate) fn name_availabilities(vehicle: &mut Vehicle, known: &[Availability]) {
    let mut taken: HashSet<_> = vehicle.availability.iter().filter_map(|span| span.id.clone()).collect();
    for span in vehicle.availability.iter_mut().filter(|span| span.id.is_none()) {
        let same = known
            .iter()
            .find(|known| known.span() == span.span() && Availability { id: None, ..(*known).clone() } == *span);
        let kept = same.and_then(|known| known.id.clone()).filter(|id| taken.insert(id.clone()));
        span.id = Some(kept.unwrap_or_else(|| uuid::Uuid::now_v7().to_string()));
    }
}

/// The ids of the used-up availabilities that an edit changes or removes. `routes` are those that hold one of the
/// vehicle's; the edit is refused if it touches what a live one relies on.
pub(crate) fn bookings_ended_by(old: &Vehicle, new: &Vehicle, routes: &[LiveRoute]) -> Result<Vec<String>, Refusal> {
    let terms = |vehicle: &Vehicle| Vehicle { availability: Vec::new(), metadata: None, ..vehicle.clone() };
    let mut ended = Vec::new();
    for route in routes {
        let booked =
            |spans: &[Availability]| spans.iter().find(|span| span.id.as_ref() == Some(&route.availability)).cloned();
        let keeps_span = booked(&old.availability) == booked(&new.availability);
        if route.is_live() && !(keeps_span && terms(old) == terms(new)) {
            let (id, span) = (&route.id, quoted(&route.availability));
            return Err(reserved(format!("availability {span} is booked by route {id}; withdraw the route first")));
        }
        ended.extend((!keeps_span).then(|| route.availability.clone()));
    }
    Ok(ended)
}

fn reserved(message: impl Into<String>) -> Refusal {
    Refusal::conflict("reserved", message)
}
