//! Distance and duration between any two sites, from the map that suits the problem.

use super::maps::{Leg, Live, Map, Plane, Table};
use super::mixed::{Door, Mixed, Profile};
use crate::model::Location;
use crate::solver::units::{FOREVER, Scales, Site, Time};
use crate::travel::{Driving, Network, Networks};

/// Up to here a table is quicker than working legs out, and takes at most 54 MB. Several take at most thrice that.
const MOST_TABULATED_SITES: usize = 1500;
const MOST_TABULATED_CELLS: usize = 3 * MOST_TABULATED_SITES * MOST_TABULATED_SITES;

pub(in crate::solver) enum Legs {
    Table(Table),
    Plane(Plane),
    Live(Live),
    Mixed(Mixed),
}

/// Runs `$body` with `$map` bound to the [`Map`] inside `$legs`.
macro_rules! with_map {
    ($legs:expr, $map:ident => $body:expr) => {
        match $legs {
            $crate::solver::instance::Legs::Table($map) => $body,
            $crate::solver::instance::Legs::Plane($map) => $body,
            $crate::solver::instance::Legs::Live($map) => $body,
            $crate::solver::instance::Legs::Mixed($map) => $body,
        }
    };
}
pub(in crate::solver) use with_map;

impl Legs {
    /// Both `locations` and `doors` are by site. The site after the last location is the end of open routes: every leg to
    /// it is free.
    pub fn new(networks: &Networks, locations: &[Location], doors: Vec<Door>, scales: &Scales, tabulate: bool) -> Self {
        let sites = locations.len() + 1;
        let tabulate = tabulate
            && sites <= MOST_TABULATED_SITES
            && networks.by_profile.len() * sites * sites <= MOST_TABULATED_CELLS;
        let profile_of = |network: &Network| {
            let places: Vec<_> = locations.iter().map(|location| network.place(location)).collect();
            let profile = match Plane::new(network, &places, scales.distance) {
                Some(plane) => Profile::Plane(plane),
                None => Profile::Live(Live { network: network.clone(), places, distance_scale: scales.distance }),
            };
            if tabulate { profile.tabulated(sites) } else { profile }
        };
        let mut profiles: Vec<_> = networks.by_profile.iter().map(profile_of).collect();

        let driving = networks.drivings.first().copied().unwrap_or(Driving::USUAL);
        let all_drive_alike = networks.drivings.iter().all(|&other| other == driving);
        if all_drive_alike && driving == Driving::USUAL && doors.iter().all(|door| door.setup == 0) {
            return match profiles.swap_remove(0) {
                Profile::Table(table) => Self::Table(table),
                Profile::Plane(plane) => Self::Plane(plane),
                Profile::Live(live) => Self::Live(live),
            };
        }
        let mixed = Mixed { profiles, doors };
        if all_drive_alike && tabulate { Self::Table(Table::of(&mixed, driving, sites)) } else { Self::Mixed(mixed) }
    }

    /// For what is no shift's in particular.
    #[inline]
    pub fn usual(&self, from: Site, to: Site) -> Leg {
        self.leg(Driving::USUAL, from, to)
    }

    /// No leg takes longer. Without a table, finding out is not worth the time.
    pub fn slowest(&self) -> Time {
        match self {
            Self::Table(table) => table.durations.iter().copied().max().unwrap_or_default(),
            _ => FOREVER,
        }
    }
}

/// For all but the hot loops.
impl Map for Legs {
    #[inline]
    fn leg(&self, driving: Driving, from: Site, to: Site) -> Leg {
        with_map!(self, map => map.leg(driving, from, to))
    }
}
