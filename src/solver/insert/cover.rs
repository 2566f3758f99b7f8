//! The cheapest *cover* of a task: a set of offers from different routes that takes all of it.

use super::offer::Offer;
use crate::solver::units::{Cost, ShiftId};

/// The offers for one task.
#[derive(Clone, Default)]
pub(super) struct Offers {
    /// In pieces.
    wanted: i64,
    visits_left: u32,
    may_pair: bool,
    /// What the best cover costs, or at first the most that one may. No offer that is as dear is of any use.
    pub bound: Cost,
    pub cover: Vec<Offer>,
    partial: Vec<Offer>,
}

impl Offers {
    #[inline]
    pub fn reset(&mut self, wanted: i64, visits_left: u32, may_pair: bool, bound: Cost) {
        self.wanted = wanted;
        self.visits_left = visits_left;
        self.may_pair = may_pair;
        self.bound = bound;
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

    /// Whether the route has offered at least as much for no more.
    #[inline]
    pub fn has_better(&self, shift: ShiftId, cost: Cost, pieces: i64) -> bool {
        // A route's offers come one after the other.
        let mut own = self.partial.iter().rev().take_while(|offer| offer.shift == shift);
        own.any(|offer| offer.cost <= cost && offer.pieces >= pieces)
    }

    #[inline]
    fn set_cover(&mut self, cost: Cost, offers: impl IntoIterator<Item = Offer>) {
        self.bound = cost;
        self.cover.clear();
        self.cover.extend(offers);
    }

    /// Pairs are tried at once, since a cover found early prunes the rest of the scan.
    fn add_partial(&mut self, offer: Offer) {
        if self.has_better(offer.shift, offer.cost, offer.pieces) {
            return;
        }
        let mut partner: Option<Offer> = None;
        for other in &self.partial {
            if other.shift != offer.shift
                && other.pieces + offer.pieces >= self.wanted
                && other.visits() + offer.visits() <= self.visits_left
                && partner.is_none_or(|best| other.cost < best.cost)
            {
                partner = Some(*other);
            }
        }
        if let Some(other) = partner.filter(|other| self.may_pair && other.cost + offer.cost < self.bound) {
            self.set_cover(other.cost + offer.cost, [other, offer]);
        }
        self.partial.push(offer);
    }

    /// Looks for a cover of three or more: takes offers by cost per piece, and tries to finish after each.
    #[inline]
    pub fn try_longer_covers(&mut self) {
        let bound = self.bound;
        self.partial.retain(|offer| offer.cost < bound);
        if self.partial.len() < 3 {
            return;
        }
        self.partial.sort_unstable_by(|a, b| a.unit_cost().total_cmp(&b.unit_cost()));
        let mut taken = 0;
        let mut cost = 0;
        let mut wanted = self.wanted;
        let mut visits = 0;
        while let Some(&next) = self.partial.get(taken)
            && next.pieces < wanted
            && cost + next.cost < self.bound
        {
            taken += 1;
            cost += next.cost;
            wanted -= next.pieces;
            visits += next.visits();
            self.partial.extract_if(taken.., |offer| offer.shift == next.shift).for_each(drop);

            let finishes = |offer: &&Offer| offer.pieces >= wanted && visits + offer.visits() <= self.visits_left;
            let last = self.partial[taken..].iter().filter(finishes).min_by_key(|offer| offer.cost);
            if let Some(&last) = last.filter(|last| cost + last.cost < self.bound) {
                self.bound = cost + last.cost;
                self.cover.clear();
                self.cover.extend(self.partial[..taken].iter().chain([&last]));
            }
        }
    }

    /// The partial offer that is cheapest for what it takes, among those that leave the rest enough visits.
    pub fn thriftiest(&self) -> Option<Offer> {
        let is_enough =
            |offer: &&Offer| offer.visits() == 0 || offer.pieces.saturating_mul(self.visits_left.into()) >= self.wanted;
        self.partial.iter().filter(is_enough).min_by(|a, b| a.unit_cost().total_cmp(&b.unit_cost())).copied()
    }

    pub fn largest(&self) -> Option<Offer> {
        self.partial.iter().min_by_key(|offer| (-offer.pieces, offer.cost)).copied()
    }
}
