//! All routes, with changes that can be committed or undone.

mod editor;
mod journal;

use smallvec::SmallVec;

pub(super) use editor::Editor;
use journal::Journal;

use super::instance::{Instance, Share};
use super::route::{Route, Stop, Unchanged};
use super::score::{Score, Violation};
use super::units::{ShiftId, TaskId};

/// How far one task is served.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Fulfilment {
    pub unserved: Share,
    pub visits: u32,
}

/// Routes, task fulfilment and totals are always current. The lists in [`Index`] describe the last commit, so that a
/// move that is undone, as most are, never has to touch them.
#[derive(Clone)]
pub(super) struct Solution<'a> {
    pub instance: &'a Instance,
    /// By shift.
    routes: Vec<Route>,
    fulfilment: Vec<Fulfilment>,
    score: Score,
    violation: Violation,
    index: Index,
    journal: Journal,
}

#[derive(Clone, Default)]
pub(super) struct Index {
    /// By task, once for each call.
    pub routes_of: Vec<SmallVec<[u32; 4]>>,
    /// The routes that are driven and open to change.
    pub used: Vec<ShiftId>,
    /// By class.
    pub idle: Vec<Vec<ShiftId>>,
    pub unserved: Vec<TaskId>,
    /// The tasks that this solution may move.
    pub scope: Vec<TaskId>,
    pub score: Score,
    violation: Violation,
    hash: u64,
}

impl<'a> Solution<'a> {
    /// Nothing is served.
    pub fn empty(instance: &'a Instance) -> Self {
        let fulfilment = instance.tasks.iter().map(|task| Fulfilment { unserved: task.lots.whole, visits: 0 });
        let routes = (0..instance.shifts.len()).map(|shift| Route::of(instance, shift, &[]));
        Self::assemble(instance, routes.collect(), fulfilment.collect(), |_| true)
    }

    /// The part of this solution that `owns` selects, for a thread of its own. It does not see the other routes.
    /// `adopts` selects the tasks whose open goods it may serve.
    pub fn region(&self, owns: impl Fn(ShiftId) -> bool, adopts: impl Fn(TaskId) -> bool) -> Self {
        let fulfilment = self.fulfilment.iter().enumerate().map(|(task, &Fulfilment { unserved, visits })| {
            let (limit, routes) = (self.instance.tasks[task].visit_limit, &self.index.routes_of[task]);
            // Two threads must not both use up a task's last visits.
            let contested = routes.iter().any(|&route| !owns(route as usize)) && limit < 2 * visits + 8;
            Fulfilment {
                unserved: if adopts(task) { unserved } else { 0 },
                visits: if contested { limit } else { visits },
            }
        });
        Self::assemble(self.instance, self.routes.clone(), fulfilment.collect(), &owns)
    }

    fn assemble(
        instance: &'a Instance,
        routes: Vec<Route>,
        fulfilment: Vec<Fulfilment>,
        owns: impl Fn(ShiftId) -> bool,
    ) -> Self {
        let mut index = Index {
            routes_of: vec![SmallVec::new(); fulfilment.len()],
            idle: vec![Vec::new(); instance.classes.len()],
            score: Score { shortfall: vec![0; instance.ranks], cost: 0 },
            ..Index::default()
        };
        // Backwards, so that the first of several equal shifts is the first to be taken.
        for route in routes.iter().rev().filter(|route| owns(route.shift) && !instance.shifts[route.shift].is_closed())
        {
            index.list_of(route, instance).push(route.shift);
            route.calls().for_each(|call| index.routes_of[call.task()].push(route.shift as u32));
            index.score.cost += route.cost;
            index.violation += route.violation;
            index.hash = index.hash.wrapping_add(route.hash(instance));
        }
        for (id, (task, fulfilment)) in instance.tasks.iter().zip(&fulfilment).enumerate() {
            index.score.shortfall[task.rank] += task.shortfall(fulfilment.unserved);
            index.unserved.extend((fulfilment.unserved > 0).then_some(id));
            index.scope.extend((fulfilment.unserved > 0 || !index.routes_of[id].is_empty()).then_some(id));
        }
        let journal = Journal {
            has_shift: vec![false; routes.len()],
            has_task: vec![false; fulfilment.len()],
            ..Journal::default()
        };
        Self { instance, routes, fulfilment, score: index.score.clone(), violation: index.violation, index, journal }
    }

    #[inline]
    pub fn route(&self, shift: ShiftId) -> &Route {
        &self.routes[shift]
    }

    #[inline]
    pub fn fulfilment(&self, task: TaskId) -> Fulfilment {
        self.fulfilment[task]
    }

    #[inline]
    pub fn score(&self) -> &Score {
        &self.score
    }

    #[inline]
    pub fn violation(&self) -> &Violation {
        &self.violation
    }

    #[inline]
    pub fn is_feasible(&self) -> bool {
        self.violation == Violation::default()
    }

    /// As of the last commit.
    #[inline]
    pub fn committed(&self) -> &Index {
        &self.index
    }

