//! Planning without a search, for a day that is under way.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use super::{DRAWING_WHEN_STOPPED, Planner, Session, SolveError, explain};
use crate::check::{self, Report};
use crate::model::{Itinerary, Location, Problem, Reason, Route, Travel};
use crate::solver;
use crate::travel::Network;

/// How long a request waits for the roads of a whole depot, and for those of one route.
const ROADS_OF_DEPOT: Duration = Duration::from_secs(60);
const ROADS_OF_ROUTE: Duration = Duration::from_secs(5);
const EXPLAINING: Duration = Duration::from_secs(5);

/// Routes with one more task.
pub(crate) struct Insertion {
    pub task: usize,
    pub extra_cost: f64,
    pub routes: Vec<Route>,
}

impl Planner {
    pub(crate) fn network_of(&self, problem: &Problem) -> Result<Network, SolveError> {
        match Network::without_router(&problem.travel) {
            Some(network) => Ok(network),
            None => Ok(self.network(problem, &AtomicBool::new(false), Some(Instant::now() + ROADS_OF_DEPOT))?.0),
        }
    }

    /// Knows every leg among `locations`, which `travel` must reach. The depot is the first.
    pub(crate) fn network_among(&self, travel: &Travel, locations: &[Location]) -> Result<Network, SolveError> {
        if let Some(network) = Network::without_router(travel) {
            return Ok(network);
        }
        let osrm = self.osrm.as_ref().ok_or(SolveError::NoRouter)?;
        Ok(Network::Roads(Arc::new(osrm.table_among(locations, ROADS_OF_ROUTE)?)))
    }

    /// Draws the routes that lack a leg's road, as far as the router tells them in a moment.
    pub(crate) fn draw_missing_roads(&self, routes: &mut [Route]) {
        let Some(osrm) = &self.osrm else { return };
        let lacking = routes.iter_mut().filter(|route| route.stops[1..].iter().any(|stop| stop.geometry.is_none()));
        if let Err(error) = osrm.add_geometry(lacking.collect(), DRAWING_WHEN_STOPPED) {
            tracing::warn!(%error, "some legs have no road geometry");
        }
    }
}

/// The routes nearest to `wanted` that keep every rule, checked. `wanted` is given the routes of `current`.
/// No task is taken off those that `is_meant` to be served, if it can be helped.
pub(crate) fn repaired(
    problem: &Problem,
    network: &Network,
    wanted: impl FnOnce(&[Itinerary]) -> Vec<Itinerary>,
    is_meant: impl Fn(usize) -> bool,
) -> Result<Vec<Route>, SolveError> {
    let current = check::settled_routes(problem, network);
    let routes = solver::repair(problem, network, &current, &wanted(&current), is_meant);
    Ok(checked(problem, network, &routes)?.routes)
}

/// The cheapest way to add each of `tasks` by itself to the routes of `current`, checked, for those that have one.
/// If none has, why task `blamed` does not fit.
pub(crate) fn insertions(
    problem: &Problem,
    network: Network,
    tasks: &[usize],
    blamed: usize,
) -> Result<Result<Vec<Insertion>, Reason>, SolveError> {
    let current = check::settled_routes(problem, &network);
    let (without, with_each) = solver::insertions(problem, &network, &current, tasks);
    if with_each.iter().all(Option::is_none) {
        let session = Session { problem, network, current, warnings: Vec::new(), started: Instant::now() };
        return Ok(Err(explain::reason(&session, &without, blamed, &|| session.started.elapsed() < EXPLAINING)));
    }
    let cost_without = checked(problem, &network, &without)?.summary.cost;
    let mut found = Vec::new();
    for (&task, routes) in tasks.iter().zip(with_each) {
        if let Some(routes) = routes {
            let report = checked(problem, &network, &routes)?;
            found.push(Insertion { task, extra_cost: report.summary.cost - cost_without, routes: report.routes });
        }
    }
    Ok(Ok(found))
}

fn checked(problem: &Problem, network: &Network, routes: &[Itinerary]) -> Result<Report, SolveError> {
    let (report, _) = check::check_itineraries(problem, network, routes);
    match report.violations.first() {
        Some(violation) => Err(SolveError::InvalidPlan(violation.message.clone())),
        None => Ok(report),
    }
}
