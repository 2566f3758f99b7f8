//! The departures that keep every window of a route, and how long the route takes from each.
//!
//! Times here are *net*: the time of day less all driving and service so far. A vehicle's net time is its departure
//! plus what it has waited, so it moves only when a stop is closed, and one pass follows all departures at once.

use super::DUST;
use crate::model::Window;

/// The net times from `first` to `last`, each reached with no less than `waiting`.
/// Departures that have waited for the same opening share one net time, and only the latest of them is kept.
#[derive(Clone, Copy)]
struct Band {
    first: f64,
    last: f64,
    waiting: f64,
}

impl Band {
    fn departure(&self) -> f64 {
        self.first - self.waiting
    }
}

/// The departures that are still on time after a part of a route.
pub(super) struct Departures {
    /// Seconds of driving and service so far.
    busy: f64,
    /// Disjoint, and in the order of both net time and departure: who leaves later never gets ahead.
    /// Each gap between two windows adds at most one.
    bands: Vec<Band>,
}

impl Departures {
    pub fn starting_at(earliest: f64) -> Self {
        Self { busy: 0.0, bands: vec![Band { first: earliest, last: f64::INFINITY, waiting: 0.0 }] }
    }

    /// Drives or serves.
    pub fn spend(&mut self, seconds: f64) {
        self.busy += seconds;
    }

    /// Waits for one of `windows`, which may overlap and come in any order. None means any time.
    pub fn wait_for(&mut self, windows: &[Window]) {
        if windows.is_empty() {
            return;
        }
        let mut windows = windows.to_vec();
        windows.sort_by(|a, b| a.opens().total_cmp(&b.opens()));
        let mut closes = f64::NEG_INFINITY;
        for window in windows {
            self.wait_out(closes, window.opens());
            closes = closes.max(window.closes());
        }
        self.finish_by(closes);
    }

    pub fn wait_until(&mut self, time: f64) {
        self.wait_out(f64::NEG_INFINITY, time);
    }

    /// Drops the departures that get here after `time`.
    pub fn finish_by(&mut self, time: f64) {
        self.wait_out(time, f64::INFINITY);
    }

    /// The earliest departure that gives the shortest duration. None if every departure is late.
    pub fn shortest(&self) -> Option<f64> {
        let least_waiting = self.bands.iter().map(|band| band.waiting).reduce(f64::min)?;
        self.first_waiting_at_most(least_waiting)
    }

    /// The departure that ends earliest among those that take at most `duration`; the latest, if several do.
    pub fn first_within(&self, duration: f64) -> Option<f64> {
        self.first_waiting_at_most(duration - self.busy)
    }

    fn first_waiting_at_most(&self, waiting: f64) -> Option<f64> {
        self.bands.iter().find(|band| band.waiting <= waiting + DUST).map(Band::departure)
    }

    /// Whoever gets here after `closes` and before `opens`, both times of day, waits until `opens`.
    fn wait_out(&mut self, closes: f64, opens: f64) {
        if opens <= closes + DUST {
            return;
        }
        let closes = closes - self.busy;
        let opens = opens - self.busy;
        let from = self.bands.partition_point(|band| band.last <= closes + DUST);
        let to = self.bands.partition_point(|band| band.first < opens);
        if from >= to {
            return;
        }

        let mut remaining = Vec::new();
        let earliest = self.bands[from];
        if earliest.first <= closes + DUST {
            remaining.push(Band { last: closes.max(earliest.first), ..earliest });
        }
        if opens.is_finite() {
            let latest = self.bands[to - 1];
            let is_matched_by_later = self.bands.get(to).is_some_and(|next| next.first <= opens + DUST);
            if latest.last >= opens {
                remaining.push(Band { first: opens, ..latest });
            } else if !is_matched_by_later {
                remaining.push(Band { first: opens, last: opens, waiting: latest.waiting + (opens - latest.last) });
            }
        }
        self.bands.splice(from..to, remaining);
    }
}
