//! What the rules know besides the stored work: the time, and how each depot travels.

use std::collections::HashMap;
use std::sync::Arc;

use super::{LiveRoute, Refusal};
use crate::model::{Location, PlanningOptions, Travel};
use crate::planner::Planner;
use crate::travel::{Leg, Network};

pub(crate) struct Planning {
    pub planner: Planner,
    /// By depot: those of its last dispatched job.
    pub options: HashMap<String, Arc<PlanningOptions>>,
    /// Seconds since 1970.
    pub wall_clock: f64,
}

/// The legs among some places. It knows none if a depot's matrix is not at hand.
pub(super) struct Legs {
    known: Option<(Travel, Network)>,
    speed_factor: f64,
}

impl Planning {
    /// As it was so many seconds ago, for news that arrives late.
    pub fn earlier_by(&self, seconds: f64) -> Self {
        Self { planner: self.planner.clone(), options: self.options.clone(), wall_clock: self.wall_clock - seconds }
    }

    pub(super) fn options_of(&self, depot: &str) -> Arc<PlanningOptions> {
        self.options.get(depot).cloned().unwrap_or_default()
    }

    /// Those of the first of `depots` that has any.
    pub(super) fn options_of_first(&self, depots: &[String]) -> Arc<PlanningOptions> {
        depots.iter().find_map(|depot| self.options.get(depot)).cloned().unwrap_or_default()
    }

    /// Those among the first depot and the stops of `route`.
    pub(super) fn legs_of(&self, route: &LiveRoute) -> Result<Legs, Refusal> {
        let profile = route.driving.profile.as_deref();
        let Some(travel) = self.options_of(&route.depot).travel_for(profile, &route.depot_location) else {
            return Ok(Legs::UNKNOWN);
        };
        let stops = route.stops.iter().map(|live| live.stop.location);
        let places: Vec<_> =
            [route.depot_location].into_iter().chain(stops).filter(|place| travel.reaches(place)).collect();
        let network = self.planner.network_among(profile, &travel, &places)?;
        Ok(Legs { known: Some((travel, network)), speed_factor: route.driving.speed_factor.unwrap_or(1.0) })
    }

    /// For news from the road, which has to be taken even while the router is down.
    pub(super) fn legs_if_known(&self, route: &LiveRoute) -> Legs {
        self.legs_of(route).unwrap_or_else(|refusal| {
            tracing::warn!(route = route.id, ?refusal, "no travel times; the estimates are rough until the next plan");
            Legs::UNKNOWN
        })
    }
}

impl Legs {
    const UNKNOWN: Self = Self { known: None, speed_factor: 1.0 };

    /// None where there is no road, or none is known.
    pub fn between(&self, from: &Location, to: &Location) -> Option<Leg> {
        let (travel, network) = self.known.as_ref()?;
        if travel.reaches(from) && travel.reaches(to) {
            Some(network.leg(from, to)?.at_speed(self.speed_factor))
        } else {
            None
        }
    }
}
