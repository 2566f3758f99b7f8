//! Finds what one route can offer for a task, in constant time for each gap.

use rand::Rng as _;

use super::offer::{Form, Offer, Offers};
use super::tailor::Tailor;
use crate::model::Kind;
use crate::solver::Rng;
use crate::solver::instance::{Instance, Leg, Map, Share, Shift, Task, Windows};
use crate::solver::route::{Gap, Route};
use crate::solver::solution::Solution;
use crate::solver::units::{Cost, Distance, Load, TaskId, Time, VISIT_COST};

/// How carefully to look.
#[derive(Clone, Copy)]
pub(in crate::solver) struct InsertionOptions {
    /// The chance, out of 2³², of overlooking a gap. It keeps greedy insertion from always repeating itself.
    pub blink: u32,
    /// Whether to price depot visits even where the call alone is too dear: without the triangle inequality, they
    /// can be shortcuts.
    pub exhaustive: bool,
    /// Whether to split only what no route can take whole, and then into the largest shares.
    pub safe: bool,
}

/// The search for one task's offers. `RULES` is for an instance that is not plain.
pub(super) struct Scan<'s, M, const RULES: bool> {
    pub solution: &'s Solution<'s>,
    pub map: &'s M,
    pub wanted: Wanted<'s>,
    pub options: InsertionOptions,
    pub offers: &'s mut Offers,
    pub tailor: &'s mut Tailor,
    pub rng: &'s mut Rng,
    pub routes_seen: usize,
}

/// The open goods of one task.
pub(super) struct Wanted<'s> {
    pub id: TaskId,
    pub task: &'s Task,
    pub unserved: Share,
    pub may_add_visit: bool,
    has_calls: bool,
    windows: &'s Windows,
    load: Load,
    /// The least room that is of any use.
    least_load: Load,
    from_depot: Leg,
    to_depot: Leg,
}

impl<'s> Wanted<'s> {
    #[inline(always)]
    pub fn new(instance: &'s Instance, id: TaskId, unserved: Share, visits: u32) -> Self {
        let task = &instance.tasks[id];
        Self {
            id,
            task,
            unserved,
            may_add_visit: visits < task.visit_limit,
            has_calls: visits > 0,
            windows: &instance.windows[id],
            load: task.lots.load(unserved, 0),
            least_load: task.lots.least_loads()[0],
            from_depot: instance.legs.get(instance.depot(), id),
            to_depot: instance.legs.get(id, instance.depot()),
        }
    }
}

