//! Telling the caller how the search is going.

use std::time::{Duration, Instant};

use super::instance::{Instance, Surcharge};
use super::route::{Route, Totals};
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
    /// In the caller's unit. It lacks the frozen routes, and the charges that only steer the search.
    pub fn cost(&self) -> f64 {
        let mut cost = self.best.score.cost as f64;
        for (id, (shift, stops)) in self.instance.shifts.iter().zip(&self.best.routes).enumerate() {
            let is_steered = shift.tariff.balance != Surcharge::NONE || shift.tariff.minimum > 0;
            let is_searched_as_is = !(shift.is_closed() || is_steered || self.instance.uses.promises);
            if is_searched_as_is || self.instance.commitments[id].is_frozen {
                continue;
            }
            let route = Route::of(self.instance, id, stops);
            if !route.is_idle(self.instance) {
                let Totals { distance, hours, calls, .. } = route.totals;
                let unsearched = if shift.is_closed() { route.cost } else { 0 };
                cost += (unsearched - route.slip_cost(self.instance)) as f64;
                cost -= shift.tariff.steering(distance, hours.duration, calls);
            }
        }
        cost.max(0.0) / self.instance.scales.cost
    }

    pub fn tasks_unserved(&self) -> usize {
        let mut unserved: Vec<_> = self.instance.tasks.iter().map(|task| task.lots.whole).collect();
        for call in self.best.routes.iter().flatten().filter(|stop| stop.is_call()) {
            unserved[call.task()] -= call.share;
        }
        (0..unserved.len()).filter(|&task| unserved[task] > 0 && self.instance.principal(task) == task).count()
    }

    /// They are the same throughout a search.
    pub fn frozen_routes(&self, problem: &Problem) -> Vec<Itinerary> {
        let mut routes = self.routes(problem);
        routes.retain(|route| self.instance.commitments[self.instance.shift_of(route)].is_frozen);
        routes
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
