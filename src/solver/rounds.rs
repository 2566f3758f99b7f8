//! The whole search: the cooling schedule in rounds, on one thread or several.
//!
//! Threads meet only at the end of a round, and each makes a fixed number of iterations in it. So a search that is
//! limited by iterations gives the same plan however the threads are scheduled.

use rand::SeedableRng;

use super::Rng;
use super::budget::Budget;
use super::chain::{Chain, Stretch};
use super::preset::Settings;
use super::progress::ProgressReporter;
use super::regions::Regions;
use super::snapshot::{Record, Snapshot};
use super::solution::Solution;

/// Leaves the best solution found in `solution`, and returns the iterations of one thread, `done` included.
pub(super) fn anneal<'a>(
    solution: &mut Solution<'a>,
    settings: &'a Settings,
    budget: &Budget,
    threads: usize,
    done: u64,
    rng: &mut Rng,
    mut reporter: ProgressReporter,
) -> u64 {
    let mut search = Search { settings, budget, rng, best: Snapshot::of(solution), done: vec![done; threads] };
    reporter.report(&search.best, budget.progress(done), done);
    let in_regions = threads > 1 && solution.committed().scope.len() >= settings.region_size * threads;
    if in_regions {
        search.in_regions(solution, &mut reporter)
    } else {
        search.side_by_side(solution, &mut reporter)
    }
    search.best.restore(solution);
    search.done[0]
}

struct Search<'s, 'a> {
    settings: &'a Settings,
    budget: &'s Budget<'s>,
    rng: &'s mut Rng,
    best: Snapshot,
    /// By thread.
    done: Vec<u64>,
}

impl<'a> Search<'_, 'a> {
    /// Every thread anneals the whole solution. After each round all go on from the best one of this cycle.
    fn side_by_side(&mut self, solution: &Solution<'a>, reporter: &mut ProgressReporter) {
        let (cycles, rounds) = (self.settings.cycles(self.budget.expected_iterations()), self.settings.rounds);
        let mut chains: Vec<_> =
            self.done.iter().map(|_| Chain::new(solution.clone(), self.settings, Rng::from_rng(self.rng))).collect();
        for step in 0..cycles * rounds {
            let stretch =
                Stretch { progress: fraction(step, cycles * rounds), cooling: fraction(step % rounds, rounds) };
            let (best, budget) = (&self.best, self.budget);
            in_parallel(
                &mut chains,
                &mut self.done,
                |chain, done| chain.anneal(&stretch, budget, done, |_, _, _| {}),
                |chain, done| {
                    chain.anneal(&stretch, budget, done, |own, progress, done| {
                        reporter.report(if own.score < best.score { own } else { best }, progress, done)
                    });
                },
            );
            let leader = chains
                .iter()
                .map(|chain| &chain.record.best)
                .min_by_key(|best| &best.score)
                .expect("there is a thread")
                .clone();
            for chain in &mut chains {
                if step % rounds == 0 && step > 0 { chain.forget_best() } else { chain.restart_from(&leader) }
            }
            if leader.score < self.best.score {
                self.best = leader;
            }
            if budget.progress(self.done[0]) >= 1.0 {
                break;
            }
        }
    }

    /// Each thread anneals a region of one solution. The regions are drawn anew for each of many short rounds.
    fn in_regions(&mut self, solution: &mut Solution<'a>, reporter: &mut ProgressReporter) {
        let (settings, budget, threads) = (self.settings, self.budget, self.done.len());
        let rounds = (budget.expected_iterations() / solution.committed().scope.len() as u64).clamp(4, 1 << 32);
        let mut record = Record::of(solution);
        for round in 0..rounds {
            let (stretch, progress) = (
                Stretch { progress: fraction(round, rounds), cooling: fraction(round, rounds) },
                budget.progress(self.done[0]),
            );
            if progress >= 1.0 {
                break;
            } else if progress >= stretch.progress.end {
                continue;
            }
            if round % (rounds / settings.rounds).max(1) == 0 {
                record.best.restore(solution);
            }
            let regions = Regions::draw(solution, threads, self.rng);
            let work = |(region, rng, part): &mut (usize, Rng, Option<Solution<'a>>), done: &mut u64| {
                let mut chain = Chain::new(regions.cut(solution, *region), settings, rng.clone());
                chain.anneal(&stretch, budget, done, |_, _, _| {});
                if !chain.solution.is_feasible() || budget.progress(*done) >= 1.0 {
                    chain.record.best.restore(&mut chain.solution);
                }
                *part = Some(chain.solution);
            };
            let mut lanes: Vec<_> = (0..threads).map(|region| (region, Rng::from_rng(self.rng), None)).collect();
            in_parallel(&mut lanes, &mut self.done, work, work);
            if regions.join(solution, &lanes.into_iter().filter_map(|(.., part)| part).collect::<Vec<_>>()) {
                record.observe(solution);
                solution.commit();
            } else {
                solution.undo();
            }
            reporter.report(&record.best, budget.progress(self.done[0]), self.done[0]);
        }
        self.best = record.best;
    }
}

/// Part `number` of `parts` equal parts of 0 to 1.
fn fraction(number: u64, parts: u64) -> std::ops::Range<f64> {
    number as f64 / parts as f64..(number + 1) as f64 / parts as f64
}

/// Runs `first` on the first lane on this thread, and `others` on each other lane on a thread of its own.
fn in_parallel<T: Send>(
    lanes: &mut [T],
    done: &mut [u64],
    others: impl Fn(&mut T, &mut u64) + Sync,
    first: impl FnOnce(&mut T, &mut u64),
) {
    std::thread::scope(|scope| {
        let mut lanes = lanes.iter_mut().zip(done);
        let own = lanes.next();
        lanes.for_each(|(lane, done)| _ = scope.spawn(|| others(lane, done)));
        own.map(|(lane, done)| first(lane, done))
    });
}
