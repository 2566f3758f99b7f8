//! Finds what one route can offer for a task, in constant time for each gap.
//!
//! Most gaps are ruled out by a bound on their cost. The route's evaluator prices the rest.

use std::ops::Range;

use rand::Rng as _;

use super::cover::Offers;
use super::offer::{Form, Offer, Spot};
use super::price::{price, room_at};
use super::share::largest_share;
use super::wanted::{InsertionOptions, Room, Wanted};
use crate::solver::Rng;
use crate::solver::instance::{Kind, Leg, Map, Shift};
use crate::solver::route::{Gap, Hours, Route, Totals, late_cost};
use crate::solver::score::Penalty;
use crate::solver::solution::Solution;
use crate::solver::units::{Cost, Distance, Site, VISIT_COST};

/// The search for one task's offers.
pub(super) struct Scan<'s, M> {
    pub solution: &'s Solution<'s>,
    pub map: &'s M,
    pub wanted: Wanted<'s>,
    pub options: &'s InsertionOptions,
    pub offers: &'s mut Offers,
    pub rng: &'s mut Rng,
    /// The cost of the current route's cheapest offer of all its room. Only a new trip could do better at a higher one.
    pub fullest_offer: Cost,
}

/// A route that is asked for a new call.
pub(super) struct Host<'r> {
    pub route: &'r Route,
    pub shift: &'r Shift,
    /// The gaps in which the call needs no new depot visit.
    pub supplied: Range<usize>,
    may_reload: bool,
    /// No offer of the route costs less than this and the price of its detour.
    floor: Cost,
}

