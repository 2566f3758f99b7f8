//! The rule of capacity, in one dimension of a route that is empty between its trips.

use super::gap::{Revision, Splice};
use crate::solver::instance::{Instance, Kind, Stop};
use crate::solver::units::Load;

/// A head or a tail of a route. All but `overload` is about its open trip: the last of a head, the first of a tail.
#[derive(Clone, Copy, Debug, Default)]
struct LoadSummary {
    delivered: Load,
    picked: Load,
    peak: Load,
    /// By how much the other trips peak above the capacity.
    overload: Load,
}

impl LoadSummary {
    #[inline(always)]
    fn of(instance: &Instance, call: &Stop, dimension: usize) -> Self {
        let load = call.load(instance, dimension);
        let delivered = if call.kind == Some(Kind::Delivery) { load } else { 0 };
        Self { delivered, picked: load - delivered, peak: load, overload: 0 }
    }

    #[inline(always)]
    fn join(&self, tail: &Self) -> Self {
        Self {
            delivered: self.delivered + tail.delivered,
            picked: self.picked + tail.picked,
            peak: (self.peak + tail.delivered).max(self.picked + tail.peak),
            overload: self.overload + tail.overload,
        }
    }

    /// At a depot visit or at the route's end.
    #[inline(always)]
    fn closed(&self, capacity: Load) -> Self {
        Self { overload: self.overload + (self.peak - capacity).max(0), ..Self::default() }
    }
}

/// The summaries of all heads and tails of a route.
#[derive(Clone, Debug, Default)]
pub(in crate::solver) struct LoadProfile {
    pub dimension: usize,
    capacity: Load,
    /// For deliveries and for pickups: no gap that the route's depot visits supply has more room.
    most_room: [Load; 2],
    stops: usize,
    /// Both by the number of stops in the stretch. Any beyond `stops` are left over from a longer route.
    heads: Vec<LoadSummary>,
    tails: Vec<LoadSummary>,
}

impl LoadProfile {
    pub(super) fn new(dimension: usize) -> Self {
        Self { dimension, ..Self::default() }
    }

    /// Returns the overload. `only_depot_visit` is the position of the route's depot visit, if it has just one.
    #[inline(always)]
    pub(super) fn update(&mut self, instance: &Instance, revision: Revision, only_depot_visit: Option<usize>) -> Load {
        let Revision { shift, stops, unchanged } = revision;
        let dimension = self.dimension;
        let capacity = shift.capacity[dimension];
        let carried = shift.carried().first().map_or(0, |goods| goods.loads[dimension]);
        let count = stops.len();
        self.stops = count;
        if self.heads.len() <= count {
            self.heads.resize(count + 1, LoadSummary::default());
            self.tails.resize(count + 1, LoadSummary::default());
        }
        self.heads[0] = LoadSummary { picked: carried, peak: carried, ..LoadSummary::default() };

        let mut head = self.heads[unchanged.head];
        for (stop, slot) in stops[unchanged.head..].iter().zip(&mut self.heads[unchanged.head + 1..]) {
            head = match stop.kind {
                None => head.closed(capacity),
                Some(_) => head.join(&LoadSummary::of(instance, stop, dimension)),
            };
            *slot = head;
        }
        let mut tail = self.tails[unchanged.tail];
        for (stop, slot) in stops[..count - unchanged.tail].iter().rev().zip(&mut self.tails[unchanged.tail + 1..]) {
            tail = match stop.kind {
                None => tail.closed(capacity),
                Some(_) => LoadSummary::of(instance, stop, dimension).join(&tail),
            };
            *slot = tail;
        }

        self.capacity = capacity;
        self.most_room = [capacity; 2];
        if let Some(visit) = only_depot_visit {
            self.most_room[Kind::Delivery as usize] -= head.delivered;
            self.most_room[Kind::Pickup as usize] -= self.heads[visit].picked;
        }
        head.closed(capacity).overload
    }

    #[inline(always)]
    fn tail(&self, gap: usize) -> &LoadSummary {
        &self.tails[self.stops - gap]
    }

    #[inline(always)]
    pub(super) fn overload_with(&self, instance: &Instance, splice: &Splice) -> Load {
        let mut head = self.heads[splice.replaced.start];
        for stop in splice.stops {
            head = match stop.kind {
                None => head.closed(self.capacity),
                Some(_) => head.join(&LoadSummary::of(instance, stop, self.dimension)),
            };
        }
        head.join(self.tail(splice.replaced.end)).closed(self.capacity).overload
    }

    /// How much a call in `gap` can hand over, with or without a new depot visit on either side. Below 0 if the trip
    /// is overloaded while those goods would be aboard.
    #[inline(always)]
    pub fn room(&self, gap: usize, kind: Kind, depot_before: bool, depot_after: bool) -> Load {
        let empty = LoadSummary::default();
        let head = if depot_before { &empty } else { &self.heads[gap] };
        let tail = if depot_after { &empty } else { self.tail(gap) };
        match kind {
            Kind::Delivery => self.capacity - head.peak - tail.delivered,
            _ => self.capacity - head.picked - tail.peak,
        }
    }

    /// Without a new depot visit.
    #[inline(always)]
    pub fn most_room(&self, kind: Kind) -> Load {
        self.most_room[usize::from(kind != Kind::Delivery)]
    }

    /// Whether the trips around the depot visit at `position` would be overloaded as one.
    #[inline]
    pub fn needs_reload(&self, position: usize) -> bool {
        self.heads[position].join(self.tail(position + 1)).peak > self.capacity
    }

    /// The highest load of the trip that holds `gap`.
    pub fn peak_around(&self, gap: usize) -> Load {
        self.heads[gap].join(self.tail(gap)).peak
    }

    #[inline]
    pub(super) fn load_in(&self, gap: usize) -> Load {
        self.heads[gap].picked + self.tail(gap).delivered
    }

    /// The load in each gap.
    fn aboard(&self) -> impl Iterator<Item = Load> {
        (0..=self.stops).map(|gap| self.load_in(gap))
    }

    /// The first gap with too much aboard, and by how much its trip is overloaded.
    pub fn first_overload(&self) -> Option<(usize, Load)> {
        let gap = self.aboard().position(|load| load > self.capacity)?;
        Some((gap, self.peak_around(gap) - self.capacity))
    }

    /// The paper's measure of overload.
    pub(super) fn overload_at_each_stop(&self) -> Load {
        self.aboard().fold(0, |sum: Load, load| sum.saturating_add((load - self.capacity).max(0)))
    }
}
