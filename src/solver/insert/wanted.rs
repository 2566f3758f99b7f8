//! What a scan looks for a place for.

use crate::solver::instance::{Share, Task, Windows};
use crate::solver::solution::Solution;
use crate::solver::units::{Load, TaskId};

/// The unserved goods of one task.
pub(super) struct Wanted<'s> {
    pub id: TaskId,
    pub task: &'s Task,
    pub windows: &'s Windows,
    /// By dimension, of the smallest piece.
    pub least_loads: &'s [Load],
    pub share: Share,
    pub pieces: i64,
    pub visits: u32,
}

impl<'s> Wanted<'s> {
    #[inline(always)]
    pub fn of(solution: &Solution<'s>, id: TaskId) -> Self {
        let task = &solution.instance.tasks[id];
        let fulfilment = solution.fulfilment(id);
        Self {
            id,
            task,
            windows: &solution.instance.windows[id],
            least_loads: task.lots.least_loads(),
            share: fulfilment.unserved,
            pieces: task.lots.pieces(fulfilment.unserved),
            visits: fulfilment.visits,
        }
    }

    #[inline(always)]
    pub fn visits_left(&self) -> u32 {
        self.task.visit_limit.saturating_sub(self.visits)
    }
}