impl<M: Map, const RULES: bool> Scan<'_, M, RULES> {
    #[inline]
    pub fn route(&mut self, route: &Route) {
        let instance = self.solution.instance;
        let (shift, kind) = (&instance.shifts[route.shift], self.wanted.task.kind);
        self.routes_seen += 1;
        if RULES && !self.wanted.task.admits(route.shift, shift) {
            return;
        }
        if self.wanted.has_calls && self.top_up(route) && !instance.repeat_visits || !self.wanted.may_add_visit {
            return;
        }
        let mut supplied = route.supplied_gaps(kind);
        let mut may_reload = self.solution.may_reload(route);
        if RULES && self.wanted.task.aboard.is_some() {
            (supplied, may_reload) = (0..route.supplied_gaps(Kind::Delivery).start, false);
        } else if !may_reload && route.loads[0].most_room(kind) < self.wanted.least_load {
            return;
        }

        let (map, site, windows) = (self.map, self.wanted.id, self.wanted.windows);
        let (closes, done) = (windows.closes, windows.opens + windows.service);
        let positions = if may_reload { 0..route.gaps.len() } else { supplied.clone() };
        let mut bound = self.filter();
        let in_time = positions.clone().zip(&route.gaps[positions]).skip_while(|(_, gap)| gap.latest < done);
        for (position, gap) in in_time.take_while(|(_, gap)| gap.depart <= closes) {
            let detour = map.through(site)(gap.from(), gap.to()) - gap.distance;
            if self.estimate(route, shift, detour, -gap.duration) < bound {
                self.gap(route, shift, position, supplied.contains(&position), may_reload);
                bound = self.filter();
            }
        }
    }

    /// A gap is skipped where the call alone would cost this much.
    #[inline(always)]
    fn filter(&self) -> Cost {
        if self.options.exhaustive { Offers::UNCOVERED } else { self.offers.bound }
    }

    /// Offers to add to the route's calls at the task. Returns whether it has any.
    fn top_up(&mut self, route: &Route) -> bool {
        let (id, kind, mut found) = (self.wanted.id, self.wanted.task.kind, false);
        for (position, _) in route.stops.iter().enumerate().filter(|(_, stop)| stop.site() == id) {
            let room = Form::ALONE.room(kind, route, position + usize::from(kind == Kind::Pickup));
            if room >= self.wanted.least_load {
                self.offer(route, position, None, 0, room);
            }
            found = true;
        }
        found
    }

    /// What adding this much driving costs: exactly if the instance is predictable, and else at least.
    #[inline(always)]
    fn estimate(&self, route: &Route, shift: &Shift, distance: Distance, busy: Time) -> Cost {
        if RULES {
            let visits = VISIT_COST * (route.call_count() as Cost + 1);
            let change = if self.wanted.task.is_change_for(shift) { self.solution.instance.change_cost } else { 0 };
            shift
                .tariff
                .cost(route.totals.distance + distance, route.totals.hours.duration - route.totals.hours.waiting + busy)
                + visits
                + self.solution.instance.change_cost * Cost::from(route.totals.changes)
                + change
                - route.cost
        } else {
            distance + VISIT_COST
        }
    }

    #[inline(never)]
    fn gap(&mut self, route: &Route, shift: &Shift, position: usize, supplied: bool, may_reload: bool) {
        let (gap, kind, instance) = (&route.gaps[position], self.wanted.task.kind, self.solution.instance);
        let (from, to, site) = (gap.from(), gap.to(), self.wanted.id);
        let (inbound, outbound) = (self.map.leg(from, site), self.map.leg(site, to));
        let done = self.wanted.windows.departure(gap.depart + inbound.duration);
        let on_time = done.is_some_and(|done| done + outbound.duration <= gap.latest);
        if !on_time && !instance.has_shortcuts || self.rng.next_u32() < self.options.blink {
            return;
        }
        if supplied && on_time {
            let room = Form::ALONE.room(kind, route, position);
            let busy = inbound.duration + self.wanted.windows.service + outbound.duration - gap.duration;
            let cost = self.estimate(route, shift, inbound.distance + outbound.distance - gap.distance, busy);
            if room >= self.wanted.least_load
                && self.offer(route, position, Some(Form::ALONE), cost, room)
                && !self.options.exhaustive
            {
                return;
            }
        }
        if may_reload && (!RULES || position >= route.aboard_until) {
            self.gap_with_depot(route, shift, position, supplied, [inbound, outbound]);
        }
    }

    fn gap_with_depot(&mut self, route: &Route, shift: &Shift, position: usize, supplied: bool, direct: [Leg; 2]) {
        let (gap, kind, instance) = (&route.gaps[position], self.wanted.task.kind, self.solution.instance);
        let (depot, stay) = (instance.depot(), instance.windows[instance.depot()].service);
        let (first, last) = (self.map.leg(gap.from(), depot), self.map.leg(depot, gap.to()));
        let via = |a: Leg, b: Leg| Leg { distance: a.distance + b.distance, duration: a.duration + stay + b.duration };
        for form in Form::WITH_DEPOT {
            let inbound = if form.depot_before { via(first, self.wanted.from_depot) } else { direct[0] };
            let outbound = if form.depot_after { via(self.wanted.to_depot, last) } else { direct[1] };
            let busy = inbound.duration + self.wanted.windows.service + outbound.duration - gap.duration;
            let cost = self.estimate(route, shift, inbound.distance + outbound.distance - gap.distance, busy);
            if cost >= self.offers.bound || !(supplied || form.supplies(kind)) || form.doubles_depot(route, position) {
                continue;
            }
            let room = form.room(kind, route, position);
            if room >= self.wanted.least_load
                && self.arrival(gap, form, direct, [first, last]).is_some_and(|time| time <= gap.latest)
            {
                self.offer(route, position, Some(form), cost, room);
            }
        }
    }

    /// When the far end of the gap is reached, unless a window on the way is missed.
    #[inline]
    fn arrival(&self, gap: &Gap, form: Form, direct: [Leg; 2], [first, last]: [Leg; 2]) -> Option<Time> {
        let instance = self.solution.instance;
        let depot = &instance.windows[instance.depot()];
        let reached = match form.depot_before {
            true => depot.departure(gap.depart + first.duration)? + self.wanted.from_depot.duration,
            false => gap.depart + direct[0].duration,
        };
        let done = self.wanted.windows.departure(reached)?;
        Some(match form.depot_after {
            true => depot.departure(done + self.wanted.to_depot.duration)? + last.duration,
            false => done + direct[1].duration,
        })
    }

    /// Returns whether all that is wanted fits, or the offer is too dear to matter.
    #[inline]
    fn offer(&mut self, route: &Route, position: usize, form: Option<Form>, cost: Cost, room: Load) -> bool {
        let wanted = &self.wanted;
        if cost >= self.offers.bound {
            return true;
        }
        let is_tried = RULES && !self.solution.instance.predictable;
        let share = if is_tried || room >= wanted.load { wanted.unserved } else { room / wanted.least_load };
        let mut offer = Offer { shift: route.shift, position, form, cost, share, pieces: share };
        if is_tried {
            let Some(fitted) = self.tailor.fit(self.solution.instance, route, wanted, offer, self.options, self.rng)
            else {
                return false;
            };
            offer = fitted;
        }
        self.offers.add(offer);
        // Where time costs, a depot visit can also save: it may let a vehicle leave before some goods are ready.
        offer.share == wanted.unserved && offer.cost <= cost
    }
}
