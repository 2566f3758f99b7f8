//! Where goods may stay aboard past a depot visit: whether those of each call have a place to get on and to get off.

use std::ops::Range;

use smallvec::SmallVec;

use super::Route;
use super::hold::{Hold, ride};
use crate::solver::instance::{Instance, Kind, Shift, Stop};
use crate::solver::units::{DepotId, TaskId};

impl Route {
    #[inline(never)]
    pub(super) fn apply_rules_of_through_goods(&mut self, instance: &Instance) {
        let shift = &instance.shifts[self.shift];
        self.hold.update(instance, shift, &self.stops);
        self.totals.overload = self.hold.overload(instance);
        self.totals.is_inadmissible = first_stray(instance, shift, &self.stops).is_some();
    }

    /// The gaps in which a call at `id` needs no further stop. It must be no end of a pair.
    pub fn gaps_supplied_for(&self, instance: &Instance, id: TaskId) -> Range<usize> {
        let task = &instance.tasks[id];
        let end = self.gaps.len();
        let serves = |stop: &Stop| stop.serves(instance, id);
        let after_first =
            |is_meant: &dyn Fn(&Stop) -> bool| self.stops.iter().position(is_meant).map_or(end, |first| first + 1);
        match task.kind {
            Kind::Delivery if task.is_aboard => 0..after_first(&serves),
            Kind::Delivery => after_first(&serves)..end,
            Kind::Pickup => 0..self.stops.iter().rposition(serves).map_or(0, |last| last + 1),
            _ => 0..after_first(&|stop| picks_up_more(instance, stop, id)),
        }
    }

    /// Whether all goods would still get on and off, and fit, without the depot visit at `position`.
    pub fn can_do_without(&self, instance: &Instance, position: usize) -> bool {
        let shift = &instance.shifts[self.shift];
        let mut rest = SmallVec::<[Stop; 64]>::from_slice(&self.stops);
        rest.remove(position);
        first_stray(instance, shift, &rest).is_none()
            && Hold::of(instance, shift, &rest).overload(instance) <= self.totals.overload
    }

    /// The position of a call that has to go: one whose goods stray, or else the smallest of an overloaded gap.
    pub fn first_stray_or_overloading(&self, instance: &Instance) -> Option<usize> {
        let is_call = |&position: &usize| self.stops.get(position).is_some_and(Stop::is_call);
        let overloading = || {
            let overloaded = self.hold.first_overloaded_gap()?;
            let is_aboard = |&position: &usize| {
                let call = &self.stops[position];
                let is_pickup = matches!(call.kind, Some(Kind::Pickup | Kind::ShipmentPickup));
                ride(instance, &self.stops, call.task(), position + usize::from(is_pickup)).contains(&overloaded)
            };
            let calls = (0..self.stops.len()).filter(is_call).filter(is_aboard);
            calls.min_by_key(|&position| {
                (instance.tasks[self.stops[position].task()].is_aboard, self.stops[position].handled)
            })
        };
        first_stray(instance, &instance.shifts[self.shift], &self.stops).filter(is_call).or_else(overloading)
    }
}

/// Whether `stop` picks up more of the shipment of which the share `aboard` is.
fn picks_up_more(instance: &Instance, stop: &Stop, aboard: TaskId) -> bool {
    stop.kind == Some(Kind::ShipmentPickup) && instance.tasks[stop.task()].source == instance.tasks[aboard].source
}

/// The position of a stop whose goods do not get on or off; the end of `stops` for those that were aboard at the origin.
/// One share of a shipment is delivered before the next is picked up.
fn first_stray(instance: &Instance, shift: &Shift, stops: &[Stop]) -> Option<usize> {
    if shift.heads_for_depot().is_some()
        && stops.first().and_then(|stop| stop.depot_id(instance)) != shift.heads_for_depot()
    {
        return Some(0);
    }
    let mut visited = SmallVec::<[DepotId; 8]>::new();
    // Each depot that goods are waiting for, or None for any, with the first stop that brought them aboard.
    let mut awaited = SmallVec::<[(Option<DepotId>, usize); 4]>::new();
    if instance.depots > 0 {
        awaited.extend(shift.carried().iter().map(|goods| (goods.depot, stops.len())));
    }
    let mut pickups = OpenPickups::default();
    for (position, stop) in stops.iter().enumerate() {
        match stop.kind {
            None => {
                let depot = stop.depot_id(instance);
                awaited.retain(|(bound, _)| bound.is_some() && *bound != depot);
                visited.extend(depot);
            }
            Some(Kind::Delivery) => {
                let task = &instance.tasks[stop.task()];
                if visited.iter().any(|&depot| task.goes_through(depot)) == task.is_aboard {
                    return Some(position);
                }
            }
            Some(Kind::Pickup) => {
                let depot = instance.tasks[stop.task()].depot;
                if awaited.iter().all(|&(bound, _)| bound != depot) {
                    awaited.push((depot, position));
                }
            }
            Some(Kind::ShipmentAboard) => {
                let too_early =
                    stops[..position].iter().position(|earlier| picks_up_more(instance, earlier, stop.task()));
                if too_early.is_some() {
                    return too_early;
                }
            }
            Some(Kind::ShipmentPickup | Kind::ShipmentDelivery) => {
                if let Some(lone) = pickups.pass(stops, position) {
                    return Some(lone);
                }
            }
        }
    }
    pickups.positions().chain(awaited.iter().map(|&(_, position)| position)).min()
}

/// The pickups of the shipments that are aboard, along a route: the task and the position of each.
#[derive(Default)]
struct OpenPickups(SmallVec<[(u32, u32); 32]>);

impl OpenPickups {
    /// Goes on past the end of a shipment at `position`. Returns the position of an end that this shows to be alone.
    #[inline(always)]
    fn pass(&mut self, stops: &[Stop], position: usize) -> Option<usize> {
        let stop = &stops[position];
        let is_pickup = stop.kind == Some(Kind::ShipmentPickup);
        let task = (stop.task() - usize::from(!is_pickup)) as u32;
        match self.0.iter().rposition(|&(open, _)| open == task) {
            Some(entry) if is_pickup => Some(std::mem::replace(&mut self.0[entry].1, position as u32) as usize),
            Some(entry) if stop.completes(&stops[self.0[entry].1 as usize]) => {
                self.0.swap_remove(entry);
                None
            }
            None if is_pickup => {
                self.0.push((task, position as u32));
                None
            }
            _ => Some(position),
        }
    }

    fn positions(&self) -> impl Iterator<Item = usize> {
        self.0.iter().map(|&(_, position)| position as usize)
    }
}

/// The positions of the ends of shipments that lack their other end, in no order.
pub(in crate::solver) fn lone_ends(stops: &[Stop]) -> SmallVec<[usize; 16]> {
    let mut pickups = OpenPickups::default();
    let ends = (0..stops.len()).filter(|&position| stops[position].kind.is_some_and(Kind::is_paired));
    let mut lone: SmallVec<_> = ends.filter_map(|position| pickups.pass(stops, position)).collect();
    lone.extend(pickups.positions());
    lone
}
