//! How breaks hold a vehicle up.

use super::TOLERANCE;
use super::timeline::service_start;
use crate::model::{Pause, Window};

/// A route's breaks, in order.
#[derive(Clone, Copy, Default)]
pub(crate) struct Pauses<'a>(pub &'a [Pause]);

impl Pauses<'_> {
    /// When so many `seconds` of driving or set-up are over that begin at `from`, and stop for each break.
    pub fn after_work(self, from: f64, seconds: f64) -> f64 {
        let mut end = from + seconds;
        for pause in self.0 {
            if pause.start < end - TOLERANCE {
                end += pause.overlap(from, f64::INFINITY);
            }
        }
        end
    }

    /// The first one that a service of this `length` would be in the way of.
    pub fn during(self, start: f64, length: f64) -> Option<Pause> {
        self.0.iter().copied().find(|pause| pause.start < start + length - TOLERANCE && start < pause.end - TOLERANCE)
    }

    /// The earliest start from `ready` on that is clear of the breaks, and whether that misses all `windows`.
    pub fn service_start(self, ready: f64, windows: &[Window], length: f64) -> (f64, bool) {
        let in_window = service_start(ready, windows);
        let start = in_window.unwrap_or(ready);
        match self.during(start, length) {
            Some(pause) => self.service_start(pause.end, windows, length),
            None => (start, in_window.is_none()),
        }
    }
}
