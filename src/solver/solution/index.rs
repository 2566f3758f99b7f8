//! Lists that say where things are in a solution, as of its last commit.

use smallvec::SmallVec;

use super::journal::{Fulfilment, Journal};
use crate::solver::instance::Instance;
use crate::solver::route::Route;
use crate::solver::score::{Score, Violation};
use crate::solver::units::{ShiftId, TaskId};

#[derive(Clone, Default)]
pub(in crate::solver) struct Index {
    /// By task, once for each call.
    pub routes_of: Vec<SmallVec<[u32; 4]>>,
    /// The routes that are driven and open to change.
    pub used: Vec<ShiftId>,
    /// By class.
    pub idle: Vec<Vec<ShiftId>>,
    /// Without the optional tasks.
    pub unserved: Vec<TaskId>,
    /// The tasks that this solution may move.
    pub scope: Vec<TaskId>,
    pub score: Score,
    pub(super) violation: Violation,
    pub(super) hash: u64,
}

impl Index {
    pub(super) fn of<'r>(
        instance: &Instance,
        routes: impl DoubleEndedIterator<Item = &'r Route>,
        fulfilment: &[Fulfilment],
    ) -> Self {
        let mut index = Self {
            routes_of: vec![SmallVec::new(); fulfilment.len()],
            idle: vec![Vec::new(); instance.classes.len()],
            score: Score { shortfall: vec![0; instance.ranks], cost: 0, skipped: 0 },
            ..Self::default()
        };
        // Backwards, so that the first of several equal shifts is the first to be taken.
        for route in routes.rev() {
            index.list_of(route, instance).push(route.shift);
            for call in route.calls() {
                index.routes_of[call.task()].push(route.shift as u32);
            }
            index.score.cost += route.cost;
            index.violation += route.violation;
            index.hash = index.hash.wrapping_add(route.hash(instance));
        }
        for (id, (task, &Fulfilment { unserved, .. })) in instance.tasks.iter().zip(fulfilment).enumerate() {
            index.score.shortfall[task.rank] += task.shortfall(unserved);
            index.score.cost += task.skipping(unserved);
            index.score.skipped += task.skipping(unserved);
            if unserved > 0 && task.skip_cost.is_none() {
                index.unserved.push(id);
            }
            if unserved > 0 || !index.routes_of[id].is_empty() {
                index.scope.push(id);
            }
        }
        index
    }

    pub(super) fn replace_route(&mut self, instance: &Instance, old: &Route, new: &Route) {
        let shift = new.shift;
        for call in old.calls() {
            let routes = &mut self.routes_of[call.task()];
            if let Some(entry) = routes.iter().position(|&route| route == shift as u32) {
                routes.swap_remove(entry);
            }
        }
        for call in new.calls() {
            self.routes_of[call.task()].push(shift as u32);
        }
        if old.is_idle(instance) != new.is_idle(instance) {
            let list = self.list_of(old, instance);
            if let Some(entry) = list.iter().rposition(|&other| other == shift) {
                list.remove(entry);
            }
            self.list_of(new, instance).push(shift);
        }
    }

    pub(super) fn update_unserved(&mut self, instance: &Instance, journal: &Journal, fulfilment: &[Fulfilment]) {
        if journal.tasks.iter().any(|&(task, old)| old.unserved > 0 && fulfilment[task].unserved == 0) {
            self.unserved.retain(|&task| fulfilment[task].unserved > 0);
        }
        let dropped = journal.tasks.iter().filter(|&&(task, old)| old.unserved == 0 && fulfilment[task].unserved > 0);
        self.unserved.extend(dropped.map(|&(task, _)| task).filter(|&task| instance.tasks[task].skip_cost.is_none()));
    }

    fn list_of(&mut self, route: &Route, instance: &Instance) -> &mut Vec<ShiftId> {
        if route.is_idle(instance) { &mut self.idle[instance.shifts[route.shift].class] } else { &mut self.used }
    }
}
