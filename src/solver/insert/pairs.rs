//! The offers for two stops at once: a shipment's pickup and delivery, or a call and a depot visit that is not next to it.
//!
//! For each gap that suits the first stop, its delay is followed along the route until a window closes or the hold is full.

use std::ops::Range;

use rand::Rng as _;

use super::offer::{Pair, Spot};
use super::scan::{Host, Scan};
use crate::solver::instance::{Kind, Leg, Map, Stop, Windows};
use crate::solver::route::{Gap, Route};
use crate::solver::units::{DepotId, Site, Time};

/// Where goods get on, or off.
#[derive(Clone, Copy)]
struct End<'s> {
    site: Site,
    windows: &'s Windows,
}

/// The first stop of a pair in its gap, and where its goods are to get off.
struct Boarding<'s> {
    position: usize,
    /// What it adds to the route by itself.
    detour: Leg,
    /// At the stop after it.
    arrival: Time,
    off: End<'s>,
    /// As in [`Pair`].
    depot: Option<DepotId>,
}

impl<'s, M: Map> Scan<'s, M> {
    /// In each stretch of the route that has none of the shipment aboard.
    pub(super) fn shipment(&mut self, host: &Host) {
        let instance = self.solution.instance;
        let id = self.wanted.id;
        let mut start = usize::from(host.shift.heads_for_depot().is_some());
        if self.wanted.visits > 0 || host.shift.is_committed() {
            let is_own = |stop: &Stop| stop.is_call() && instance.tasks[stop.task()].source == self.wanted.task.source;
            let is_carried = |stop: &Stop| stop.kind == Some(Kind::ShipmentAboard) && is_own(stop);
            start = host.route.stops.iter().rposition(is_carried).map_or(start, |last| last + 1);
            for (position, stop) in host.route.stops.iter().enumerate().skip(start) {
                if stop.site() == id {
                    self.pairs(host, [id, id + 1], None, start..position + 1);
                } else if stop.site() == id + 1 {
                    start = position + 1;
                }
            }
        }
        self.pairs(host, [id, id + 1], None, start..host.route.gaps.len());
    }

    /// In the part of the route that no depot visit supplies.
    pub(super) fn call_with_distant_depot(&mut self, host: &Host) {
        let instance = self.solution.instance;
        let id = self.wanted.id;
        let first_free = usize::from(host.shift.heads_for_depot().is_some());
        let is_delivery = self.wanted.task.kind == Kind::Delivery;
        let gaps = if is_delivery {
            first_free..host.supplied.start
        } else {
            host.supplied.end.max(first_free)..host.route.gaps.len()
        };
        if gaps.len() > 1
            && let Some(depot) = instance.depot_for(host.shift, id)
        {
            let site = instance.depot_site(depot);
            self.pairs(host, if is_delivery { [site, id] } else { [id, site] }, Some(depot), gaps);
        }
    }

    /// Offers to add to the route's shares of the shipment. Returns whether it has any.
    pub(super) fn top_up_pairs(&mut self, route: &Route) -> bool {
        let mut pickup = None;
        for (position, stop) in route.stops.iter().enumerate() {
            if stop.site() == self.wanted.id {
                pickup = Some(position as u32);
            } else if let Some(pickup) = pickup.filter(|_| stop.site() == self.wanted.id + 1) {
                self.offer_elsewhere(route, Spot::TopUpPair(pickup, position as u32), 0);
            }
        }
        pickup.is_some()
    }

