//! What is needed to undo a move.

use super::Fulfilment;
use crate::solver::route::Route;
use crate::solver::units::{ShiftId, TaskId};

/// The old state of whatever has changed since the last commit.
#[derive(Clone, Default)]
pub(super) struct Journal {
    pub shifts: Vec<ShiftId>,
    /// Side by side with `shifts`. Any beyond those are spare buffers.
    pub routes: Vec<Route>,
    pub tasks: Vec<(TaskId, Fulfilment)>,
    pub has_shift: Vec<bool>,
    pub has_task: Vec<bool>,
}

impl Journal {
    /// Keeps `route` as it is, and leaves a copy of its stops in its place.
    #[inline]
    pub fn remember_route(&mut self, route: &mut Route) {
        if std::mem::replace(&mut self.has_shift[route.shift], true) {
            return;
        }
        if self.routes.len() == self.shifts.len() {
            self.routes.push(Route::default());
        }
        let old = &mut self.routes[self.shifts.len()];
        std::mem::swap(old, route);
        route.shift = old.shift;
        route.stops.clone_from(&old.stops);
        self.shifts.push(route.shift);
    }

    pub fn clear(&mut self) {
        self.shifts.drain(..).for_each(|shift| self.has_shift[shift] = false);
        self.tasks.drain(..).for_each(|(task, _)| self.has_task[task] = false);
    }
}
