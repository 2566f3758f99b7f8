//! What a scan looks for a place for, and how it goes about it.

use rand::RngExt;
use smallvec::{SmallVec, smallvec};

use crate::solver::Rng;
use crate::solver::instance::{Share, Task, Windows};
use crate::solver::score::Penalty;
use crate::solver::solution::Solution;
use crate::solver::units::{Load, TaskId};

/// By dimension.
pub(super) type Room = SmallVec<[Load; 4]>;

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

    /// As one piece, which rules out far more gaps by their room. None if it is one already, or some of it is served.
    #[inline]
    pub fn undivided(self) -> Option<Self> {
        let lots = &self.task.lots;
        let is_intact = self.pieces > 1 && self.share == lots.whole;
        is_intact.then(|| Self { least_loads: lots.whole_loads(), pieces: 1, ..self })
    }

    /// None if the task's handling takes no time, or the part or the rest could make no call.
    pub fn random_part(self, rng: &mut Rng) -> Option<Self> {
        let lots = &self.task.lots;
        if self.task.service_per_unit == 0.0 || self.pieces < 2 || self.visits_left() < 2 {
            return None;
        }
        let mut room: Room = smallvec![Load::MAX; self.least_loads.len()];
        let most_units = rng.random_range(0..=lots.units(self.share));
        let share = lots.pick(self.share, &mut room, most_units, rng.random::<u32>() as usize);
        let is_share = |share: Share| share > 0 && !self.task.is_too_small(share);
        (is_share(share) && is_share(self.share - share)).then(|| Self { share, pieces: lots.pieces(share), ..self })
    }

    #[inline(always)]
    pub fn visits_left(&self) -> u32 {
        self.task.visit_limit.saturating_sub(self.visits)
    }
}

#[derive(Clone, Copy)]
pub(in crate::solver) struct InsertionOptions {
    /// The chance, out of 2³², of overlooking a gap. It keeps greedy insertion from always repeating itself.
    pub blink: u32,
    /// Whether to price depot visits even where the call alone is too dear: without the triangle inequality, they
    /// can be shortcuts.
    pub exhaustive: bool,
    /// Whether to split only what no route can take whole, and then into the largest shares.
    pub safe: bool,
    /// Whether to look for shares only if no route takes the task whole within the allowance.
    pub whole_first: bool,
    /// What it costs to overload a vehicle with goods that cannot be split. Lateness is never offered.
    pub penalty: Penalty,
}

impl InsertionOptions {
    /// Finds a place that breaks no rule, if any route has one.
    pub const THOROUGH: Self =
        Self { blink: 0, exhaustive: false, safe: true, whole_first: false, penalty: Penalty::STRICT };
}
