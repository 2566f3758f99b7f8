//! What the phases of one search share.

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
