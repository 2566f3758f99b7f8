//! The gaps between a route's stops, and the changes that are made in them.

use std::cmp::Ordering;
use std::ops::Range;

use crate::solver::instance::{Leg, Map, Shift, Stop};
use crate::solver::units::{Distance, HORIZON, Site, Time};

/// The drive before the stop of the same position; the last gap leads to the destination.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::solver) struct Gap {
    from: u32,
    to: u32,
    pub distance: Distance,
    pub duration: Time,
    /// The earliest departure from `from`. In a problem without times this is 0, and `latest` is the horizon.
    pub depart: Time,
    /// The latest arrival at `to` that makes the rest of the route no later than it must be.
    pub latest: Time,
}

impl Gap {
    #[inline(always)]
    pub fn from(&self) -> Site {
        self.from as Site
    }

    #[inline(always)]
    pub fn to(&self) -> Site {
        self.to as Site
    }

    #[inline(always)]
    pub fn leaving_at(&self, depart: Time) -> Self {
        Self { depart, ..*self }
    }

    /// What is left of it after a new stop at `site`, from which `leg` leads on.
    #[inline(always)]
    pub fn rest_from(&self, site: Site, leg: Leg, depart: Time) -> Self {
        Self { from: site as u32, distance: leg.distance, duration: leg.duration, depart, ..*self }
    }

    /// What a stop of this `service` adds, if `drive` by way of it takes the gap's place.
    #[inline(always)]
    pub fn detour(&self, drive: Leg, service: Time) -> Leg {
        Leg { distance: drive.distance - self.distance, duration: drive.duration + service - self.duration }
    }
}

/// How many stops at either end of a route are as they were when it was last evaluated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::solver) struct Unchanged {
    pub head: usize,
    pub tail: usize,
}

impl Unchanged {
    pub const NOTHING: Self = Self { head: 0, tail: 0 };
    pub const ALL: Self = Self { head: usize::MAX, tail: usize::MAX };

    /// Notes a change that has so many stops before and after it.
    #[inline]
    pub fn narrow(&mut self, before: usize, after: usize) {
        self.head = self.head.min(before);
        self.tail = self.tail.min(after);
    }
}

/// A route whose stops have changed, as each rule gets it to bring its summaries up to date.
#[derive(Clone, Copy)]
pub(super) struct Revision<'a> {
    pub shift: &'a Shift,
    pub stops: &'a [Stop],
    pub unchanged: Unchanged,
}

/// Gives `gaps` the legs of `stops`, and looks up only those that have changed.
#[inline(always)]
pub(super) fn lay_gaps(gaps: &mut Vec<Gap>, map: &impl Map, Revision { shift, stops, unchanged }: Revision) {
    let count = stops.len() + 1;
    let changed = unchanged.head..count - unchanged.tail;
    // The gaps that come or go are among those that are laid anew.
    let blank = Gap { latest: HORIZON, ..Gap::default() };
    match count.cmp(&gaps.len()) {
        _ if unchanged.tail == 0 => gaps.resize(count, blank),
        Ordering::Greater => (gaps.len()..count).for_each(|_| gaps.insert(changed.start, blank)),
        Ordering::Less => drop(gaps.drain(changed.start..changed.start + gaps.len() - count)),
        Ordering::Equal => {}
    }

    let mut from = changed.start.checked_sub(1).map_or(shift.origin, |before| stops[before].site());
    for position in changed {
        let to = stops.get(position).map_or(shift.destination, Stop::site);
        let leg = map.leg(shift.driving, from, to);
        let gap = &mut gaps[position];
        gap.from = from as u32;
        gap.to = to as u32;
        gap.distance = leg.distance;
        gap.duration = leg.duration;
        from = to;
    }
}

/// The most stops that a usual splice brings: a call with a depot visit on either side.
pub(super) const LONGEST_SPLICE: usize = 3;

/// A change that is not yet made: `stops` in the place of those at the positions `replaced`. An empty range is a gap.
#[derive(Debug)]
pub(in crate::solver) struct Splice<'s> {
    pub replaced: Range<usize>,
    pub stops: &'s [Stop],
}
