//! When a site can be served, and for how long.

use crate::model::Window;
use crate::solver::units::{HORIZON, Time, moment, ticks};

#[derive(Clone, Debug)]
pub(in crate::solver) struct Windows {
    pub opens: Time,
    pub closes: Time,
    pub service: Time,
    /// The closed spans between windows, ends excluded.
    breaks: Box<[(Time, Time)]>,
}

impl Windows {
    pub fn new(windows: &[Window], service: f64) -> Self {
        let mut spans: Vec<_> =
            windows.iter().map(|window| (moment(window.opens()), moment(window.closes()))).collect();
        spans.sort_unstable();
        let (opens, mut closes) = spans.first().copied().unwrap_or((0, HORIZON));
        let mut breaks = Vec::new();
        for (from, to) in spans {
            if from > closes {
                breaks.push((closes, from));
            }
            closes = closes.max(to);
        }
        Self { opens, closes, service: ticks(service), breaks: breaks.into() }
    }

    /// The earliest start at or after `arrival`. It is past `closes` if the site is reached too late.
    #[inline]
    pub fn start(&self, arrival: Time) -> Time {
        let start = arrival.max(self.opens);
        self.break_around(start).map_or(start, |(_, reopens)| reopens)
    }

    /// The latest start at or before `bound`, or the opening time if there is none.
    #[inline]
    pub fn latest_start(&self, bound: Time) -> Time {
        let start = bound.min(self.closes).max(self.opens);
        self.break_around(start).map_or(start, |(closes, _)| closes)
    }

    /// When a vehicle that arrives at `arrival` can leave, unless it is too late.
    #[inline]
    pub fn departure(&self, arrival: Time) -> Option<Time> {
        (arrival <= self.closes).then(|| self.start(arrival) + self.service)
    }

    #[inline]
    fn break_around(&self, time: Time) -> Option<(Time, Time)> {
        self.breaks.iter().copied().find(|&(from, to)| from < time && time < to)
    }
}
