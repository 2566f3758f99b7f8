//! What a route offers for a task, and the cheapest set of offers that covers it.

use crate::model::Kind;
use crate::solver::instance::{Instance, Share};
use crate::solver::route::{Route, Stop};
use crate::solver::solution::Solution;
use crate::solver::units::{Cost, Load, ShiftId, TaskId};

/// How a call goes into a gap: with or without a new depot visit on either side.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::solver) struct Form {
    pub depot_before: bool,
    pub depot_after: bool,
}

impl Form {
    pub const ALONE: Self = Self { depot_before: false, depot_after: false };
    pub const WITH_DEPOT: [Self; 3] = [
        Self { depot_before: true, depot_after: false },
        Self { depot_before: false, depot_after: true },
        Self { depot_before: true, depot_after: true },
    ];

    /// Whether it brings the depot visit that goods of `kind` need.
    #[inline]
    pub fn supplies(self, kind: Kind) -> bool {
        if kind == Kind::Delivery { self.depot_before } else { self.depot_after }
    }

    /// How much of `kind` fits, in the first dimension.
    #[inline]
    pub fn room(self, kind: Kind, route: &Route, gap: usize) -> Load {
        route.loads[0].room(gap, kind, self.depot_before, self.depot_after)
    }

    /// Whether it would put one depot visit right next to another.
    #[inline]
    pub fn doubles_depot(self, route: &Route, gap: usize) -> bool {
        self.depot_before && gap > 0 && route.stops[gap - 1].is_depot()
            || self.depot_after && route.stops.get(gap).is_some_and(Stop::is_depot)
    }

    /// The new stops, last first.
    #[inline]
    pub fn stops_backwards(self, instance: &Instance, call: Stop) -> impl Iterator<Item = Stop> {
        let depot = Stop::depot(instance);
        [self.depot_after.then_some(depot), Some(call), self.depot_before.then_some(depot)].into_iter().flatten()
    }
}

#[derive(Clone, Copy, Debug)]
pub(in crate::solver) struct Offer {
    pub shift: ShiftId,
    /// A gap; or for a top-up, the call.
    pub position: usize,
    /// None tops up a call that is there already.
    pub form: Option<Form>,
    pub cost: Cost,
    /// The most that fits.
    pub share: Share,
    pub pieces: i64,
}

impl Offer {
    /// Puts `share` of `task` where the offer says.
    #[inline]
    pub fn accept(&self, solution: &mut Solution, task: TaskId, share: Share) {
        let instance = solution.instance;
        solution.edit(self.shift, |route| match self.form {
            None => route.add_share(self.position, share),
            Some(form) => form
                .stops_backwards(instance, Stop::call(instance, task, share))
                .for_each(|stop| route.insert(self.position, &[stop])),
        });
    }

    /// Makes `trial` the route that accepting `share` would give. Returns the call's position.
    pub fn try_on(&self, trial: &mut Route, route: &Route, instance: &Instance, task: TaskId, share: Share) -> usize {
        trial.replay(instance, route.shift, &route.stops, |stops| match self.form {
            None => stops[self.position] = Stop::call(instance, task, stops[self.position].share + share),
            Some(form) => form
                .stops_backwards(instance, Stop::call(instance, task, share))
                .for_each(|stop| stops.insert(self.position, stop)),
        });
        self.position + usize::from(self.form.is_some_and(|form| form.depot_before))
    }

    fn visits(&self) -> u32 {
        self.form.is_some().into()
    }

    fn unit_cost(&self) -> f64 {
        self.cost as f64 / self.pieces as f64
    }
}

/// The offers for one task. A *cover* is a set of offers from different routes that takes all of it.
#[derive(Clone, Default)]
pub(super) struct Offers {
    wanted: i64,
    visits_left: u32,
    pairs: bool,
    /// What the best cover costs. No offer that is as dear can be part of a better one.
    pub bound: Cost,
    pub cover: Vec<Offer>,
    partial: Vec<Offer>,
}

impl Offers {
    pub const UNCOVERED: Cost = Cost::MAX / 4;

    #[inline]
    pub fn reset(&mut self, wanted: i64, visits_left: u32, pairs: bool) {
        (self.wanted, self.visits_left, self.pairs, self.bound) = (wanted, visits_left, pairs, Self::UNCOVERED);
        self.cover.clear();
        self.partial.clear();
    }

    #[inline]
    pub fn add(&mut self, offer: Offer) {
        if offer.cost >= self.bound {
            return;
        }
        if offer.pieces >= self.wanted { self.set_cover(offer.cost, [offer]) } else { self.add_partial(offer) }
    }

    #[inline]
    fn set_cover(&mut self, cost: Cost, offers: impl IntoIterator<Item = Offer>) {
        self.bound = cost;
        self.cover.clear();
        self.cover.extend(offers);
    }

    /// Pairs are tried at once, since a cover found early prunes the rest of the scan.
    fn add_partial(&mut self, offer: Offer) {
        let mut partner: Option<Offer> = None;
        for other in &self.partial {
            if other.shift == offer.shift {
                if other.cost <= offer.cost && other.pieces >= offer.pieces {
                    return;
                }
            } else if other.pieces + offer.pieces >= self.wanted
                && other.visits() + offer.visits() <= self.visits_left
                && partner.is_none_or(|best| other.cost < best.cost)
            {
                partner = Some(*other);
            }
        }
        if let Some(other) = partner.filter(|other| self.pairs && other.cost + offer.cost < self.bound) {
            self.set_cover(other.cost + offer.cost, [other, offer]);
        }
        self.partial.push(offer);
    }

    /// Looks for a cover of three or more: takes offers by cost per piece, and tries to finish after each.
    pub fn try_longer_covers(&mut self) {
        let bound = self.bound;
        self.partial.retain(|offer| offer.cost < bound);
        if self.partial.len() < 3 {
            return;
        }
        self.partial.sort_unstable_by(|a, b| a.unit_cost().total_cmp(&b.unit_cost()));
        let (mut taken, mut cost, mut wanted, mut visits) = (0, 0, self.wanted, 0);
        while let Some(&next) =
            self.partial.get(taken).filter(|next| next.pieces < wanted && cost + next.cost < self.bound)
        {
            (taken, cost, wanted, visits) = (taken + 1, cost + next.cost, wanted - next.pieces, visits + next.visits());
            let mut position = 0..;
            self.partial.retain(|offer| position.next() < Some(taken) || offer.shift != next.shift);
            let finishers =
                self.partial[taken..].iter().filter(|o| o.pieces >= wanted && visits + o.visits() <= self.visits_left);
            if let Some(&last) = finishers.min_by_key(|offer| offer.cost).filter(|last| cost + last.cost < self.bound) {
                self.bound = cost + last.cost;
                self.cover.clear();
                self.cover.extend(self.partial[..taken].iter().chain([&last]));
            }
        }
    }

    /// The partial offer that is cheapest for what it takes, among those that leave the rest enough visits.
    pub fn thriftiest(&self) -> Option<Offer> {
        let enough = |offer: &&Offer| {
            offer.form.is_none() || offer.pieces.saturating_mul(self.visits_left.into()) >= self.wanted
        };
        self.partial.iter().filter(enough).min_by(|a, b| a.unit_cost().total_cmp(&b.unit_cost())).copied()
    }

    pub fn largest(&self) -> Option<Offer> {
        self.partial.iter().min_by_key(|offer| (-offer.pieces, offer.cost)).copied()
    }
}
