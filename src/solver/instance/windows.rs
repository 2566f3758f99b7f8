//! When a site can be served, and for how long.

use crate::model::Window;
use crate::solver::units::{HORIZON, Time, moment, ticks};

#[derive(Clone, Debug)]
pub(in crate::solver) struct Windows {
    /// Of the first window, and of the last.
    pub opens: Time,
    pub closes: Time,
    /// Without the handling of a share.
    pub service: Time,
    /// When the site's goods may leave the depot.
    pub ready: Time,
    /// All windows, in order and apart. Empty if there is only one.
    several: Box<[(Time, Time)]>,
}

impl Windows {
    pub fn new(windows: &[Window], service: f64, ready: Time) -> Self {
        let mut spans: Vec<_> =
            windows.iter().map(|window| (moment(window.opens()), moment(window.closes()))).collect();
        spans.sort_unstable();
        spans.dedup_by(|later, earlier| {
            let overlaps = later.0 <= earlier.1;
            if overlaps {
                earlier.1 = earlier.1.max(later.1);
            }
            overlaps
        });
        Self {
            opens: spans.first().map_or(0, |first| first.0),
            closes: spans.last().map_or(HORIZON, |last| last.1),
            service: ticks(service),
            ready,
            several: if spans.len() > 1 { spans.into() } else { Box::default() },
        }
    }

    #[inline(always)]
    pub fn are_several(&self) -> bool {
        !self.several.is_empty()
    }

    pub fn spans(&self) -> impl Iterator<Item = (Time, Time)> {
        let only = (!self.are_several()).then_some((self.opens, self.closes));
        self.several.iter().copied().chain(only)
    }

    /// The first window that has not closed at `arrival`, or else the last.
    #[inline(always)]
    pub fn first_open_from(&self, arrival: Time) -> (Time, Time) {
        let Some((_, earlier)) = self.several.split_last() else { return (self.opens, self.closes) };
        self.several[earlier.iter().take_while(|window| window.1 < arrival).count()]
    }

    /// The last window that has opened by `start`, or else the first.
    #[inline(always)]
    pub fn last_open_by(&self, start: Time) -> (Time, Time) {
        let Some((_, later)) = self.several.split_first() else { return (self.opens, self.closes) };
        self.several[later.iter().take_while(|window| window.0 <= start).count()]
    }

    /// The earliest start at or after `arrival`. It is past `closes` if the site is reached too late.
    #[inline(always)]
    pub fn start(&self, arrival: Time) -> Time {
        arrival.max(self.first_open_from(arrival).0)
    }

    /// When a vehicle that arrives at `arrival` can leave, unless it is too late.
    #[inline]
    pub fn departure(&self, arrival: Time) -> Option<Time> {
        (arrival <= self.closes).then(|| self.start(arrival) + self.service)
    }
}
