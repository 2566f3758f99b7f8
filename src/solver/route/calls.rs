//! The rules that each call keeps or breaks by itself: who may make it, and whether its goods can be aboard.

use super::Route;
use crate::model::Kind;
use crate::solver::instance::Instance;

impl Route {
    /// The first call that this shift may not make: for lack of a skill, as too small a share, with goods that
    /// stayed aboard past the depot, or before the depot visit that it heads for.
    pub fn first_inadmissible(&self, instance: &Instance) -> Option<usize> {
        let shift = &instance.shifts[self.shift];
        self.stops.iter().enumerate().position(|(position, stop)| {
            instance.tasks.get(stop.site()).is_some_and(|task| {
                !task.admits(self.shift, shift)
                    || task.is_too_small(stop.share)
                    || (task.aboard.is_some() && position >= self.stocked_from)
                    || (position == 0 && shift.heads_for_depot())
            })
        })
    }

    /// The positions of deliveries with no depot visit before them, and of pickups with none after.
    #[inline]
    pub fn stranded(&self, instance: &Instance) -> impl Iterator<Item = usize> {
        let deliveries = (0..self.stocked_from - 1).filter(move |&position| {
            let call = &self.stops[position];
            call.kind == Some(Kind::Delivery) && instance.tasks[call.task()].aboard.is_none()
        });
        let pickups =
            (self.cleared_until..self.stops.len()).filter(|&position| self.stops[position].kind == Some(Kind::Pickup));
        deliveries.chain(pickups)
    }

    pub(super) fn apply_call_rules(&mut self, instance: &Instance) {
        let shift = &instance.shifts[self.shift];
        let changes = self.calls().filter(|call| instance.tasks[call.task()].is_change_for(shift)).count();
        self.totals.changes = changes as u32;

        let keeps_goods = shift.carried().is_some() && self.depot_visits == 0;
        self.totals.is_inadmissible = keeps_goods || self.first_inadmissible(instance).is_some();

        let first_trip = &self.stops[..self.stocked_from - 1];
        let last_aboard = first_trip.iter().rposition(|call| instance.tasks[call.task()].aboard.is_some());
        self.aboard_until = last_aboard.map_or(0, |last| last + 1);
    }
}
