//! Serving a task: split-aware and depot-aware insertion that breaks no rule.

mod offer;
mod penalised;
mod scan;
mod tailor;

use rand::RngExt;

use offer::{Offer, Offers};
pub(super) use penalised::{Placement, place};
pub(super) use scan::InsertionOptions;
use scan::{Scan, Wanted};
use tailor::Tailor;

use super::Rng;
use super::instance::{Instance, Map, SHORTLIST, with_map};
use super::solution::Solution;
use super::tidy::withdraw;
use super::units::{ShiftId, TaskId};

/// The routes of a task's neighbours count as near, up to so many of either; and a few random ones.
const NEAR_TASKS: usize = 60;
const NEAR_ROUTES: usize = 20;
const STRANGERS: usize = 3;
/// With more tasks than this, only the routes near a task are asked at first.
const FEW_TASKS: usize = 150;
/// The chance of taking one thrifty share in place of a cover, where one route may call twice: a cover cannot.
const PIECEMEAL: f64 = 0.1;

/// Where to look for offers.
#[derive(Clone, Copy, PartialEq)]
enum Reach {
    Only(ShiftId),
    Near,
    Everywhere,
}

/// The buffers that insertion works in.
#[derive(Clone, Default)]
pub(super) struct Inserter {
    offers: Offers,
    tailor: Tailor,
    /// By shift: the last round in which it was asked.
    asked: Vec<u64>,
    round: u64,
}

impl InsertionOptions {
    /// Finds a place if any route has one.
    pub const THOROUGH: Self = Self { blink: 0, exhaustive: false, safe: true };
}

impl Inserter {
    /// Serves what is open of `task`. If that fails, a task that may not be served in part is withdrawn.
    pub fn serve(&mut self, solution: &mut Solution, task: TaskId, options: InsertionOptions, rng: &mut Rng) -> bool {
        let instance = solution.instance;
        while solution.fulfilment(task).unserved > 0 {
            let is_large = solution.committed().scope.len() > FEW_TASKS;
            self.collect(solution, task, if is_large { Reach::Near } else { Reach::Everywhere }, options, rng);
            // Asking everyone is dear, so the more routes there are, the more seldom it is done.
            if self.offers.cover.is_empty()
                && is_large
                && (options.safe || rng.random_ratio(1, (solution.committed().used.len() as u32 / 4).max(8)))
            {
                self.collect(solution, task, Reach::Everywhere, options, rng);
            }
            let piecemeal = instance.repeat_visits && !options.safe && rng.random_bool(PIECEMEAL);
            if piecemeal && let Some(offer) = self.offers.thriftiest() {
                accept(solution, task, &offer);
            } else if !self.offers.cover.is_empty() {
                self.accept_cover(solution, task);
            } else if let Some(offer) = self.first_share(instance, task, options, rng) {
                accept(solution, task, &offer);
            } else {
                if !instance.tasks[task].partial {
                    withdraw(solution, task);
                }
                return false;
            }
        }
        true
    }

    /// Gives one route as much of `task` as it can take.
    pub fn serve_on(&mut self, solution: &mut Solution, task: TaskId, shift: ShiftId, rng: &mut Rng) -> Option<()> {
        (solution.fulfilment(task).unserved > 0).then_some(())?;
        self.collect(solution, task, Reach::Only(shift), InsertionOptions::THOROUGH, rng);
        self.offers.cover.first().copied().or_else(|| self.offers.largest()).map(|offer| accept(solution, task, &offer))
    }

    fn accept_cover(&mut self, solution: &mut Solution, task: TaskId) {
        if solution.instance.predictable {
            self.offers.cover.iter().for_each(|offer| accept(solution, task, offer));
        } else if let Some(largest) = self.offers.cover.iter().max_by_key(|offer| offer.pieces) {
            // The other offers were fitted to goods that this one takes away.
            accept(solution, task, largest);
        }
    }

