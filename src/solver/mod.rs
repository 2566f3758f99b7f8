//! The search: tabu simulated annealing on integers. `docs/algorithm.md` describes it.
//!
//! It knows nothing of HTTP or storage: it takes a problem, a stop signal and a progress callback.

mod budget;
mod chain;
mod insert;
mod instance;
mod operators;
mod preset;
mod progress;
mod regions;
mod rounds;
mod route;
mod score;
mod shape;
mod snapshot;
mod solution;
mod start;
mod tabu;
#[cfg(test)]
mod tests;
mod tidy;
mod trial;
mod units;
mod weighted_choice;

use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use rand::SeedableRng;

use budget::Budget;
use instance::Purpose;
use operators::{MoveContext, make_room, rejoin_splits, serve_all};
use preset::{Length, Settings};
use progress::ProgressReporter;
pub(crate) use progress::SearchProgress;
use snapshot::Snapshot;
pub(crate) use trial::{Trial, trials};

use crate::model::{Itinerary, Preset, Problem, Warning, quoted};
use crate::travel::Network;

/// Its output is fixed by its specification, unlike that of the default generators.
type Rng = rand::rngs::Xoshiro256PlusPlus;

/// How long the last touches may take once the time is up.
const FINISHING: Duration = Duration::from_millis(100);

pub(crate) struct Control<'a> {
    /// What the time limit counts from.
    pub started: Instant,
    pub deadline: Option<Instant>,
    pub stop: &'a AtomicBool,
    /// The best routes of an interrupted search, and the iterations that it had made.
    pub resume: Option<(&'a [Itinerary], u64)>,
}

pub(crate) struct Found {
    pub routes: Vec<Itinerary>,
    pub iterations: u64,
    pub warnings: Vec<Warning>,
}

/// `current` holds the problem's current routes, with the times of their locked stops.
pub(crate) fn search(
    problem: &Problem,
    network: &Network,
    current: &[Itinerary],
    control: &Control,
    observe: &mut dyn FnMut(&SearchProgress),
) -> Found {
    let search = &problem.search;
    let instance = start::prepare(problem, network, current, Purpose::Search);
    let budget = Budget::new(search, &Length::of(search.preset, &instance), control);
    let mut rng = Rng::seed_from_u64(search.seed());
    let (routes, mut iterations) = control.resume.unwrap_or((current, 0));

    let mut solution = start::from_routes(&instance, routes, current);
    if search.preset == Preset::Paper {
        start::dynamic_greedy(&mut solution, &budget);
    }
    serve_all(&mut solution, &mut rng, &budget);
    let settings = Settings::of(search.preset, &solution);
    if search.preset == Preset::Paper {
        let mut context = MoveContext::new(Rng::from_rng(&mut rng), settings.penalty, settings.shape);
        make_room(&mut solution, &mut context, &budget);
    }

    let has_choices = !solution.committed().scope.is_empty() && !instance.shifts.is_empty();
    if has_choices && !budget.is_interrupted() {
        let reporter = ProgressReporter::new(&instance, observe);
        iterations =
            rounds::anneal(&mut solution, &settings, &budget, search.threads(), iterations, &mut rng, reporter);
        let deadline = budget.deadline.map(|deadline| deadline.max(Instant::now() + FINISHING));
        let budget = Budget { deadline, ..budget };
        rejoin_splits(&mut solution, &mut rng, &budget);
        serve_all(&mut solution, &mut rng, &budget);
    }
    let bundled = instance.tasks.iter().filter(|task| task.lots.bundled).map(|task| {
        let message = format!(
            "task {} has so many sizes of parcel that it splits only between bundles of them",
            quoted(&problem.tasks[task.source].id)
        );
        Warning::new("parcels_bundled", message)
    });
    Found { routes: Snapshot::of(&solution).itineraries(&instance, problem), iterations, warnings: bundled.collect() }
}
