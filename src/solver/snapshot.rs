//! A feasible solution, set aside.

use super::instance::{Instance, Stop};
use super::score::Score;
use super::solution::Solution;
use super::units::{Cost, ShiftId};
use crate::model::{Itinerary, Problem, Step, StopKind};

#[derive(Clone)]
pub(super) struct Snapshot {
    pub score: Score,
    /// By shift.
    pub routes: Vec<Vec<Stop>>,
}

impl Snapshot {
    pub fn of(solution: &Solution) -> Self {
        let routes = (0..solution.instance.shifts.len()).map(|shift| solution.route(shift).stops.clone());
        Self { score: solution.score().clone(), routes: routes.collect() }
    }

    /// Whether it stands for no solution: see [`Record::forget`].
    pub fn is_forgotten(&self) -> bool {
        self.score.cost == Cost::MAX
    }

    /// Makes `solution` equal to this one.
    pub fn restore(&self, solution: &mut Solution) {
        solution.replace_routes(self.routes.iter().enumerate());
        solution.commit();
    }

    /// The routes in the caller's terms, without times.
    pub fn itineraries(&self, instance: &Instance, problem: &Problem) -> Vec<Itinerary> {
        let mut handed_out = vec![0; instance.tasks.len() + instance.depots];
        let mut itineraries = Vec::new();
        for ((shift, stops), commitment) in instance.shifts.iter().zip(&self.routes).zip(&instance.commitments) {
            let mut steps = commitment.kept.clone();
            if steps.is_empty() && stops.is_empty() {
                continue;
            }
            if steps.is_empty() {
                steps.push(Step::bare(StopKind::Origin));
            }
            for stop in stops {
                steps.push(stop.as_step(instance, problem, handed_out[stop.site()]));
                handed_out[stop.site()] += stop.share;
            }
            let has_destination =
                problem.vehicles[shift.vehicle].availability[shift.availability].destination.is_some();
            if has_destination && steps[steps.len() - 1].kind != StopKind::Destination {
                steps.push(Step::bare(StopKind::Destination));
            }
            itineraries.push(Itinerary::new(shift.vehicle, shift.availability, steps));
        }
        itineraries
    }
}

/// The best solution that one chain has seen. Only the routes that have changed since are copied for a new one.
#[derive(Clone)]
pub(super) struct Record {
    pub best: Snapshot,
    outdated: Vec<ShiftId>,
    is_outdated: Vec<bool>,
}

impl Record {
    pub fn of(solution: &Solution) -> Self {
        Self {
            best: Snapshot::of(solution),
            outdated: Vec::new(),
            is_outdated: vec![false; solution.instance.shifts.len()],
        }
    }

    /// Lets the next feasible solution count as the best, whatever it costs.
    pub fn forget(&mut self) {
        self.best.score.cost = Cost::MAX;
    }

    /// To be called with each change, before it is committed.
    pub fn observe(&mut self, solution: &Solution) {
        for &shift in solution.changed_routes() {
            if !self.is_outdated[shift] {
                self.is_outdated[shift] = true;
                self.outdated.push(shift);
            }
        }
        if solution.is_feasible() && *solution.score() < self.best.score {
            self.best.score.clone_from(solution.score());
            for shift in self.outdated.drain(..) {
                self.best.routes[shift].clone_from(&solution.route(shift).stops);
                self.is_outdated[shift] = false;
            }
        }
    }
}
