//! What the phases of one search share: its budget, and the threads that spend it.

use super::Rng;
use super::budget::Budget;
use super::progress::ProgressReporter;
use super::snapshot::Snapshot;

pub(super) struct Effort<'a> {
    pub budget: Budget<'a>,
    /// The iterations of each thread.
    pub done: Vec<u64>,
    /// Seeds the threads.
    pub rng: Rng,
    pub reporter: ProgressReporter<'a>,
}

impl Effort<'_> {
    /// From 0 to 1.
    pub fn progress(&self) -> f64 {
        self.budget.progress(self.done[0])
    }

    pub fn report(&mut self, best: &Snapshot) {
        let progress = self.progress();
        self.reporter.report(best, progress, self.done[0]);
    }
}

/// Runs `first` on the first lane on this thread, and `others` on each other lane on a thread of its own. Each takes
/// the iterations that its thread has `done`, and returns the new count.
pub(super) fn in_parallel<T: Send>(
    lanes: &mut [T],
    done: &mut [u64],
    others: impl Fn(&mut T, u64) -> u64 + Sync,
    first: impl FnOnce(&mut T, u64) -> u64,
) {
    std::thread::scope(|scope| {
        let mut lanes = lanes.iter_mut().zip(done);
        let own = lanes.next();
        for (lane, done) in lanes {
            scope.spawn(|| *done = others(lane, *done));
        }
        if let Some((lane, done)) = own {
            *done = first(lane, *done);
        }
    });
}
