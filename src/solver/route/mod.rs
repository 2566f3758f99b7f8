//! One route, with all that insertion needs to know about each gap between its stops.

mod rules;
mod stop;

use std::ops::Range;

pub(super) use stop::{DELIVERY, PICKUP, Stop};

use super::instance::{Instance, Map, with_map};
use super::score::Violation;
use super::units::{Cost, Distance, HORIZON, Load, ShiftId, TaskId, Time, VISIT_COST};
use crate::model::Kind;

/// The drive before the stop of the same position; the last gap leads to the destination.
///
/// A *trip* is the part of a route between two depot visits.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Gap {
    pub from: u32,
    pub to: u32,
    pub distance: Distance,
    pub duration: Time,
    /// The earliest departure from `from`.
    pub depart: Time,
    /// The latest arrival at `to` that makes nothing later in the route late.
    pub latest: Time,
    /// The highest load that a new delivery here would ride with (from the trip's start), and a pickup (to its end).
    pub peak: [Load; 2],
    /// Deliveries still due in this trip, and goods picked up in it so far.
    pub aboard: [Load; 2],
}

#[derive(Clone, Debug, Default)]
pub(super) struct Route {
    pub shift: ShiftId,
    pub stops: Vec<Stop>,
    pub gaps: Vec<Gap>,
    pub cost: Cost,
    pub violation: Violation,
    /// From the true origin, also for a shift that is under way.
    pub distance: Distance,
    /// Driving and service, without waiting. Kept only where time costs or is limited.
    pub busy: Time,
    /// The part of the cost that is for work taken from other vehicles.
    pub change_charges: Cost,
    pub depot_visits: usize,
    /// The first gap after all deliveries that were aboard at the origin. No depot visit may come before it.
    pub aboard_until: usize,
    /// The first gap with a depot visit before it, and the first with none after it.
    stocked_from: usize,
    cleared_until: usize,
}

impl Route {
    pub fn of(instance: &Instance, shift: ShiftId, stops: &[Stop]) -> Self {
        let mut route = Self { shift, stops: stops.to_vec(), ..Self::default() };
        route.evaluate(instance);
        route
    }

    /// Becomes `other` with `change` made to its stops. For trying things out.
    pub fn copy_from(&mut self, other: &Self, instance: &Instance, change: impl FnOnce(&mut Vec<Stop>)) {
        self.shift = other.shift;
        self.stops.clone_from(&other.stops);
        change(&mut self.stops);
        self.evaluate(instance);
    }

    pub fn is_feasible(&self) -> bool {
        self.violation == Violation::default()
    }

    /// Whether the shift stays at home.
    #[inline]
    pub fn is_idle(&self, instance: &Instance) -> bool {
        self.stops.is_empty() && instance.shifts[self.shift].under_way.is_none()
    }

    pub fn call_count(&self) -> usize {
        self.stops.len() - self.depot_visits
    }

    pub fn calls(&self) -> impl Iterator<Item = &Stop> {
        self.stops.iter().filter(|stop| stop.is_call())
    }

    #[inline]
    pub fn position_of(&self, task: TaskId) -> Option<usize> {
        self.stops.iter().position(|stop| stop.site() == task)
    }

    /// The gaps where goods of `kind` need no further depot visit.
    #[inline]
    pub fn supplied_gaps(&self, kind: Kind) -> Range<usize> {
        match kind {
            Kind::Delivery => self.stocked_from..self.gaps.len(),
            Kind::Pickup => 0..self.cleared_until,
        }
    }

    /// The positions of the calls in the trip that holds gap `gap`.
    pub fn trip_around(&self, gap: usize) -> Range<usize> {
        let start = self.stops[..gap].iter().rposition(Stop::is_depot).map_or(0, |depot| depot + 1);
        start..gap + self.stops[gap..].iter().take_while(|stop| stop.is_call()).count()
    }