    /// The routes changed since the last commit.
    #[inline]
    pub fn changed_routes(&self) -> &[ShiftId] {
        &self.journal.shifts
    }

    /// The same routes, as they were at the last commit.
    pub fn old_routes(&self) -> &[Route] {
        &self.journal.routes[..self.journal.shifts.len()]
    }

    #[inline]
    pub fn has_changed(&self, shift: ShiftId) -> bool {
        self.journal.has_shift[shift]
    }

    /// The tasks whose fulfilment has changed since the last commit.
    pub fn changed_tasks(&self) -> impl Iterator<Item = TaskId> {
        self.journal.tasks.iter().map(|&(task, _)| task)
    }

    /// A shift of `class` that is idle, and has been since the last commit.
    #[inline]
    pub fn idle_shift(&self, class: usize) -> Option<ShiftId> {
        self.index.idle[class].iter().rev().copied().find(|&shift| !self.has_changed(shift))
    }

    /// Whether `route` may get another depot visit. A second trip can block a split, as a route calls at a task only
    /// once, so it is left to an equal idle vehicle where that costs the same.
    #[inline]
    pub fn may_reload(&self, route: &Route) -> bool {
        !self.instance.single_trips
            || route.depot_visits == 0
            || self.index.idle[self.instance.shifts[route.shift].class].len() <= self.journal.shifts.len()
    }

    /// Some route and position at which `task` is called at now.
    pub fn find_call(&self, task: TaskId) -> Option<(ShiftId, usize)> {
        let mut routes =
            self.index.routes_of[task].iter().map(|&route| route as ShiftId).chain(self.journal.shifts.iter().copied());
        routes.find_map(|shift| Some((shift, self.routes[shift].position_of(task)?)))
    }

    /// Identifies the whole solution, for the tabu list.
    pub fn hash(&self) -> u64 {
        self.journal.shifts.iter().zip(&self.journal.routes).fold(self.index.hash, |hash, (&shift, old)| {
            hash.wrapping_sub(old.hash(self.instance)).wrapping_add(self.routes[shift].hash(self.instance))
        })
    }

    /// Changes the stops of one route.
    #[inline]
    pub fn edit<T>(&mut self, shift: ShiftId, change: impl FnOnce(&mut Editor) -> T) -> T {
        let route = &mut self.routes[shift];
        self.score.cost -= route.cost;
        self.violation -= route.violation;
        self.journal.remember_route(route);
        let result = change(&mut Editor {
            instance: self.instance,
            stops: &mut route.stops,
            fulfilment: &mut self.fulfilment,
            shortfall: &mut self.score.shortfall,
            journal: &mut self.journal,
        });
        route.evaluate(self.instance, Unchanged::NOTHING);
        self.score.cost += route.cost;
        self.violation += route.violation;
        result
    }

    /// Gives each of these shifts these stops.
    pub fn replace_routes<'s>(&mut self, routes: impl Iterator<Item = (ShiftId, &'s Vec<Stop>)> + Clone) {
        // All calls go out before any comes in, so that no task is ever served twice.
        for is_emptied in [false, true] {
            for (shift, stops) in routes.clone() {
                if self.routes[shift].stops != *stops {
                    self.edit(shift, |route| if is_emptied { route.extend(stops) } else { route.clear() });
                }
            }
        }
    }

    pub fn undo(&mut self) {
        for (&shift, old) in self.journal.shifts.iter().zip(&mut self.journal.routes) {
            std::mem::swap(&mut self.routes[shift], old);
        }
        self.journal.tasks.iter().for_each(|&(task, old)| self.fulfilment[task] = old);
        self.score.clone_from(&self.index.score);
        self.violation = self.index.violation;
        self.journal.clear();
    }

    pub fn commit(&mut self) {
        self.index.hash = self.hash();
        let (index, instance) = (&mut self.index, self.instance);
        for (&shift, old) in self.journal.shifts.iter().zip(&self.journal.routes) {
            let new = &self.routes[shift];
            old.calls().for_each(|call| index.routes_of[call.task()].retain(|&mut route| route != shift as u32));
            new.calls().for_each(|call| index.routes_of[call.task()].push(shift as u32));
            if old.is_idle(instance) != new.is_idle(instance) {
                index.list_of(old, instance).retain(|&other| other != shift);
                index.list_of(new, instance).push(shift);
            }
        }
        if self.journal.tasks.iter().any(|(_, old)| old.unserved > 0) {
            index.unserved.retain(|&task| self.fulfilment[task].unserved > 0);
        }
        let dropped =
            self.journal.tasks.iter().filter(|&&(task, old)| old.unserved == 0 && self.fulfilment[task].unserved > 0);
        index.unserved.extend(dropped.map(|&(task, _)| task));
        index.score.clone_from(&self.score);
        index.violation = self.violation;
        self.journal.clear();
    }
}

impl Index {
    fn list_of(&mut self, route: &Route, instance: &Instance) -> &mut Vec<ShiftId> {
        if route.is_idle(instance) { &mut self.idle[instance.shifts[route.shift].class] } else { &mut self.used }
    }
}