impl<M: Map> Scan<'_, M> {
    #[inline(always)]
    pub fn route(&mut self, route: &Route) {
        let instance = self.solution.instance;
        let shift = &instance.shifts[route.shift];
        let is_full = || self.wanted.visits == 0 && !shift.limits.allow_calls(route.totals.calls + 1);
        if instance.uses.call_rules && (!self.wanted.task.admits(route.shift, shift) || is_full()) {
            return;
        }
        if self.wanted.visits > 0 {
            let calls_already = self.solution.may_call_at(route.shift, self.wanted.id) && self.top_up(route);
            if (calls_already && !instance.repeat_visits) || self.wanted.visits_left() == 0 {
                return;
            }
        }
        let may_reload = self.solution.may_reload(route) && !self.wanted.task.is_aboard;
        let floor = if may_reload { 0 } else { self.least_overload_penalty(route) };
        if floor >= self.offers.bound {
            return;
        }
        let mut host = Host { route, shift, supplied: self.supplied_gaps(route), may_reload, floor };
        // An exhaustive scan looks for calls that make the rest of the route cheaper, by any amount.
        host.floor = if self.options.exhaustive { -Penalty::PROHIBITIVE } else { floor + self.least_call_cost(&host) };
        self.fullest_offer = Cost::MAX;
        if instance.uses.through_goods { self.with_through_goods(&mut host) } else { self.gaps(&host) }
    }

    #[inline(never)]
    fn with_through_goods(&mut self, host: &mut Host) {
        if self.wanted.task.kind == Kind::ShipmentPickup {
            return self.shipment(host);
        }
        host.supplied = host.route.gaps_supplied_for(self.solution.instance, self.wanted.id);
        self.gaps(host);
        if host.may_reload {
            self.call_with_distant_depot(host);
        }
    }

    /// The least that a call adds to the host's cost besides the price of its detour, which is taken to be no shortcut.
    /// Too low a bound only rules out fewer gaps, so charges are left out where that is quicker and loses little.
    #[inline(always)]
    fn least_call_cost(&self, host: &Host) -> Cost {
        let instance = self.solution.instance;
        let tariff = &host.shift.tariff;
        let Totals { distance, hours, calls, .. } = &host.route.totals;
        let service = self.wanted.windows.service;
        let is_paid_by_time = tariff.per_time.0 > 0.0;
        // A first call brings the shift's fixed cost, and any call may be charged as a change or for its promise.
        let has_lump_sum = host.route.stops.is_empty() || instance.change_cost > 0 || instance.uses.promises;
        // A new depot visit may spare the wait for goods, so that wages fall, which `least_pay` does not allow for.
        let may_save_wages = is_paid_by_time && instance.uses.release_times;
        let least = if has_lump_sum || may_save_wages {
            self.least_cost(host, Leg { distance: 0, duration: service })
        } else if is_paid_by_time {
            // The service may fill all of the route's waiting, and the rest of it makes the route longer.
            tariff.per_call + VISIT_COST + tariff.least_pay(hours.duration, service - hours.waiting)
        } else {
            tariff.per_call
        };
        least - tariff.unearned(*distance, if may_save_wages { 0 } else { hours.duration }, *calls)
    }

    /// No less is added to the host's cost by a call with so much more driving and service.
    #[inline(always)]
    pub(super) fn least_cost(&self, host: &Host, added: Leg) -> Cost {
        self.least_cost_from(host, host.route.totals.hours, added)
    }

    /// Whether a call at `site` by these `legs` would break so many promises that it is worth no offer.
    #[inline(always)]
    pub(super) fn breaks_too_many(&self, host: &Host, position: usize, site: Site, legs: [Leg; 2]) -> bool {
        self.solution.instance.uses.promises
            && self.least_cost_by_breaches(host, position, site, legs) >= self.offers.bound
    }

    #[inline(never)]
    fn least_cost_by_breaches(&self, host: &Host, position: usize, site: Site, [inbound, outbound]: [Leg; 2]) -> Cost {
        let instance = self.solution.instance;
        let Some(promised) = host.route.promised() else { return Cost::MIN };
        let drives = [inbound.duration, outbound.duration];
        let hours = promised.hours_yielding_to(instance, host.shift, position, site, drives);
        let added = host.route.gaps[position].detour(inbound + outbound, instance.windows[site].service);
        self.least_cost_from(host, hours, added)
    }

    /// As [`Self::least_cost`], if the call starts from these `hours` and not from the host's.
    #[inline(always)]
    fn least_cost_from(&self, host: &Host, hours: Hours, added: Leg) -> Cost {
        let instance = self.solution.instance;
        let mut totals = Totals { hours, ..host.route.totals };
        totals.distance += added.distance;
        totals.calls += 1;
        totals.changes += u32::from(instance.change_cost > 0 && self.wanted.task.is_change_for(host.shift));
        let beyond_waiting = added.duration - totals.hours.waiting;
        // Only a shortcut makes a route shorter, or a depot visit that lets it leave before some goods are ready.
        let may_shorten = self.options.exhaustive || (host.may_reload && instance.uses.release_times);
        if !may_shorten {
            totals.hours.duration += beyond_waiting.max(0);
        } else if self.options.exhaustive && instance.has_timing_trade_offs() {
            totals.hours = Default::default();
        } else {
            totals.hours.duration += beyond_waiting;
        }
        if instance.uses.promises {
            totals.hours.late_cost += instance.least_breach(host.shift, self.wanted.id);
        }
        totals.cost(instance, host.shift) - host.route.cost
    }

    /// Any longer detour costs too much.
    #[inline(always)]
    pub(super) fn longest_detour(&self, host: &Host) -> Distance {
        let bound = if host.may_reload { self.offers.bound } else { self.offers.bound.min(self.fullest_offer) };
        host.shift.tariff.distance_worth(bound - host.floor, host.route.totals.distance)
    }

    #[inline(always)]
    fn supplied_gaps(&self, route: &Route) -> Range<usize> {
        match self.wanted.task.is_aboard {
            true => 0..route.supplied_gaps(Kind::Delivery).start,
            false => route.supplied_gaps(self.wanted.task.kind),
        }
    }

    /// For a call without a new depot visit.
    #[inline(always)]
    fn least_overload_penalty(&self, route: &Route) -> Cost {
        let task = self.wanted.task;
        let mut overload = 0;
        for (profile, least_load) in route.loads.iter().zip(self.wanted.least_loads) {
            let excess = least_load - profile.most_room(task.kind).max(0);
            if excess > 0 && !self.may_overload() {
                return Penalty::PROHIBITIVE;
            }
            overload += self.solution.instance.scales.overload(profile.dimension, excess);
        }
        self.options.penalty.for_load(overload)
    }

    /// What can be split is split instead.
    #[inline(always)]
    fn may_overload(&self) -> bool {
        self.wanted.pieces == 1 && self.options.penalty.allows_overload()
    }

    /// The hot loop: passes over the gaps that are too early, too late or too far.
    #[inline(always)]
    fn gaps(&mut self, host: &Host) {
        let windows = self.wanted.windows;
        let earliest_done = windows.opens + windows.service;
        let mut longest_detour = self.longest_detour(host);

        let through = self.map.through(host.shift.driving, self.wanted.id);
        let positions = if host.may_reload { 0..host.route.gaps.len() } else { host.supplied.clone() };
        for (position, gap) in positions.clone().zip(&host.route.gaps[positions]) {
            if gap.latest < earliest_done {
                continue;
            } else if gap.depart > windows.closes {
                break;
            }
            if through(gap.from(), gap.to()) - gap.distance <= longest_detour {
                self.gap(host, position, longest_detour);
                longest_detour = self.longest_detour(host);
            }
        }
    }

    #[inline(never)]
    fn gap(&mut self, host: &Host, position: usize, longest_detour: Distance) {
        if position == 0 && host.shift.heads_for_depot().is_some() {
            return;
        }
        let gap = &host.route.gaps[position];
        let leg = |from, to| self.map.leg(host.shift.driving, from, to);
        let inbound = leg(gap.from(), self.wanted.id);
        let outbound = leg(self.wanted.id, gap.to());
        let is_in_time = self.may_be_in_time(gap, inbound, outbound);
        let depot_may_save_time = host.may_reload && self.solution.instance.has_shortcuts;
        if !(is_in_time || depot_may_save_time) || self.rng.next_u32() < self.options.blink {
            return;
        }
        let alone = self.least_cost(host, self.detour(gap, inbound, outbound));
        if is_in_time && alone < self.offers.bound && host.supplied.contains(&position) {
            let least = alone + late_cost(self.wanted.windows, gap.depart + inbound.duration);
            if least < self.offers.bound && !self.breaks_too_many(host, position, self.wanted.id, [inbound, outbound]) {
                self.offer(host.route, Spot::Gap(position, Form::ALONE), least);
            }
        }
        let may_pay = self.options.exhaustive || alone < self.offers.bound;
        if host.may_reload && may_pay {
            self.forms_with_depot(host, position, [inbound, outbound], longest_detour);
        }
    }

    #[inline(always)]
    pub(super) fn detour(&self, gap: &Gap, inbound: Leg, outbound: Leg) -> Leg {
        gap.detour(inbound + outbound, self.wanted.windows.service)
    }

    #[inline(always)]
    pub(super) fn may_be_in_time(&self, gap: &Gap, inbound: Leg, outbound: Leg) -> bool {
        let done = self.wanted.windows.departure(gap.depart + inbound.duration);
        done.is_some_and(|done| done + outbound.duration <= gap.latest)
    }

    /// Offers to add to the route's calls at the task. Returns whether it has any.
    #[inline(never)]
    fn top_up(&mut self, route: &Route) -> bool {
        if self.wanted.task.kind == Kind::ShipmentPickup {
            return self.top_up_pairs(route);
        }
        let mut found = false;
        for (position, stop) in route.stops.iter().enumerate() {
            if stop.site() == self.wanted.id {
                self.offer(route, Spot::TopUp(position), 0);
                found = true;
            }
        }
        found
    }

    /// Out of line, so that the usual form is compiled by itself.
    #[inline(never)]
    pub(super) fn offer_elsewhere(&mut self, route: &Route, spot: Spot, least_cost: Cost) {
        self.offer(route, spot, least_cost);
    }

    /// Offers all that is wanted at `spot`, or else as much as fits.
    #[inline(always)]
    fn offer(&mut self, route: &Route, spot: Spot, least_cost: Cost) {
        let instance = self.solution.instance;
        let wanted = &self.wanted;
        let lots = &wanted.task.lots;
        let mut overload = 0;
        for dimension in 0..wanted.least_loads.len() {
            let room = room_at(instance, route, spot, wanted, dimension).max(0);
            if room < wanted.least_loads[dimension] && !self.may_overload() {
                return;
            }
            overload += instance.scales.overload(dimension, lots.load(wanted.share, dimension) - room);
        }
        let may_take_all = overload == 0
            || (wanted.pieces == 1 && least_cost + self.options.penalty.for_load(overload) < self.offers.bound);
        let penalty = &self.options.penalty;
        if may_take_all && let Some(cost) = price(instance, self.map, route, spot, wanted.id, wanted.share, penalty) {
            self.offers.add(Offer { shift: route.shift, spot, cost, share: wanted.share, pieces: wanted.pieces });
        } else if wanted.pieces > 1 && (overload > 0 || wanted.task.service_per_unit > 0.0) {
            self.offer_part(route, spot, least_cost);
        }
    }

    #[inline(never)]
    fn offer_part(&mut self, route: &Route, spot: Spot, least_cost: Cost) {
        let Wanted { id, task, share: unserved, .. } = self.wanted;
        let room = |dimension| room_at(self.solution.instance, route, spot, &self.wanted, dimension);
        let price = |share| price(self.solution.instance, self.map, route, spot, id, share, &self.options.penalty);
        let priced = if task.splits_freely() {
            let share = task.lots.pieces_in(room).min(unserved);
            if self.offers.has_better(route.shift, least_cost, share) {
                return;
            }
            price(share).map(|cost| (share, cost))
        } else {
            let room: Room = (0..self.wanted.least_loads.len()).map(room).collect();
            largest_share(task, unserved, &room, self.options, self.rng, price)
        };
        if let Some((share, cost)) = priced {
            self.offers.add(Offer { shift: route.shift, spot, cost, share, pieces: task.lots.pieces(share) });
            let takes_all_room = || {
                !route.loads.is_empty()
                    && route.loads.iter().all(|load| room(load.dimension) == load.most_room(task.kind))
            };
            if task.splits_freely() && matches!(spot, Spot::Gap(_, Form::ALONE)) && takes_all_room() {
                self.fullest_offer = self.fullest_offer.min(cost);
            }
        }
    }
}
