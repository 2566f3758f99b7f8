//! How a route is offered, and what its driver's answer does to it.

use std::collections::BTreeMap;

use super::estimates::estimate;
use super::offer::{Offer, OfferStatus};
use super::{LiveRoute, LiveStop, RouteEdit, RouteStatus};
use crate::model::{Clock, Keep, Location, Time};

/// Seconds. No offer is open for less, unless its timeout is shorter.
const LEAST_TIME_TO_ANSWER: f64 = 60.0;

impl LiveRoute {
    pub fn pending_offer(&self) -> Option<&Offer> {
        self.offer.as_ref().filter(|offer| offer.status == OfferStatus::Pending)
    }

    /// Also while an addition is pending.
    pub fn is_accepted(&self) -> bool {
        self.top_up.is_some() || self.offer.as_ref().is_some_and(|offer| offer.status == OfferStatus::Accepted)
    }

    /// Whether its driver has yet to say yes to this stop of it.
    pub fn only_offers(&self, live: &LiveStop) -> bool {
        live.is_offered || (self.offer.is_some() && !self.is_accepted())
    }

    /// What no re-plan may take from it.
    pub fn keep(&self) -> Option<Keep> {
        match &self.offer {
            _ if !self.is_live() => None,
            _ if self.is_frozen => Some(Keep::All),
            Some(offer) if offer.status == OfferStatus::Accepted && self.takes_top_ups => Some(Keep::Calls),
            Some(_) => Some(Keep::All),
            None => None,
        }
    }

    /// After a change from what it was as `old`: offers what its driver has not seen. It is `now` seconds since 1970.
    pub(in crate::dispatch) fn review_offer(&mut self, old: Option<&Self>, timeout: f64, now: f64) {
        let has_just_been_offered = self.tally.made > old.map_or(0, |old| old.tally.made);
        if !self.is_live() {
            // The platform has taken it back.
            let pending = self.offer.iter_mut().filter(|offer| offer.status == OfferStatus::Pending);
            pending.for_each(|offer| offer.status = OfferStatus::Expired);
        } else if has_just_been_offered {
            return;
        }
        let Some(old) = old else { return self.make_offer(timeout, now) };
        if self.is_live() && self.top_up.is_none() && self.ahead().iter().any(|live| live.is_offered) {
            return self.offer_top_up(old, timeout, now);
        }
        let has_other_stops = self.errands(old) != old.errands(self);
        let has_other_terms = self.rates != old.rates || self.stops[0].stop.departure != old.stops[0].stop.departure;
        let is_first_offer = self.top_up.is_none();
        match &mut self.offer {
            Some(offer) if offer.status == OfferStatus::Accepted => offer.is_amended |= has_other_stops,
            Some(offer)
                if offer.status == OfferStatus::Pending && is_first_offer && (has_other_stops || has_other_terms) =>
            {
                self.make_offer(timeout, now);
            }
            _ => {}
        }
    }

    /// By id: where its stops are, and how long they take. Without those that it or the `other` has as an addition.
    fn errands(&self, other: &Self) -> BTreeMap<&str, (Location, f64)> {
        let is_addition = |id: &str| other.stops.iter().chain(&self.stops).any(|live| live.is_offered && live.id == id);
        let own = self.stops.iter().filter(|live| !is_addition(&live.id));
        own.map(|live| (live.id.as_str(), (live.stop.location, live.rules.service))).collect()
    }

    /// A route that is about to leave waits for the answer.
    fn make_offer(&mut self, timeout: f64, now: f64) {
        let earliest = (now + timeout.min(LEAST_TIME_TO_ANSWER)).ceil();
        if self.has_dates() && self.stops[0].stop.departure.is_some_and(|time| time.seconds() < earliest) {
            self.stops[0].stop.departure = Some(self.clock().time(earliest));
            estimate(self);
        }
        let expires = self.expiry(self.stops[0].stop.departure, timeout, now);
        self.open_offer(expires, self.waiting());
    }

    /// Of an offer that has to be taken up by the time to `leave`.
    pub(super) fn expiry(&self, leave: Option<Time>, timeout: f64, now: f64) -> Time {
        match leave.filter(|time| time.is_date()) {
            Some(leave) => self.clock().time((now + timeout).min(leave.seconds().max(now + LEAST_TIME_TO_ANSWER))),
            None => Clock::utc().time(now + timeout),
        }
    }

    pub(super) fn open_offer(&mut self, expires: Time, waiting: f64) {
        let cost = self.price_as_planned(waiting).unwrap_or_default();
        let status = OfferStatus::Pending;
        self.offer =
            Some(Offer { status, expires, cost, reason: None, accepted_revision: None, waiting, is_amended: false });
        self.tally.made += 1;
    }
}

impl RouteEdit {
    /// Its offer must be pending.
    pub fn accept(&mut self) {
        let route = &mut self.route;
        route.top_up = None;
        route.stops.iter_mut().for_each(|live| live.is_offered = false);
        route.tally.accepted += 1;
        if let Some(offer) = &mut route.offer {
            offer.status = OfferStatus::Accepted;
            offer.accepted_revision = Some(route.revision);
        }
    }

    /// Its pending offer is declined, or has expired. Only an addition goes, if that is what was offered.
    pub fn refuse(&mut self, status: OfferStatus, reason: Option<String>) {
        if self.top_up.is_some() {
            self.drop_top_up();
        } else {
            self.route.status = RouteStatus::Canceled;
            self.route.offer.iter_mut().for_each(|offer| offer.status = status);
        }
        let route = &mut self.route;
        route.offer.iter_mut().for_each(|offer| offer.reason.clone_from(&reason));
        *(if status == OfferStatus::Declined { &mut route.tally.declined } else { &mut route.tally.expired }) += 1;
    }
}
