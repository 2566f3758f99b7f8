//! The legs of one network: in a table, or worked out when asked for.

use std::ops::Add;
use std::sync::Arc;

use crate::model::Rounding;
use crate::solver::units::{Distance, FOREVER, LARGEST_TERM, Site, TICKS_PER_SECOND, Time, nearest, ticks};
use crate::travel::{Driving, Network, Place};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::solver) struct Leg {
    pub distance: Distance,
    pub duration: Time,
}

impl Leg {
    pub const NO_ROAD: Self = Self { distance: 4 * LARGEST_TERM as Distance, duration: FOREVER };
}

/// One drive after the other.
impl Add for Leg {
    type Output = Self;

    #[inline(always)]
    fn add(self, next: Self) -> Self {
        Self { distance: self.distance + next.distance, duration: self.duration + next.duration }
    }
}

/// A source of legs. Hot loops are compiled once for each kind, and only `Mixed` looks at who is driving.
pub(in crate::solver) trait Map {
    fn leg(&self, driving: Driving, from: Site, to: Site) -> Leg;

    /// Gives the distance between any two sites by way of `site`.
    #[inline(always)]
    fn through(&self, driving: Driving, site: Site) -> impl Fn(Site, Site) -> Distance {
        move |from, to| self.leg(driving, from, site).distance + self.leg(driving, site, to).distance
    }

    /// Grows with the distance between two tasks, and may be quicker to work out.
    #[inline(always)]
    fn remoteness(&self, a: Site, b: Site) -> i64 {
        self.leg(Driving::USUAL, a, b).distance.min(self.leg(Driving::USUAL, b, a).distance)
    }
}

/// Asks the network for each leg, so memory grows with the sites and not with their square.
pub(in crate::solver) struct Live {
    pub network: Network,
    pub places: Vec<Place>,
    pub distance_scale: f64,
}

impl Map for Live {
    #[inline(always)]
    fn leg(&self, _: Driving, from: Site, to: Site) -> Leg {
        let (Some(from), Some(to)) = (self.places.get(from), self.places.get(to)) else { return Leg::default() };
        match self.network.between(from, to) {
            Some(leg) => Leg {
                distance: nearest((leg.distance * self.distance_scale).min(LARGEST_TERM)),
                duration: ticks(leg.duration),
            },
            None => Leg::NO_ROAD,
        }
    }

    #[inline(always)]
    fn remoteness(&self, a: Site, b: Site) -> i64 {
        match self.network {
            // Floats that are not negative sort as their bits do.
            Network::Plane { .. } | Network::Globe { .. } => {
                self.places[a].squared_chord(&self.places[b]).to_bits() as i64
            }
            _ => self.leg(Driving::USUAL, a, b).distance.min(self.leg(Driving::USUAL, b, a).distance),
        }
    }
}

/// Like [`Live`] on the plane, with one square root and one rounding for a distance.
pub(in crate::solver) struct Plane {
    points: Vec<[f64; 2]>,
    /// A distance is the straight line times `stretch`, plus `nudge`, rounded down, in steps of `step`.
    stretch: f64,
    nudge: f64,
    step: Distance,
    speed: f64,
}

impl Plane {
    /// None unless distances are fine enough to work durations out from, and none has to be cut down.
    pub fn new(network: &Network, places: &[Place], scale: f64) -> Option<Self> {
        let &Network::Plane { speed, rounding } = network else { return None };
        let (stretch, nudge) = match rounding {
            Rounding::None => (scale, 0.5),
            Rounding::Nearest => (1.0, 0.5),
            Rounding::TruncateTenths => (10.0, 1e-9),
        };
        let points = || places.iter().map(Place::on_plane).collect();
        let is_whole = network.longest_leg(places).distance * scale <= LARGEST_TERM;
        (is_whole && scale == TICKS_PER_SECOND && speed >= 0.5).then(|| Self {
            points: points(),
            stretch,
            nudge,
            step: (scale / stretch) as Distance,
            speed,
        })
    }

    #[inline(always)]
    fn squared(a: &[f64; 2], b: &[f64; 2]) -> f64 {
        (a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)
    }
}

impl Map for Plane {
    #[inline(always)]
    fn leg(&self, _: Driving, from: Site, to: Site) -> Leg {
        let (Some(from), Some(to)) = (self.points.get(from), self.points.get(to)) else { return Leg::default() };
        let distance = (Self::squared(from, to).sqrt() * self.stretch + self.nudge) as Distance * self.step;
        Leg { distance, duration: if self.speed == 1.0 { distance } else { nearest(distance as f64 / self.speed) } }
    }

    #[inline(always)]
    fn remoteness(&self, a: Site, b: Site) -> i64 {
        Self::squared(&self.points[a], &self.points[b]).to_bits() as i64
    }
}

/// Square tables. Equal ones share their memory, which keeps the usual case in cache.
pub(in crate::solver) struct Table {
    sites: usize,
    distances: Arc<[Distance]>,
    /// Transposed, so that the distances to one site lie side by side.
    distances_to: Arc<[Distance]>,
    pub(super) durations: Arc<[Time]>,
}

impl Table {
    pub fn of(map: &impl Map, driving: Driving, sites: usize) -> Self {
        let cells = || (0..sites).flat_map(|row| (0..sites).map(move |column| (row, column)));
        let legs = cells().map(|(from, to)| map.leg(driving, from, to));
        let (distances, durations): (Vec<_>, Vec<_>) = legs.map(|leg| (leg.distance, leg.duration)).unzip();
        let distances_to: Vec<_> = cells().map(|(to, from)| distances[from * sites + to]).collect();
        let distances: Arc<[_]> = distances.into();
        let shared = |table: Vec<i64>| if *table == *distances { distances.clone() } else { table.into() };
        Self { sites, distances_to: shared(distances_to), durations: shared(durations), distances }
    }
}

impl Map for Table {
    #[inline(always)]
    fn leg(&self, _: Driving, from: Site, to: Site) -> Leg {
        let cell = from * self.sites + to;
        Leg { distance: self.distances[cell], duration: self.durations[cell] }
    }

    #[inline(always)]
    fn through(&self, _: Driving, site: Site) -> impl Fn(Site, Site) -> Distance {
        let inbound = &self.distances_to[site * self.sites..][..self.sites];
        let outbound = &self.distances[site * self.sites..][..self.sites];
        move |from, to| inbound[from] + outbound[to]
    }

    #[inline(always)]
    fn remoteness(&self, a: Site, b: Site) -> i64 {
        self.distances[a * self.sites + b].min(self.distances_to[a * self.sites + b])
    }
}