    #[inline(never)]
    fn pairs(&mut self, host: &Host, sites: [Site; 2], depot: Option<DepotId>, gaps: Range<usize>) {
        let instance = self.solution.instance;
        let [on, off] = sites.map(|site| End { site, windows: &instance.windows[site] });
        let leg = |from, to| self.map.leg(host.shift.driving, from, to);
        let through_on = self.map.through(host.shift.driving, on.site);
        let earliest_done = on.windows.opens + on.windows.service;
        let mut longest_detour = self.longest_detour(host);
        for position in gaps.clone() {
            let gap = &host.route.gaps[position];
            if gap.latest < earliest_done {
                continue;
            } else if gap.depart > on.windows.closes {
                break;
            }
            if through_on(gap.from(), gap.to()) - gap.distance > longest_detour
                || !host.route.hold.has_room(position, self.wanted.least_loads)
            {
                continue;
            }
            let inbound = leg(gap.from(), on.site);
            let Some(done) = on.windows.departure(gap.depart + inbound.duration) else { continue };
            let outbound = leg(on.site, gap.to());
            let arrival = done + outbound.duration;
            let is_in_time = arrival <= gap.latest || instance.has_shortcuts;
            if !is_in_time || self.rng.next_u32() < self.options.blink {
                continue;
            }
            if !instance.has_shortcuts && self.breaks_too_many(host, position, on.site, [inbound, outbound]) {
                continue;
            }
            let detour = gap.detour(inbound + outbound, on.windows.service);
            let boarding = Boarding { position, detour, arrival, off, depot };
            if depot.is_none() {
                // As if the first stop were in place, and the second came into the gap after it.
                let after = gap.rest_from(on.site, outbound, done);
                self.alight(host, &boarding, position, &after);
            }
            self.follow(host, &boarding, gaps.end);
            longest_detour = self.longest_detour(host);
        }
    }

    /// Tries the second stop in the gaps after that of `boarding`, up to `end`.
    #[inline(always)]
    fn follow(&mut self, host: &Host, boarding: &Boarding, end: usize) {
        let off = boarding.off;
        let windows = &self.solution.instance.windows[..];
        let through_off = self.map.through(host.shift.driving, off.site);
        let earliest_done = off.windows.opens + off.windows.service;
        let mut longest_detour = self.longest_detour(host).saturating_sub(boarding.detour.distance);
        let mut arrival = boarding.arrival;
        let passed = host.route.stops[boarding.position..].iter().zip(&host.route.gaps[boarding.position + 1..end]);
        for (position, (stop, gap)) in (boarding.position + 1..).zip(passed) {
            let passed = &windows[stop.site()];
            let depart = passed.start(arrival) + stop.service;
            if arrival > passed.closes
                || depart > off.windows.closes
                || !host.route.hold.has_room(position, self.wanted.least_loads)
            {
                return;
            }
            if gap.latest >= earliest_done
                && through_off(gap.from(), gap.to()) - gap.distance <= longest_detour
                && self.rng.next_u32() >= self.options.blink
            {
                self.alight(host, boarding, position, &gap.leaving_at(depart));
                longest_detour = self.longest_detour(host).saturating_sub(boarding.detour.distance);
            }
            arrival = depart + gap.duration;
        }
    }

    /// Offers the pair with its second stop in `gap`, whose departure has the delay of the first.
    #[inline(always)]
    fn alight(&mut self, host: &Host, boarding: &Boarding, position: usize, gap: &Gap) {
        let Boarding { off, depot, .. } = *boarding;
        let inbound = self.map.leg(host.shift.driving, gap.from(), off.site);
        let outbound = self.map.leg(host.shift.driving, off.site, gap.to());
        let done = off.windows.departure(gap.depart + inbound.duration);
        if done.is_none_or(|done| done + outbound.duration > gap.latest) {
            return;
        }
        let visit_gap = if self.wanted.task.kind == Kind::Delivery { boarding.position } else { position };
        let least = self.least_cost(host, boarding.detour + gap.detour(inbound + outbound, off.windows.service));
        if least < self.offers.bound
            && depot.is_none_or(|depot| host.route.may_visit_in(self.solution.instance, visit_gap, depot))
        {
            let pair = Pair { on: boarding.position as u32, off: position as u32, depot };
            self.offer_elsewhere(host.route, Spot::Pair(pair), least);
        }
    }
}
