//! One availability of one vehicle: what drives a route.

use super::legs::Leg;
use super::skills::Skills;
use crate::solver::score::Penalty;
use crate::solver::units::{Cost, Distance, LARGEST_TERM, Load, Rate, Site, Time};

/// The most that the driving of one route counts for, so that the sum over a fleet cannot overflow.
const DEAREST_DRIVING: f64 = 1000.0 * LARGEST_TERM;

#[derive(Clone, Debug)]
pub(in crate::solver) struct Shift {
    /// Positions in the problem.
    pub vehicle: usize,
    pub availability: usize,
    /// Shifts of one class are interchangeable.
    pub class: usize,
    /// For a shift that is under way, the last stop that stays.
    pub origin: Site,
    pub destination: Site,
    pub earliest: Time,
    pub latest: Time,
    /// By dimension.
    pub capacity: Box<[Load]>,
    pub skills: Skills,
    pub tariff: Tariff,
    pub limits: RouteLimits,
    /// Whether a second trip is never better than the first trip of an equal, idle shift.
    pub gains_nothing_by_reloading: bool,
    pub under_way: Option<UnderWay>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::solver) struct Tariff {
    pub fixed: Cost,
    pub per_distance: Rate,
    pub per_time: Rate,
    /// What a driver who is paid for the detour only would drive anyway.
    pub free_distance: Distance,
    pub free_time: Time,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(in crate::solver) struct RouteLimits {
    pub distance: Option<Distance>,
    pub duration: Option<Time>,
    pub depot_visits: Option<u32>,
}

/// What the stops that stay have used up, and left aboard.
#[derive(Clone, Debug)]
pub(in crate::solver) struct UnderWay {
    pub left_at: Time,
    pub distance: Distance,
    pub depot_visits: u32,
    /// Goods for the depot by dimension, if there are any.
    pub for_depot: Option<Box<[Load]>>,
    /// Whether the first stop has to be a depot visit.
    pub heads_for_depot: bool,
    /// Whether the route can take nothing more, and is left out of the search.
    pub closed: bool,
}

impl Tariff {
    /// Of a whole route.
    #[inline(always)]
    pub fn cost(&self, distance: Distance, duration: Time) -> Cost {
        let paid =
            Leg { distance: (distance - self.free_distance).max(0), duration: (duration - self.free_time).max(0) };
        self.fixed + self.running_cost(paid).min(DEAREST_DRIVING) as Cost
    }

    /// The most distance that `allowance` pays for, on top of `driven`.
    #[inline(always)]
    pub fn distance_worth(&self, allowance: Cost, driven: Distance) -> Distance {
        let paid = match self.per_distance {
            Rate(1.0) => allowance,
            Rate(rate) => (allowance as f64 / rate).min(Penalty::PROHIBITIVE as f64) as Distance,
        };
        paid.saturating_add((self.free_distance - driven).max(0))
    }

    #[inline(always)]
    pub fn running_cost(&self, leg: Leg) -> f64 {
        self.per_distance.0 * leg.distance as f64 + self.per_time.0 * leg.duration as f64
    }
}

impl RouteLimits {
    #[inline(always)]
    pub fn allow_depot_visits(&self, visits: u32) -> bool {
        self.depot_visits.is_none_or(|most| visits <= most)
    }
}

impl Shift {
    pub fn is_closed(&self) -> bool {
        self.under_way.as_ref().is_some_and(|under_way| under_way.closed)
    }

    /// The goods for the depot that are aboard at the origin.
    #[inline]
    pub fn carried(&self) -> Option<&[Load]> {
        self.under_way.as_ref()?.for_depot.as_deref()
    }

    #[inline]
    pub fn heads_for_depot(&self) -> bool {
        self.under_way.as_ref().is_some_and(|under_way| under_way.heads_for_depot)
    }

    #[inline]
    pub fn distance_driven(&self) -> Distance {
        self.under_way.as_ref().map_or(0, |under_way| under_way.distance)
    }

    #[inline]
    pub fn depot_visits_made(&self) -> u32 {
        self.under_way.as_ref().map_or(0, |under_way| under_way.depot_visits)
    }

    /// Whether the length of its route matters.
    pub fn is_timed(&self) -> bool {
        self.tariff.per_time.0 > 0.0 || self.limits.duration.is_some()
    }
}
