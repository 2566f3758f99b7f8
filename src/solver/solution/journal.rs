//! What is needed to undo a move.

use crate::solver::instance::Share;
use crate::solver::route::Route;
use crate::solver::units::{ShiftId, TaskId};

/// How far one task is served.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::solver) struct Fulfilment {
    pub unserved: Share,
    pub visits: u32,
}

/// The old state of whatever has changed since the last commit.
#[derive(Clone, Default)]
pub(super) struct Journal {
    pub shifts: Vec<ShiftId>,
    /// Side by side with `shifts`. Any beyond those are spare buffers.
    #[expect(clippy::vec_box, reason = "routes are swapped in and out, and are large")]
    pub routes: Vec<Box<Route>>,
    pub tasks: Vec<(TaskId, Fulfilment)>,
    pub has_shift: Vec<bool>,
    pub has_task: Vec<bool>,
}

impl Journal {
    pub fn new(shifts: usize, tasks: usize) -> Self {
        Self { has_shift: vec![false; shifts], has_task: vec![false; tasks], ..Self::default() }
    }

    /// Keeps `route` as it is, and leaves a copy of its stops in its place, which has yet to be evaluated.
    #[inline]
    pub fn remember_route(&mut self, route: &mut Box<Route>) {
        if self.routes.len() == self.shifts.len() {
            self.routes.push(Box::default());
        }
        let old = &mut self.routes[self.shifts.len()];
        std::mem::swap(old, route);
        route.shift = old.shift;
        route.stops.clear();
        route.stops.extend_from_slice(&old.stops);
        self.has_shift[route.shift] = true;
        self.shifts.push(route.shift);
    }

    #[inline(always)]
    pub fn remember_task(&mut self, task: TaskId, fulfilment: Fulfilment) {
        if !self.has_task[task] {
            self.has_task[task] = true;
            self.tasks.push((task, fulfilment));
        }
    }

    pub fn clear(&mut self) {
        for shift in self.shifts.drain(..) {
            self.has_shift[shift] = false;
        }
        for (task, _) in self.tasks.drain(..) {
            self.has_task[task] = false;
        }
    }
}