    /// With no cover in sight: a share to begin with, unless the task is hopeless.
    fn first_share(
        &self,
        instance: &Instance,
        task: TaskId,
        options: InsertionOptions,
        rng: &mut Rng,
    ) -> Option<Offer> {
        let thriftiest = self.offers.thriftiest();
        if thriftiest.is_none() && !instance.tasks[task].partial {
            return None;
        }
        thriftiest.filter(|_| !options.safe && rng.random()).or_else(|| self.offers.largest())
    }

    #[inline]
    fn collect(&mut self, solution: &Solution, task: TaskId, reach: Reach, options: InsertionOptions, rng: &mut Rng) {
        with_map!(&solution.instance.legs, map => match solution.instance.plain {
            true => self.ask::<_, false>(solution, map, task, reach, options, rng),
            false => self.ask::<_, true>(solution, map, task, reach, options, rng),
        });
        if !(options.safe && self.offers.cover.len() == 1) {
            self.offers.try_longer_covers();
        }
    }

    fn ask<M: Map, const RULES: bool>(
        &mut self,
        solution: &Solution,
        map: &M,
        task: TaskId,
        reach: Reach,
        options: InsertionOptions,
        rng: &mut Rng,
    ) {
        let (instance, index, fulfilment) = (solution.instance, solution.committed(), solution.fulfilment(task));
        let shortlist = instance.shortlist(task);
        let wanted = Wanted::new(instance, task, fulfilment.unserved, fulfilment.visits);
        let visits_left = wanted.task.visit_limit.saturating_sub(fulfilment.visits);
        // Where offers are tried out, the second offer of a pair is not certain, so a safe insertion does not count on it.
        self.offers.reset(
            wanted.task.lots.pieces(fulfilment.unserved),
            visits_left,
            instance.predictable || !options.safe,
        );
        self.asked.resize(instance.shifts.len(), 0);
        self.round += 1;
        let mut scan = Scan::<M, RULES> {
            solution,
            map,
            wanted,
            options,
            offers: &mut self.offers,
            tailor: &mut self.tailor,
            rng,
            routes_seen: 0,
        };
        let mut ask = |scan: &mut Scan<M, RULES>, shift: ShiftId| {
            if std::mem::replace(&mut self.asked[shift], self.round) != self.round {
                scan.route(solution.route(shift));
            }
        };

        if let Reach::Only(shift) = reach {
            return ask(&mut scan, shift);
        }
        if reach == Reach::Near {
            for neighbour in instance.neighbours(task).take(NEAR_TASKS) {
                index.routes_of[neighbour].iter().for_each(|&shift| ask(&mut scan, shift as ShiftId));
                if scan.routes_seen >= NEAR_ROUTES {
                    break;
                }
            }
            for _ in 0..STRANGERS.min(index.used.len()) {
                let stranger = index.used[scan.rng.random_range(0..index.used.len())];
                ask(&mut scan, stranger);
            }
        }
        solution.changed_routes().iter().for_each(|&shift| ask(&mut scan, shift));
        if reach == Reach::Everywhere {
            index.used.iter().for_each(|&shift| ask(&mut scan, shift));
        }
        for &(least_cost, class) in shortlist {
            if least_cost >= scan.offers.bound {
                return;
            }
            solution.idle_shift(class).into_iter().for_each(|shift| ask(&mut scan, shift));
        }
        if shortlist.len() == SHORTLIST && reach == Reach::Everywhere {
            (0..instance.classes.len())
                .filter_map(|class| solution.idle_shift(class))
                .for_each(|shift| ask(&mut scan, shift));
        }
    }
}

/// Takes as much of an offer as is still open.
#[inline]
fn accept(solution: &mut Solution, task: TaskId, offer: &Offer) {
    let (before, was_feasible) = (solution.score().cost, solution.route(offer.shift).is_feasible());
    offer.accept(solution, task, offer.share.min(solution.fulfilment(task).unserved));
    debug_assert_eq!(solution.score().cost - before, offer.cost, "the predicted cost of {offer:?}");
    debug_assert!(solution.route(offer.shift).is_feasible() || !was_feasible, "{offer:?} breaks a rule");
}
