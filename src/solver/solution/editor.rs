//! The one way in which the stops of a solution change.

use super::Fulfilment;
use super::journal::Journal;
use crate::solver::instance::{Instance, Share};
use crate::solver::route::Stop;
use crate::solver::units::TaskId;

/// The stops of one route, open to change. It keeps the fulfilment of their tasks in step.
pub(in crate::solver) struct Editor<'e> {
    pub instance: &'e Instance,
    pub(super) stops: &'e mut Vec<Stop>,
    pub(super) fulfilment: &'e mut [Fulfilment],
    pub(super) shortfall: &'e mut [i64],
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
    pub fn insert(&mut self, position: usize, stop: Stop) {
        self.account(&stop, 1);
        self.stops.insert(position, stop);
    }

    pub fn extend(&mut self, stops: &[Stop]) {
        stops.iter().for_each(|&stop| self.insert(self.stops.len(), stop));
    }

    #[inline]
    pub fn remove(&mut self, position: usize) -> Stop {
        let stop = self.stops.remove(position);
        self.account(&stop, -1);
        stop
    }

    /// Removes the stops that `unwanted` selects by position and stop.
    #[inline]
    pub fn remove_where(&mut self, mut unwanted: impl FnMut(usize, &Stop) -> bool) {
        let mut kept = 0;
        for position in 0..self.stops.len() {
            let stop = self.stops[position];
            if unwanted(position, &stop) {
                self.account(&stop, -1);
            } else {
                self.stops[kept] = stop;
                kept += 1;
            }
        }
        self.stops.truncate(kept);
    }

    pub fn clear(&mut self) {
        self.remove_where(|_, _| true);
    }

    /// Adds to the share of the call at `position`, or takes from it. A call with nothing left goes.
    pub fn add_share(&mut self, position: usize, change: Share) {
        let old = self.remove(position);
        if old.share + change > 0 {
            self.insert(position, Stop::call(self.instance, old.task(), old.share + change));
        }
    }

    #[inline(always)]
    fn account(&mut self, stop: &Stop, sign: i32) {
        let Some(fulfilment) = self.fulfilment.get_mut(stop.site()) else { return };
        if !std::mem::replace(&mut self.journal.has_task[stop.task()], true) {
            self.journal.tasks.push((stop.task(), *fulfilment));
        }
        let (task, unserved) =
            (&self.instance.tasks[stop.task()], fulfilment.unserved - stop.share * Share::from(sign));
        debug_assert!((0..=task.lots.whole).contains(&unserved), "a task is served twice");
        self.shortfall[task.rank] += task.shortfall(unserved) - task.shortfall(fulfilment.unserved);
        *fulfilment = Fulfilment { unserved, visits: fulfilment.visits.wrapping_add_signed(sign) };
    }
}
