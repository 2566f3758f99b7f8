//! The one way in which the stops of a solution change.

use std::ops::Range;

use super::journal::{Fulfilment, Journal};
use crate::solver::instance::{Instance, Share, Stop};
use crate::solver::route::Unchanged;
use crate::solver::score::Score;
use crate::solver::units::TaskId;

/// The stops of one route, open to change. It keeps the fulfilment of their tasks in step.
pub(in crate::solver) struct Editor<'e> {
    pub instance: &'e Instance,
    pub(super) stops: &'e mut Vec<Stop>,
    pub(super) unchanged: Unchanged,
    pub(super) fulfilment: &'e mut [Fulfilment],
    pub(super) score: &'e mut Score,
    pub(super) journal: &'e mut Journal,
}

impl Editor<'_> {
    pub fn stops(&self) -> &[Stop] {
        self.stops
    }

    pub fn unserved(&self, task: TaskId) -> Share {
        self.fulfilment[task].unserved
    }

    #[inline]
    pub fn insert(&mut self, gap: usize, stops: &[Stop]) {
        self.unchanged.narrow(gap, self.stops.len() - gap);
        for stop in stops {
            self.account(stop, 1);
        }
        match stops {
            [only] => self.stops.insert(gap, *only),
            _ => {
                self.stops.extend_from_slice(stops);
                self.stops[gap..].rotate_right(stops.len());
            }
        }
    }

    pub fn extend(&mut self, stops: &[Stop]) {
        self.insert(self.stops.len(), stops);
    }

    #[inline]
    pub fn remove(&mut self, position: usize) -> Stop {
        let stop = self.stops.remove(position);
        self.unchanged.narrow(position, self.stops.len() - position);
        self.account(&stop, -1);
        stop
    }

    /// Removes the stops that `is_unwanted` selects by position and stop.
    #[inline]
    pub fn remove_where(&mut self, mut is_unwanted: impl FnMut(usize, &Stop) -> bool) {
        let count = self.stops.len();
        let mut kept = 0;
        for position in 0..count {
            let stop = self.stops[position];
            if is_unwanted(position, &stop) {
                self.unchanged.narrow(position, count - position - 1);
                self.account(&stop, -1);
            } else {
                self.stops[kept] = stop;
                kept += 1;
            }
        }
        self.stops.truncate(kept);
    }

    pub fn remove_range(&mut self, positions: Range<usize>) {
        self.remove_where(|position, _| positions.contains(&position));
    }

    pub fn replace(&mut self, positions: Range<usize>, stops: &[Stop]) {
        self.remove_range(positions.clone());
        self.insert(positions.start, stops);
    }

    pub fn clear(&mut self) {
        self.remove_where(|_, _| true);
    }

    /// Adds to the share of the call at `position`, or takes from it. A call with nothing left goes.
    pub fn add_share(&mut self, position: usize, change: Share) {
        let old = self.remove(position);
        if old.share + change > 0 {
            self.insert(position, &[Stop::call(self.instance, old.task(), old.share + change)]);
        }
    }

    #[inline(always)]
    fn account(&mut self, stop: &Stop, sign: i32) {
        let Some(fulfilment) = self.fulfilment.get_mut(stop.site()) else { return };
        self.journal.remember_task(stop.task(), *fulfilment);
        let task = &self.instance.tasks[stop.task()];
        let unserved = fulfilment.unserved - stop.share * Share::from(sign);
        debug_assert!((0..=task.lots.whole).contains(&unserved), "a task is served twice");
        if task.skip_cost.is_none() {
            self.score.shortfall[task.rank] += task.shortfall(unserved) - task.shortfall(fulfilment.unserved);
        } else {
            let added = task.skipping(unserved) - task.skipping(fulfilment.unserved);
            self.score.cost += added;
            self.score.skipped += added;
        }
        *fulfilment = Fulfilment { unserved, visits: fulfilment.visits.wrapping_add_signed(sign) };
    }
}
