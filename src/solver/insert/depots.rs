//! The offers for a call together with a new depot visit before it, after it, or both.

use smallvec::SmallVec;

use super::offer::{Form, Spot};
use super::scan::{Host, Scan};
use crate::solver::instance::{Leg, Map};
use crate::solver::route::Gap;
use crate::solver::units::{DepotId, Distance, Site};

/// Of several depots, so many of the nearest are tried on each side of a call, and the call's own.
const NEAREST_DEPOTS: usize = 4;

/// The ways between a call and one end of its gap: by way of a depot, or with None directly.
type Ways = SmallVec<[(Option<DepotId>, Leg); 16]>;

impl<M: Map> Scan<'_, M> {
    /// `direct` are the legs to the call and from it.
    #[inline(always)]
    pub(super) fn forms_with_depot(
        &mut self,
        host: &Host,
        position: usize,
        direct: [Leg; 2],
        longest_detour: Distance,
    ) {
        let [depot] = *host.shift.depots else { return self.forms_with_any_depot(host, position, direct) };
        if !host.route.may_visit_in(self.solution.instance, position, depot) {
            return;
        }
        let gap = &host.route.gaps[position];
        let by_depot_in = self.by_way_of(host, gap.from(), depot, self.wanted.id);
        let by_depot_out = self.by_way_of(host, self.wanted.id, depot, gap.to());
        for form in Form::all_with(depot) {
            let inbound = if form.depot_before.is_some() { by_depot_in } else { direct[0] };
            let outbound = if form.depot_after.is_some() { by_depot_out } else { direct[1] };
            if inbound.distance + outbound.distance - gap.distance <= longest_detour {
                self.form(host, position, form, [inbound, outbound]);
            }
        }
    }

    #[inline(never)]
    fn forms_with_any_depot(&mut self, host: &Host, position: usize, [direct_in, direct_out]: [Leg; 2]) {
        let instance = self.solution.instance;
        let gap = &host.route.gaps[position];
        let done = self.wanted.windows.start(gap.depart + direct_in.duration) + self.wanted.windows.service;
        let mut ways_in = Ways::new();
        let mut ways_out = Ways::new();
        for &depot in host.shift.depots.iter().filter(|&&depot| host.route.may_visit_in(instance, position, depot)) {
            let site = instance.depot_site(depot);
            let is_open = |from, depart| {
                instance.has_shortcuts
                    || depart + self.map.leg(host.shift.driving, from, site).duration <= instance.windows[site].closes
            };
            let inbound = self.by_way_of(host, gap.from(), depot, self.wanted.id);
            if self.is_promising(host, gap, [inbound, direct_out]) && is_open(gap.from(), gap.depart) {
                ways_in.push((Some(depot), inbound));
            }
            let outbound = self.by_way_of(host, self.wanted.id, depot, gap.to());
            if self.is_promising(host, gap, [direct_in, outbound]) && is_open(self.wanted.id, done) {
                ways_out.push((Some(depot), outbound));
            }
        }
        for (ways, direct) in [(&mut ways_in, direct_in), (&mut ways_out, direct_out)] {
            ways.sort_unstable_by_key(|&(depot, way)| (depot != self.wanted.task.depot, way.distance, depot));
            ways.truncate(NEAREST_DEPOTS + 1);
            ways.insert(0, (None, direct));
        }
        for &(depot_before, inbound) in &ways_in {
            for &(depot_after, outbound) in &ways_out[usize::from(depot_before.is_none())..] {
                self.form(host, position, Form { depot_before, depot_after }, [inbound, outbound]);
            }
        }
    }

    /// False only if no form with at least these legs could be worth an offer.
    #[inline(always)]
    fn is_promising(&self, host: &Host, gap: &Gap, [inbound, outbound]: [Leg; 2]) -> bool {
        self.solution.instance.has_shortcuts
            || (self.may_be_in_time(gap, inbound, outbound)
                && self.least_cost(host, self.detour(gap, inbound, outbound)) < self.offers.bound)
    }

    #[inline(always)]
    fn by_way_of(&self, host: &Host, from: Site, depot: DepotId, to: Site) -> Leg {
        self.solution.instance.leg_by_depot(self.map, host.shift, from, depot, to)
    }

    #[inline(always)]
    fn form(&mut self, host: &Host, position: usize, form: Form, [inbound, outbound]: [Leg; 2]) {
        let gap = &host.route.gaps[position];
        let is_supplied = host.supplied.contains(&position) || form.supplies(self.wanted.task);
        if !is_supplied
            || !self.may_be_in_time(gap, inbound, outbound)
            || form.doubles_depot(self.solution.instance, host.route, position)
        {
            return;
        }
        let least = self.least_cost(host, self.detour(gap, inbound, outbound));
        if least < self.offers.bound && !self.breaks_too_many(host, position, self.wanted.id, [inbound, outbound]) {
            self.offer_elsewhere(host.route, Spot::Gap(position, form), least);
        }
    }
}
