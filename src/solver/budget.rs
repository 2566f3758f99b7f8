//! How much searching is left.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::Control;
use crate::model::Search;

/// How long a search takes by itself.
pub(super) struct Length {
    /// How many iterations it makes if no limit is given, and how long it may then take.
    pub iterations: u64,
    pub time: Duration,
    /// Whether it makes no more iterations even if there is time left.
    pub is_fixed: bool,
    /// Iterations a second, roughly.
    pub speed: f64,
}

/// The search is paced by iterations, by the clock, or by whichever is further along.
#[derive(Clone, Copy)]
pub(super) struct Budget<'a> {
    /// For each thread.
    pub iterations: Option<u64>,
    /// The span over which the clock paces the search, if it does.
    pub pace: Option<(Instant, Duration)>,
    pub deadline: Option<Instant>,
    pub stop: &'a AtomicBool,
    /// Iterations a second, roughly.
    pub speed: f64,
}

impl<'a> Budget<'a> {
    pub fn new(search: &Search, natural: &Length, control: &Control<'a>) -> Self {
        let allowed = control.deadline.map(|deadline| deadline - control.started);
        let (iterations, length) = match (search.iterations, search.time_limit) {
            // The clock may cut such a search off, but must not steer it, or it could not be repeated.
            (Some(iterations), _) => (Some(iterations), None),
            (None, Some(_)) if allowed.is_some() => (natural.is_fixed.then_some(natural.iterations), allowed),
            (None, _) => (Some(natural.iterations), Some(allowed.map_or(natural.time, |time| time.min(natural.time)))),
        };
        Self {
            iterations,
            pace: length.map(|length| (control.started, length)),
            deadline: control.deadline,
            stop: control.stop,
            speed: natural.speed,
        }
    }

    /// For work that ends by itself.
    pub fn unlimited() -> Self {
        static NEVER: AtomicBool = AtomicBool::new(false);
        Self { iterations: None, pace: None, deadline: None, stop: &NEVER, speed: 0.0 }
    }

    /// Known before the search starts, so that it can shape the search.
    pub fn expected_iterations(&self) -> u64 {
        let by_clock = self.pace.map(|(_, length)| (length.as_secs_f64() * self.speed) as u64);
        self.iterations.into_iter().chain(by_clock).min().unwrap_or_default()
    }

    /// Whether to drop everything.
    pub fn is_interrupted(&self) -> bool {
        self.stop.load(Ordering::Relaxed) || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// From 0 to 1, for a thread that has made `done` iterations.
    pub fn progress(&self, done: u64) -> f64 {
        let by_count = self.iterations.map_or(0.0, |most| if done >= most { 1.0 } else { done as f64 / most as f64 });
        let by_clock =
            self.pace.map_or(0.0, |(start, length)| start.elapsed().as_secs_f64() / length.as_secs_f64().max(1e-9));
        if self.is_interrupted() { 1.0 } else { by_count.max(by_clock).min(1.0) }
    }

    /// How many more iterations a thread may make before its progress reaches `end`.
    pub fn iterations_until(&self, end: f64, done: u64) -> u64 {
        self.iterations.map_or(u64::MAX, |most| ((most as f64 * end).ceil() as u64).min(most).saturating_sub(done))
    }
}
