//! One availability of one vehicle: what drives a route.

use super::legs::Leg;
use crate::solver::units::{Cost, Distance, Load, Rate, Site, Time};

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
    /// From the origin to the depot, and from there to the destination.
    pub depot_distances: [Distance; 2],
    pub earliest: Time,
    pub latest: Time,
    /// By dimension.
    pub capacity: Box<[Load]>,
    pub skills: Box<[u32]>,
    pub tariff: Tariff,
    pub limits: RouteLimits,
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
    pub depot_visits: Option<usize>,
}

/// What the stops that stay have used up, and left aboard.
#[derive(Clone, Debug)]
pub(in crate::solver) struct UnderWay {
    pub left_at: Time,
    pub distance: Distance,
    pub depot_visits: usize,
    /// Goods for the depot by dimension, if there are any.
    pub for_depot: Option<Box<[Load]>>,
    /// Whether the route can take nothing more, and is left out of the search.
    pub closed: bool,
}

impl Tariff {
    #[inline]
    pub fn cost(&self, distance: Distance, duration: Time) -> Cost {
        self.fixed
            + self.per_distance.of((distance - self.free_distance).max(0))
            + self.per_time.of((duration - self.free_time).max(0))
    }

    pub fn running_cost(&self, leg: Leg) -> Cost {
        self.per_distance.of(leg.distance) + self.per_time.of(leg.duration)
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

    /// Whether the length of its route matters.
    pub fn is_timed(&self) -> bool {
        self.tariff.per_time != Rate::ZERO || self.limits.duration.is_some()
    }
}
