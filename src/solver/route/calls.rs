//! The rules that each call keeps or breaks by itself: who may make it, and whether its goods can be aboard.

use super::Route;
use crate::solver::instance::{Instance, Kind, Stop};
use crate::solver::units::DepotId;

impl Route {
    /// The first call that this shift may not make: for lack of a skill, as too small a share, with goods that
    /// stayed aboard past the depot, or before the depot visit that it heads for.
    pub fn first_inadmissible(&self, instance: &Instance) -> Option<usize> {
        let shift = &instance.shifts[self.shift];
        self.stops.iter().enumerate().position(|(position, stop)| {
            instance.tasks.get(stop.site()).is_some_and(|task| {
                !task.admits(self.shift, shift)
                    || task.is_too_small(stop.share)
                    || (task.is_aboard && position >= self.stocked_from && !instance.uses.through_goods)
                    || (position == 0 && shift.heads_for_depot().is_some())
            })
        })
    }

    /// The positions of deliveries with no depot visit before them, and of pickups with none after.
    #[inline]
    pub fn stranded(&self, instance: &Instance) -> impl Iterator<Item = usize> {
        let deliveries = (0..self.stocked_from - 1).filter(move |&position| {
            let call = &self.stops[position];
            call.kind == Some(Kind::Delivery) && !instance.tasks[call.task()].is_aboard
        });
        let pickups =
            (self.cleared_until..self.stops.len()).filter(|&position| self.stops[position].kind == Some(Kind::Pickup));
        deliveries.chain(pickups)
    }

    /// Whether it has the stops that its shift has to keep, also without the one at the position `but_for`.
    #[inline]
    pub fn has_kept_stops(&self, instance: &Instance, but_for: Option<usize>) -> bool {
        let mut stops = self.stops.iter().enumerate().filter(|&(position, _)| Some(position) != but_for);
        let is_next = |kept: &Stop| stops.any(|(_, stop)| stop.site() == kept.site());
        !instance.shifts[self.shift].keeps_calls || instance.commitments[self.shift].obligatory.iter().all(is_next)
    }

    pub(super) fn apply_call_rules(&mut self, instance: &Instance) {
        let shift = &instance.shifts[self.shift];
        let changes = self.calls().filter(|call| instance.tasks[call.task()].is_change_for(shift)).count();
        self.totals.changes = changes as u32;

        let keeps_goods = !shift.carried().is_empty() && self.depot_visits == 0 && instance.depots > 0;
        self.totals.is_inadmissible |=
            keeps_goods || !self.has_kept_stops(instance, None) || self.first_inadmissible(instance).is_some();

        let is_aboard = |call: &Stop| call.kind == Some(Kind::Delivery) && instance.tasks[call.task()].is_aboard;
        let last_aboard = shift.under_way.as_ref().and_then(|_| self.stops.iter().rposition(is_aboard));
        self.aboard_until = last_aboard.map_or(0, |last| last + 1);
    }

    /// The first visit to a depot that is not among the shift's.
    pub fn first_barred_visit(&self, instance: &Instance) -> Option<usize> {
        let shift = &instance.shifts[self.shift];
        self.stops.iter().position(|stop| stop.depot_id(instance).is_some_and(|depot| !shift.may_visit(depot)))
    }

    /// Whether the deliveries that were aboard at the origin leave `gap` free for a new visit to `depot`.
    #[inline]
    pub fn may_visit_in(&self, instance: &Instance, gap: usize, depot: DepotId) -> bool {
        let is_in_the_way = |call: &Stop| {
            let task = instance.tasks.get(call.site());
            task.is_some_and(|task| task.kind == Kind::Delivery && task.is_aboard && task.goes_through(depot))
        };
        gap >= self.aboard_until || !self.stops[gap..self.aboard_until].iter().any(is_in_the_way)
    }
}
