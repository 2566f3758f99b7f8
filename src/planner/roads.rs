//! Travel times and road geometry for each profile of a problem.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use super::{Planner, SolveError};
use crate::model::{Location, Problem, Route, Travel, Warning, quoted};
use crate::travel::{Network, Networks, Osrm, RouterError, far_from_others};

/// How long a request waits for the roads of a whole depot, for those of one route, and for their geometry.
const ROADS_OF_DEPOT: Duration = Duration::from_secs(60);
const ROADS_OF_ROUTE: Duration = Duration::from_secs(5);
pub(super) const DRAWING_IN_A_HURRY: Duration = Duration::from_secs(2);

impl Planner {
    fn router(&self, profile: Option<&str>) -> Result<&Osrm, SolveError> {
        let missing = || profile.map_or(SolveError::NoRouter, |name| SolveError::NoRouterFor(name.to_owned()));
        self.routers.get(profile).ok_or_else(missing)
    }

    /// Fails unless there is a server for all the roads that `problem` asks for.
    pub(super) fn require_routers(&self, problem: &Problem) -> Result<(), SolveError> {
        road_profiles(problem).try_for_each(|profile| self.router(profile).map(drop))
    }

    /// With a warning for each place that looks wrong.
    pub(super) fn networks(
        &self,
        problem: &Problem,
        stop: &AtomicBool,
        deadline: Option<Instant>,
    ) -> Result<(Networks, Vec<Warning>), SolveError> {
        let (networks, mut warnings) = self.fetch(problem, stop, deadline)?;
        warnings.extend(far_from_others(problem, networks.usual()));
        Ok((networks, warnings))
    }

    /// For a request that is waiting.
    pub(crate) fn networks_of(&self, problem: &Problem) -> Result<Networks, SolveError> {
        Ok(self.fetch(problem, &AtomicBool::new(false), Some(Instant::now() + ROADS_OF_DEPOT))?.0)
    }

    fn fetch(
        &self,
        problem: &Problem,
        stop: &AtomicBool,
        deadline: Option<Instant>,
    ) -> Result<(Networks, Vec<Warning>), SolveError> {
        self.require_routers(problem)?;
        let mut warnings = Vec::new();
        let networks = Networks::of(problem, |profile, travel| {
            if let Some(network) = Network::without_router(travel) {
                return Ok(network);
            }
            let (table, found) = self.router(profile)?.table(problem, stop, deadline)?;
            for mut warning in found {
                if let Some(name) = profile {
                    warning.message = format!("for the profile {}, {}", quoted(name), warning.message);
                }
                warnings.push(warning);
            }
            Ok::<_, SolveError>(Network::Roads(Arc::new(table)))
        })?;
        Ok((networks, warnings))
    }

    /// Knows every leg among `locations`, which `travel` must reach. The depot is the first.
    pub(crate) fn network_among(
        &self,
        profile: Option<&str>,
        travel: &Travel,
        locations: &[Location],
    ) -> Result<Network, SolveError> {
        if let Some(network) = Network::without_router(travel) {
            return Ok(network);
        }
        Ok(Network::Roads(Arc::new(self.router(profile)?.table_among(locations, ROADS_OF_ROUTE)?)))
    }

    /// Draws those of `routes` that go by road and lack a leg's geometry.
    pub(super) fn draw_roads(
        &self,
        problem: &Problem,
        routes: &mut [Route],
        patience: Duration,
    ) -> Result<(), RouterError> {
        let deadline = Instant::now() + patience;
        let profiles = problem.profiles_by_vehicle();
        for profile in road_profiles(problem) {
            let is_lacking = |route: &&mut Route| {
                profiles[route.vehicle.as_str()] == profile
                    && route.stops[1..].iter().any(|stop| stop.geometry.is_none())
            };
            if let Some(osrm) = self.routers.get(profile) {
                let lacking = routes.iter_mut().filter(is_lacking).collect();
                osrm.add_geometry(lacking, deadline.saturating_duration_since(Instant::now()))?;
            }
        }
        Ok(())
    }

    /// As far as the routers tell them in a moment.
    pub(crate) fn draw_missing_roads(&self, problem: &Problem, routes: &mut [Route]) {
        if let Err(error) = self.draw_roads(problem, routes, DRAWING_IN_A_HURRY) {
            tracing::warn!(%error, "some legs have no road geometry");
        }
    }
}

/// Those in use that go by road.
fn road_profiles(problem: &Problem) -> impl Iterator<Item = Option<&str>> {
    problem.profiles_in_use().into_iter().filter(|(_, travel)| matches!(travel, Travel::Osrm)).map(|(name, _)| name)
}