    /// Equal for routes that differ only in which of several equal shifts drives them. 0 for an empty one.
    pub fn hash(&self, instance: &Instance) -> u64 {
        let mix = |hash: u64, value: u64| (hash ^ value).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29);
        let class = mix(1, instance.shifts[self.shift].class as u64);
        let values = self.stops.iter().map(|stop| (stop.share as u64).rotate_left(24) ^ stop.site() as u64);
        if self.stops.is_empty() { 0 } else { mix(values.fold(class, mix), 0) }
    }

    /// Works everything out from the stops.
    pub fn evaluate(&mut self, instance: &Instance) {
        with_map!(&instance.legs, map => match instance.plain {
            true => self.sweep::<false>(instance, map),
            false => self.sweep::<true>(instance, map),
        });
        self.cost = self.distance + VISIT_COST * self.call_count() as Cost;
        if self.is_idle(instance) {
            // The drive that an idle shift does not make cannot be saved by an insertion.
            (self.gaps[0].distance, self.gaps[0].duration) = (0, 0);
            (self.distance, self.cost, self.busy, self.change_charges, self.aboard_until) = (0, 0, 0, 0, 0);
            self.violation = Violation::default();
        } else if !instance.plain {
            self.apply_rules(instance);
        }
    }

    /// One pass forward and one back. A late vehicle's clock is set back to the window's end, so lateness counts once.
    #[inline]
    fn sweep<const RULES: bool>(&mut self, instance: &Instance, map: &impl Map) {
        let shift = &instance.shifts[self.shift];
        let (stops, windows) = (&self.stops[..], &instance.windows[..]);
        self.gaps.resize(stops.len() + 1, Gap::default());
        let (gaps, last) = self.gaps.split_at_mut(stops.len());
        let last = &mut last[0];

        let (mut from, mut time, mut distance, mut late) = (shift.origin, shift.earliest, 0, 0 as Time);
        let mut picked = if RULES { shift.carried().map_or(0, |load| load[0]) } else { 0 };
        // `high` is the trip's peak so far, less the deliveries still due, which only the way back tells.
        let (mut high, mut depot_visits) = (picked, 0);
        let mut drive = |to: usize, depart: Time, high: Load, picked: Load| {
            let leg = map.leg(from, to);
            let (ends, peak, aboard) = ((from as u32, to as u32), [high, 0], [0, picked]);
            (from, distance) = (to, distance + leg.distance);
            Gap {
                from: ends.0,
                to: ends.1,
                distance: leg.distance,
                duration: leg.duration,
                depart,
                latest: 0,
                peak,
                aboard,
            }
        };
        for (position, (stop, gap)) in stops.iter().zip(gaps.iter_mut()).enumerate() {
            *gap = drive(stop.site(), time, high, picked);
            let windows = &windows[stop.site()];
            let start = windows.start(time + gap.duration);
            late = late.saturating_add((start - windows.closes).max(0));
            time = start.min(windows.closes) + windows.service;
            if RULES {
                time = rules::departure(instance, &stops[position..], time);
            }
            let in_trip = Load::from(stop.is_call());
            picked = (picked + stop.load[PICKUP]) * in_trip;
            high = (high + stop.load[DELIVERY]).max(picked) * in_trip;
            depot_visits += usize::from(stop.is_depot());
        }
        *last = drive(shift.destination, time, high, picked);
        late = late.saturating_add((time + last.duration - shift.latest).max(0));

        let capacity = shift.capacity[0];
        (last.latest, last.peak[PICKUP]) = (shift.latest, picked);
        let (mut leave_by, mut due, mut high, mut excess) =
            (shift.latest - last.duration, 0, picked, (picked - capacity).max(0));
        for (stop, gap) in stops.iter().zip(gaps.iter_mut()).rev() {
            let windows = &windows[stop.site()];
            let handling = if RULES { rules::handling(instance, stop) } else { 0 };
            gap.latest = windows.latest_start(leave_by - windows.service - handling);
            leave_by = gap.latest - gap.duration;
            let in_trip = Load::from(stop.is_call());
            due = (due + stop.load[DELIVERY]) * in_trip;
            let load = due + gap.aboard[PICKUP];
            high = (high * in_trip).max(load);
            excess = excess.saturating_add((load - capacity).max(0));
            (gap.aboard[DELIVERY], gap.peak) = (due, [gap.peak[DELIVERY] + due, high]);
        }

        (self.distance, self.depot_visits) = (distance, depot_visits);
        self.stocked_from = 1 + stops.iter().take_while(|stop| stop.is_call()).count();
        self.cleared_until = stops.iter().rposition(Stop::is_depot).map_or(0, |depot| depot + 1);
        let stranded = self.stranded(instance).map(|position| self.stops[position].handled().max(1)).sum();
        self.violation = Violation::new(excess, late, stranded, late >= HORIZON);
    }

    /// The positions of deliveries with no depot visit before them, and of pickups with none after.
    #[inline]
    pub fn stranded(&self, instance: &Instance) -> impl Iterator<Item = usize> {
        let is = move |position: usize, kind| self.stops[position].kind == Some(kind);
        let deliveries = (0..self.stocked_from - 1).filter(move |&position| {
            is(position, Kind::Delivery) && instance.tasks[self.stops[position].task()].aboard.is_none()
        });
        deliveries.chain((self.cleared_until..self.stops.len()).filter(move |&position| is(position, Kind::Pickup)))
    }
}
