//! Takes in the stops that were completed while a change was being worked out, so that it need not start again.

use super::live_route::LiveStop;
use super::{LiveRoute, StoredTask, Work};

impl Work {
    /// `self` was made from `before`, of which `routes` and `tasks` have changed since. Updates both, and returns
    /// whether the change still holds. If it does not, neither is of any more use.
    pub fn catch_up(&mut self, before: &mut Self, routes: Vec<LiveRoute>, tasks: Vec<StoredTask>) -> bool {
        for fresh in tasks {
            let Some(old) = before.tasks.get_mut(&fresh.task.id) else {
                // A new task waits for the next plan, unless this change adds one of the same id.
                if self.tasks.contains_key(&fresh.task.id) {
                    return false;
                }
                continue;
            };
            old.assigned.clone_from(&fresh.assigned);
            old.done.clone_from(&fresh.done);
            if *old != (StoredTask { done_elsewhere: old.done_elsewhere.clone(), ..fresh }) {
                return false;
            }
        }
        for fresh in routes {
            let (Some(old), Some(changed)) = (before.routes.get_mut(&fresh.id), self.routes.get_mut(&fresh.id)) else {
                return false;
            };
            let is_mere_progress = fresh.has_gone_on_as_planned(old) && fresh.has_stops_of(old);
            if !(is_mere_progress && fresh.has_gone_on_as_planned(changed)) {
                return false;
            }
            changed.stops[..fresh.completed].clone_from_slice(fresh.behind());
            changed.breaks.clone_from(&fresh.breaks);
            changed.completed = fresh.completed;
            changed.estimate();
            changed.update_status();
            *old = fresh;
        }
        true
    }
}

impl LiveRoute {
    /// Whether it has made more of the stops of `plan`, in their order and with their goods.
    fn has_gone_on_as_planned(&self, plan: &Self) -> bool {
        self.is_live()
            && plan.is_live()
            && (plan.completed + 1..=plan.stops.len()).contains(&self.completed)
            && self.behind().iter().zip(&plan.stops).all(|(made, planned)| is_same_stop(made, planned))
    }

    fn has_stops_of(&self, other: &Self) -> bool {
        self.job == other.job
            && self.stop_ids_issued == other.stop_ids_issued
            && self.stops.len() == other.stops.len()
            && self.stops.iter().zip(&other.stops).all(|(own, theirs)| is_same_stop(own, theirs))
    }
}

fn is_same_stop(LiveStop { id, stop, haul, .. }: &LiveStop, other: &LiveStop) -> bool {
    *id == other.id
        && *haul == other.haul
        && stop.depot == other.stop.depot
        && stop.location == other.stop.location
        && stop.goods() == other.stop.goods()
        && stop.shortfall == other.stop.shortfall
        && stop.recalled == other.stop.recalled
        && stop.loaded == other.stop.loaded
}
