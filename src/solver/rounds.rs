//! The annealing: the cooling schedule in rounds, on one thread or several.
//!
//! Threads meet only at the end of a round, and each makes a fixed number of iterations in it. So a search that is
//! limited by iterations gives the same plan however the threads are scheduled.

use std::ops::Range;

use rand::SeedableRng;

use super::Rng;
use super::chain::{Chain, Round};
use super::effort::{Effort, in_parallel};
use super::preset::Settings;
use super::regions::Regions;
use super::snapshot::{Record, Snapshot};
use super::solution::Solution;

/// Spends the budget from the progress `start` on, and leaves the best solution found in `solution`.
pub(super) fn anneal(solution: &mut Solution, settings: &Settings, effort: &mut Effort, start: f64) {
    let threads = effort.done.len();
    let annealing = Annealing { settings, start };
    let best = if threads > 1 && solution.committed().scope.len() >= settings.region_size * threads {
        annealing.in_regions(solution, effort)
    } else {
        annealing.side_by_side(solution, effort)
    };
    best.restore(solution);
}

struct Annealing<'s> {
    settings: &'s Settings,
    /// The progress at which the cooling begins.
    start: f64,
}

/// One thread's part of a round in regions.
struct Lane<'a> {
    region: usize,
    rng: Rng,
    result: Option<Solution<'a>>,
}

impl Annealing<'_> {
    /// Every thread anneals the whole solution. At a restart all go on from the best one of this cycle.
    fn side_by_side(&self, solution: &Solution, effort: &mut Effort) -> Snapshot {
        let budget = effort.budget;
        let rounds = self.settings.rounds;
        let all_rounds = rounds * self.settings.cycles(self.expected_iterations(effort));
        let new_chain = |_| Chain::new(solution.clone(), self.settings, Rng::from_rng(&mut effort.rng));
        let mut chains: Vec<_> = (0..effort.done.len()).map(new_chain).collect();
        let mut best = Snapshot::of(solution);
        for number in 0..all_rounds {
            let round = Round { progress: self.span(number, all_rounds), cooling: fraction(number % rounds, rounds) };
            let report = |own: &Snapshot, progress, done| {
                effort.reporter.report(if own.score < best.score { own } else { &best }, progress, done);
            };
            in_parallel(
                &mut chains,
                &mut effort.done,
                |chain, done| chain.anneal(&round, &budget, done, |_, _, _| {}),
                |chain, done| chain.anneal(&round, &budget, done, report),
            );

            let records = chains.iter().map(|chain| &chain.record.best);
            let leader = records.min_by_key(|best| &best.score).expect("there is a thread").clone();
            let has_begun_new_cycle = number > 0 && number % rounds == 0;
            let restarts_from = self.settings.restarts_from.max(self.settings.skip_premium_until);
            let restarts = round.cooling.end >= restarts_from && !leader.is_forgotten();
            for chain in &mut chains {
                if has_begun_new_cycle {
                    chain.forget_best();
                } else if restarts {
                    chain.restart_from(&leader);
                }
            }
            if leader.score < best.score {
                best = leader;
            }
            if effort.progress() >= 1.0 {
                break;
            }
        }
        best
    }

    /// Each thread anneals a region of one solution. The regions are drawn anew for each of many short rounds.
    fn in_regions(&self, solution: &mut Solution, effort: &mut Effort) -> Snapshot {
        let rounds = (self.expected_iterations(effort) / solution.committed().scope.len() as u64).clamp(4, 1 << 32);
        let between_restarts = (rounds / self.settings.rounds).max(1);
        let mut record = Record::of(solution);
        for number in 0..rounds {
            let round = Round { progress: self.span(number, rounds), cooling: fraction(number, rounds) };
            let progress = effort.progress();
            if progress >= 1.0 {
                break;
            } else if progress >= round.progress.end {
                continue;
            }
            if number % between_restarts == 0 && round.cooling.start >= self.settings.skip_premium_until {
                record.best.restore(solution);
            }
            if self.anneal_regions(solution, &round, effort) {
                record.observe(solution);
                solution.commit();
            } else {
                solution.undo();
            }
            effort.report(&record.best);
        }
        record.best
    }

    /// Leaves the round's changes in `solution`, uncommitted. Returns whether they can be kept.
    fn anneal_regions<'a>(&self, solution: &mut Solution<'a>, round: &Round, effort: &mut Effort) -> bool {
        let regions = Regions::draw(solution, effort.done.len(), &mut effort.rng);
        let budget = effort.budget;
        let work = |lane: &mut Lane<'a>, done: u64| {
            let mut chain = Chain::new(regions.cut(solution, lane.region), self.settings, lane.rng.clone());
            let done = chain.anneal(round, &budget, done, |_, _, _| {});
            if !chain.solution.is_feasible() || budget.progress(done) >= 1.0 {
                chain.record.best.restore(&mut chain.solution);
            }
            lane.result = Some(chain.solution);
            done
        };
        let new_lane = |region| Lane { region, rng: Rng::from_rng(&mut effort.rng), result: None };
        let mut lanes: Vec<_> = (0..effort.done.len()).map(new_lane).collect();
        in_parallel(&mut lanes, &mut effort.done, work, work);
        let parts: Vec<_> = lanes.into_iter().filter_map(|lane| lane.result).collect();
        regions.join(solution, &parts)
    }

    fn expected_iterations(&self, effort: &Effort) -> u64 {
        (effort.budget.expected_iterations() as f64 * (1.0 - self.start)) as u64
    }

    /// The progress over round `number` of so many.
    fn span(&self, number: u64, rounds: u64) -> Range<f64> {
        let part = fraction(number, rounds);
        // Counted from the end, so that the last round ends at exactly 1.
        let scaled = |along: f64| 1.0 - (1.0 - along) * (1.0 - self.start);
        scaled(part.start)..scaled(part.end)
    }
}

/// Part `number` of `parts` equal parts of 0 to 1.
fn fraction(number: u64, parts: u64) -> Range<f64> {
    number as f64 / parts as f64..(number + 1) as f64 / parts as f64
}
