//! The search. It knows nothing of HTTP or storage: it takes a problem, a stop signal and a progress callback.

mod budget;
mod chain;
mod crossover;
mod insert;
mod instance;
mod operators;
mod preset;
mod route;
mod score;
mod snapshot;
mod solution;
mod start;
mod tabu;
mod tidy;
mod units;
mod population;

use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use rand::SeedableRng;

use crate::model::{Itinerary, Problem};
use crate::travel::Network;
use budget::Budget;
use instance::{Instance, Purpose};
use preset::Settings;

/// Its output is fixed by its specification, unlike that of the default generators.
type Rng = rand::rngs::Xoshiro256PlusPlus;

pub(crate) fn search(problem: &Problem, network: &Network, current: &[Itinerary], started: Instant) -> (Vec<Itinerary>, u64) {
    let instance = Instance::new(problem, network, current, Purpose::Search);
    let settings = Settings::of(problem.search.preset, &instance);
    let stop = AtomicBool::new(false);
    let limit = problem.search.time_limit.map(Duration::from_secs_f64);
    let iterations = problem.search.iterations.or(limit.is_none().then_some(settings.natural_length));
    let budget = Budget { iterations, pace: limit.map(|l| (started, l)), deadline: limit.map(|l| started + l), stop: &stop };
    let rng = Rng::seed_from_u64(problem.search.seed.unwrap_or(1));
    let (best, done) = population::run(&instance, &settings, &budget, rng);
    (best.itineraries(&instance, problem), done)
}
