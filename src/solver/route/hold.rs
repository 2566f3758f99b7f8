//! The rule of capacity where goods may stay aboard past a depot visit. A route then falls into no separate trips, so
//! it keeps the load in each gap, and the room for a call is the least on the way that its goods ride.

use std::ops::RangeInclusive;

use smallvec::SmallVec;

use crate::solver::instance::{Instance, Kind, Shift, Stop};
use crate::solver::units::{DepotId, Load, Overload, TaskId};

#[derive(Clone, Debug, Default)]
pub(in crate::solver) struct Hold {
    /// By dimension, and within that by gap: the capacity less the load.
    room: Vec<Load>,
    gaps: usize,
}

/// Loads by the depot that they are bound to, or None for any.
#[derive(Default)]
struct ByDepot(SmallVec<[(Option<DepotId>, Load); 4]>);

impl ByDepot {
    #[inline]
    fn add(&mut self, depot: Option<DepotId>, load: Load) {
        match self.0.iter_mut().find(|(bound, _)| *bound == depot) {
            Some((_, sum)) => *sum += load,
            None => self.0.push((depot, load)),
        }
    }

    /// Takes out what a visit to `depot` handles.
    #[inline]
    fn take(&mut self, depot: Option<DepotId>) -> Load {
        let handled = self.0.iter_mut().filter(|(bound, _)| bound.is_none() || *bound == depot);
        handled.map(|(_, load)| std::mem::take(load)).sum()
    }
}

impl Hold {
    pub fn of(instance: &Instance, shift: &Shift, stops: &[Stop]) -> Self {
        let mut hold = Self::default();
        hold.update(instance, shift, stops);
        hold
    }

    pub(super) fn update(&mut self, instance: &Instance, shift: &Shift, stops: &[Stop]) {
        self.gaps = stops.len() + 1;
        self.room.resize(self.gaps * shift.capacity.len(), 0);
        for (dimension, room) in self.room.chunks_exact_mut(self.gaps).enumerate() {
            if count_pickups(instance, shift, stops, dimension, room) {
                count_deliveries(instance, stops, dimension, room);
            }
        }
    }

    /// By how much the highest load is above the capacity.
    pub fn overload(&self, instance: &Instance) -> Overload {
        let excess = |dimension| instance.scales.overload(dimension, -self.room(dimension, 0..=self.gaps - 1));
        (0..instance.dimensions()).map(excess).sum()
    }

    /// The least in these gaps.
    #[inline]
    pub fn room(&self, dimension: usize, gaps: RangeInclusive<usize>) -> Load {
        self.room[dimension * self.gaps..][gaps].iter().copied().fold(Load::MAX, Load::min)
    }

    /// `loads` are by dimension.
    #[inline(always)]
    pub fn has_room(&self, gap: usize, loads: &[Load]) -> bool {
        loads.iter().enumerate().all(|(dimension, &load)| load <= self.room[dimension * self.gaps + gap])
    }

    pub fn first_overloaded_gap(&self) -> Option<usize> {
        self.room.iter().position(|&room| room < 0).map(|cell| cell % self.gaps)
    }
}

/// Sets `room` to the capacity less the goods that got on at a call. Returns whether any others are aboard.
#[inline]
fn count_pickups(instance: &Instance, shift: &Shift, stops: &[Stop], dimension: usize, room: &mut [Load]) -> bool {
    let mut for_depots = ByDepot::default();
    let mut left = shift.capacity[dimension];
    for goods in shift.carried() {
        for_depots.add(goods.depot, goods.loads[dimension]);
        left -= goods.loads[dimension];
    }
    room[0] = left;
    let mut has_others = false;
    for (stop, after) in stops.iter().zip(&mut room[1..]) {
        match stop.kind {
            None => left += for_depots.take(stop.depot_id(instance)),
            Some(Kind::Pickup) => {
                for_depots.add(instance.tasks[stop.task()].depot, stop.load(instance, dimension));
                left -= stop.load(instance, dimension);
            }
            Some(Kind::ShipmentPickup) => left -= stop.load(instance, dimension),
            Some(Kind::ShipmentDelivery) => left += stop.load(instance, dimension),
            Some(Kind::Delivery | Kind::ShipmentAboard) => has_others = true,
        }
        *after = left;
    }
    has_others
}

/// Takes from `room` the goods that get on at a depot, or are aboard at the origin for a call.
#[inline]
fn count_deliveries(instance: &Instance, stops: &[Stop], dimension: usize, room: &mut [Load]) {
    let mut from_depots = ByDepot::default();
    let mut aboard = 0;
    for (stop, before) in stops.iter().zip(room).rev() {
        match stop.kind {
            None => aboard -= from_depots.take(stop.depot_id(instance)),
            Some(Kind::Delivery) => {
                from_depots.add(instance.tasks[stop.task()].depot, stop.load(instance, dimension));
                aboard += stop.load(instance, dimension);
            }
            Some(Kind::ShipmentAboard) => aboard += stop.load(instance, dimension),
            Some(_) => {}
        }
        *before -= aboard;
    }
}

/// The gaps in which the goods of a call at `task` are aboard, if `gap` leads to a delivery or from a pickup.
pub(in crate::solver) fn ride(instance: &Instance, stops: &[Stop], task: TaskId, gap: usize) -> RangeInclusive<usize> {
    let gets_on_after =
        |is_source: &dyn Fn(&Stop) -> bool| stops[..gap].iter().rposition(is_source).map_or(0, |on| on + 1);
    let gets_off_at = |is_target: &dyn Fn(&Stop) -> bool| {
        stops[gap..].iter().position(is_target).map_or(stops.len(), |off| gap + off)
    };
    match instance.tasks[task].kind {
        Kind::Delivery => gets_on_after(&|stop| stop.serves(instance, task))..=gap,
        Kind::Pickup => gap..=gets_off_at(&|stop| stop.serves(instance, task)),
        Kind::ShipmentPickup => gap..=gets_off_at(&|stop| stop.site() == task + 1),
        Kind::ShipmentDelivery => gets_on_after(&|stop| stop.site() == task - 1)..=gap,
        Kind::ShipmentAboard => 0..=gap,
    }
}
