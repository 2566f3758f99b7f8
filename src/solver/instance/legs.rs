//! Distance and duration between any two sites.

use std::sync::Arc;

use crate::solver::units::{Distance, FOREVER, LARGEST_TERM, Site, Time, nearest, ticks};
use crate::travel::{Network, Place};

/// Up to here a table is quicker than working legs out, and takes at most 54 MB.
const MOST_TABULATED_SITES: usize = 1500;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::solver) struct Leg {
    pub distance: Distance,
    pub duration: Time,
}

impl Leg {
    pub const NO_ROAD: Self = Self { distance: 4 * LARGEST_TERM as Distance, duration: FOREVER };
}

/// A source of legs. Hot loops are compiled once for each kind.
pub(in crate::solver) trait Map {
    fn leg(&self, from: Site, to: Site) -> Leg;

    /// For one site: the distance to it from any site, and from it to any site.
    fn around(&self, site: Site) -> (impl Fn(Site) -> Distance, impl Fn(Site) -> Distance);
}

pub(in crate::solver) enum Legs {
    Table(Table),
    Live(Live),
}

/// Runs `$body` with `$map` bound to the [`Map`] inside `$legs`.
macro_rules! with_map {
    ($legs:expr, $map:ident => $body:expr) => {
        match $legs {
            $crate::solver::instance::Legs::Table($map) => $body,
            $crate::solver::instance::Legs::Live($map) => $body,
        }
    };
}
pub(in crate::solver) use with_map;

impl Legs {
    /// The site after the last place is the end of open routes: every leg to it is free.
    pub fn new(network: &Network, places: Vec<Place>, distance_scale: f64, tabulate: bool) -> Self {
        let live = Live { network: network.clone(), places, distance_scale };
        if tabulate && live.places.len() <= MOST_TABULATED_SITES {
            Self::Table(Table::of(&live))
        } else {
            Self::Live(live)
        }
    }

    #[inline]
    pub fn get(&self, from: Site, to: Site) -> Leg {
        with_map!(self, map => map.leg(from, to))
    }
}

/// Works each leg out when asked, so memory grows with the sites and not with their square.
pub(in crate::solver) struct Live {
    network: Network,
    places: Vec<Place>,
    distance_scale: f64,
}

impl Map for Live {
    #[inline(always)]
    fn leg(&self, from: Site, to: Site) -> Leg {
        let (Some(from), Some(to)) = (self.places.get(from), self.places.get(to)) else { return Leg::default() };
        self.network.between(from, to).map_or(Leg::NO_ROAD, |leg| Leg {
            distance: nearest(leg.distance * self.distance_scale),
            duration: ticks(leg.duration),
        })
    }

    #[inline]
    fn around(&self, site: Site) -> (impl Fn(Site) -> Distance, impl Fn(Site) -> Distance) {
        (move |from| self.leg(from, site).distance, move |to| self.leg(site, to).distance)
    }
}

/// Square tables. Equal ones share their memory, which keeps the usual case in cache.
pub(in crate::solver) struct Table {
    sites: usize,
    distances: Arc<[Distance]>,
    /// Transposed, so that the distances to one site lie side by side.
    distances_to: Arc<[Distance]>,
    durations: Arc<[Time]>,
}

impl Table {
    fn of(live: &Live) -> Self {
        let sites = live.places.len() + 1;
        let cells = || (0..sites).flat_map(|row| (0..sites).map(move |column| (row, column)));
        let (distances, durations): (Vec<_>, Vec<_>) =
            cells().map(|(from, to)| live.leg(from, to)).map(|leg| (leg.distance, leg.duration)).unzip();
        let distances_to: Vec<_> = cells().map(|(to, from)| distances[from * sites + to]).collect();
        let distances: Arc<[_]> = distances.into();
        let shared = |table: Vec<i64>| if *table == *distances { distances.clone() } else { table.into() };
        Self { sites, distances_to: shared(distances_to), durations: shared(durations), distances }
    }
}

impl Map for Table {
    #[inline(always)]
    fn leg(&self, from: Site, to: Site) -> Leg {
        let cell = from * self.sites + to;
        Leg { distance: self.distances[cell], duration: self.durations[cell] }
    }

    #[inline]
    fn around(&self, site: Site) -> (impl Fn(Site) -> Distance, impl Fn(Site) -> Distance) {
        let row = site * self.sites..(site + 1) * self.sites;
        let (inbound, outbound) = (&self.distances_to[row.clone()], &self.distances[row]);
        (move |from| inbound[from], move |to| outbound[to])
    }
}
