//! Which changes call for a new plan, at a depot that plans by itself.

use std::collections::BTreeSet;

use super::{StoredTask, TaskStatus, Work, differing};
use crate::dispatch::RouteStatus;
use crate::model::{ANY_DEPOT, Keep, Vehicle};

/// The ids of the depots concerned. [`ANY_DEPOT`] stands for all.
pub(crate) fn depots_to_replan(before: &Work, after: &Work) -> BTreeSet<String> {
    let new_work = after.tasks.iter().filter(|&(id, stored)| wants_a_driver_anew(before.tasks.get(id), stored));
    let mut depots: BTreeSet<_> = new_work.map(|(_, stored)| stored.depot.clone()).collect();
    depots.extend(differing(&before.settings, &after.settings));
    if after.vehicles.iter().any(|(id, vehicle)| offers_more(before.vehicles.get(id), vehicle)) {
        depots.insert(ANY_DEPOT.into());
    }
    for (old, route) in after.routes.iter().filter_map(|(id, route)| Some((before.routes.get(id)?, route))) {
        let is_free_again = old.is_live() && route.status == RouteStatus::Completed;
        let has_room_again = route.is_live() && route.keep() != old.keep() && route.keep() != Some(Keep::All);
        if is_free_again || has_room_again {
            depots.insert(route.depot.clone());
        }
    }
    depots
}

/// Not if a plan has just found it no place, since the next would not either.
fn wants_a_driver_anew(old: Option<&StoredTask>, new: &StoredTask) -> bool {
    let is_news = |old: &StoredTask| {
        let has_grown = || old.status() != TaskStatus::Open || !new.open().fits_in(&old.open());
        let is_edited = (&old.task, &old.depot) != (&new.task, &new.depot);
        old != new && (is_edited || (old.unplaced == new.unplaced && has_grown()))
    };
    old.is_none_or(is_news) && new.status() == TaskStatus::Open
}

fn offers_more(old: Option<&Vehicle>, new: &Vehicle) -> bool {
    let has_more = |old: &Vehicle| {
        old != new && (!old.has_rules_of(new) || new.availability.iter().any(|span| !old.availability.contains(span)))
    };
    old.is_none_or(has_more)
}
