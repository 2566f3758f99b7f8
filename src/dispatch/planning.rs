//! What the rules know besides the stored work: the time, how each depot travels, and the roads at hand.

use std::collections::HashMap;
use std::sync::Arc;

use super::{LiveRoute, Refusal};
use crate::model::{Location, PlanningOptions, Problem, Travel};
use crate::travel::{Atlas, Leg, Need, Network, Networks};

#[derive(Default)]
pub(crate) struct Planning {
    /// By depot: those of its last dispatched job.
    pub options: HashMap<String, Arc<PlanningOptions>>,
    /// Seconds since 1970.
    pub wall_clock: f64,
    pub atlas: Atlas,
}

/// The legs among some places. It knows none if a depot's matrix is not at hand, or its router is down.
pub(super) struct Legs {
    known: Option<(Travel, Network)>,
    speed_factor: f64,
}

impl Planning {
    pub(super) fn options_of(&self, depot: &str) -> Arc<PlanningOptions> {
        self.options.get(depot).cloned().unwrap_or_default()
    }

    /// Those of the first of `depots` that has any.
    pub(super) fn options_of_first(&self, depots: &[String]) -> Arc<PlanningOptions> {
        depots.iter().find_map(|depot| self.options.get(depot)).cloned().unwrap_or_default()
    }

    pub(super) fn networks_of(&self, problem: &Problem) -> Result<Networks, Refusal> {
        self.atlas.networks_of(problem).ok_or(Refusal::RoadsLacking)
    }

    /// Those among the first depot and the stops of `route`.
    pub(super) fn legs_of(&self, route: &LiveRoute, need: Need) -> Legs {
        let profile = route.driving.profile.as_deref();
        let known = self.options_of(&route.depot).travel_for(profile, &route.depot_location).and_then(|travel| {
            let stops = route.stops.iter().map(|live| live.stop.location);
            let places: Vec<_> =
                [route.depot_location].into_iter().chain(stops).filter(|place| travel.reaches(place)).collect();
            // Going on by straight lines finds what other roads the rule needs, so that all are fetched at once.
            let stand_in =
                || Network::without_router(&Travel::default_for(&places[0]).filter(|_| need == Need::Decision)?);
            let network = self.atlas.among(&places, profile, &travel, need).or_else(stand_in)?;
            Some((travel, network))
        });
        Legs { known, speed_factor: route.driving.speed_factor.unwrap_or(1.0) }
    }
}

impl Legs {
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
