//! Telling the caller how the search is going.

use std::time::{Duration, Instant};

use super::instance::Instance;
use super::route::Route;
use super::snapshot::Snapshot;
use crate::model::{Itinerary, Problem};

/// Reports come this often; at first more so, as that is when the plan improves most.
const INTERVAL: Duration = Duration::from_millis(100);
const FIRST_INTERVAL: Duration = Duration::from_millis(10);

/// The best solution so far.
pub(crate) struct SearchProgress<'a> {
    instance: &'a Instance,
    best: &'a Snapshot,
    pub fraction: f64,
    pub iterations: u64,
}

impl SearchProgress<'_> {
    /// In the caller's unit.
    pub fn cost(&self) -> f64 {
        let shifts = self.instance.shifts.iter().enumerate();
        let closed =
            shifts.filter(|(_, shift)| shift.is_closed()).map(|(id, _)| Route::of(self.instance, id, &[]).cost);
        (self.best.score.cost + closed.sum::<i64>()) as f64 / self.instance.scales.cost
    }

    pub fn tasks_unserved(&self) -> usize {
        let mut unserved: Vec<_> = self.instance.tasks.iter().map(|task| task.lots.whole).collect();
        self.best
            .routes
            .iter()
            .flatten()
            .filter(|stop| stop.is_call())
            .for_each(|call| unserved[call.task()] -= call.share);
        unserved.iter().filter(|&&share| share > 0).count()
    }

    pub fn routes(&self, problem: &Problem) -> Vec<Itinerary> {
        self.best.itineraries(self.instance, problem)
    }
}

pub(super) struct ProgressReporter<'a> {
    instance: &'a Instance,
    observe: &'a mut dyn FnMut(&SearchProgress),
    next: Instant,
    interval: Duration,
}

impl<'a> ProgressReporter<'a> {
    pub fn new(instance: &'a Instance, observe: &'a mut dyn FnMut(&SearchProgress)) -> Self {
        Self { instance, observe, next: Instant::now(), interval: FIRST_INTERVAL }
    }

    /// Does nothing if the last report was only just now.
    pub fn report(&mut self, best: &Snapshot, fraction: f64, iterations: u64) {
        if Instant::now() >= self.next {
            (self.observe)(&SearchProgress { instance: self.instance, best, fraction, iterations });
            (self.next, self.interval) = (Instant::now() + self.interval, INTERVAL.min(2 * self.interval));
        }
    }
}
