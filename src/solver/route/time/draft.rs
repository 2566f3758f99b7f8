//! A route as it would be with a splice, for the rules that have to walk along it.

use std::ops::Range;

use smallvec::SmallVec;

use crate::solver::instance::Instance;
use crate::solver::route::splice::LONGEST_SPLICE;
use crate::solver::route::{Gap, Route, Splice, Stop};
use crate::solver::units::Time;

/// It holds a copy of the splice, so that the rules that need no draft can keep theirs out of memory.
pub(super) struct Draft<'a> {
    /// Of the route as it is.
    pub stops: &'a [Stop],
    pub gaps: &'a [Gap],
    pub replaced: Range<usize>,
    /// The first `count` are the splice's stops, and one more of `drives` the durations of its legs.
    new_stops: [Stop; LONGEST_SPLICE],
    count: usize,
    pub drives: [Time; LONGEST_SPLICE + 1],
}

impl<'a> Draft<'a> {
    #[inline(always)]
    pub fn of(instance: &Instance, route: &'a Route, splice: &Splice, drives: [Time; LONGEST_SPLICE + 1]) -> Self {
        let new_stops =
            std::array::from_fn(|position| splice.stops.get(position).copied().unwrap_or(Stop::depot(instance)));
        let replaced = splice.replaced.clone();
        Self { stops: &route.stops, gaps: &route.gaps, replaced, new_stops, count: splice.stops.len(), drives }
    }

    #[inline(always)]
    pub fn unchanged(instance: &Instance, stops: &'a [Stop], gaps: &'a [Gap]) -> Self {
        let end = stops.len();
        let drives = [gaps[end].duration; LONGEST_SPLICE + 1];
        Self { stops, gaps, replaced: end..end, new_stops: [Stop::depot(instance); LONGEST_SPLICE], count: 0, drives }
    }

    #[inline(always)]
    pub fn splice(&self) -> Splice<'_> {
        Splice { replaced: self.replaced.clone(), stops: &self.new_stops[..self.count] }
    }

    #[inline(always)]
    pub fn stop_count(&self) -> usize {
        self.stops.len() - self.replaced.len() + self.count
    }

    /// The position of the first stop after the splice.
    #[inline(always)]
    pub fn end_of_splice(&self) -> usize {
        self.replaced.start + self.count
    }

    #[inline(always)]
    pub fn stop(&self, position: usize) -> &Stop {
        match position.checked_sub(self.replaced.start) {
            None => &self.stops[position],
            Some(offset) if offset < self.count => &self.new_stops[offset],
            Some(_) => &self.stops[position - self.end_of_splice() + self.replaced.end],
        }
    }

    /// To the stop at `position`, or after the last to the destination.
    #[inline(always)]
    pub fn drive(&self, position: usize) -> Time {
        match position.checked_sub(self.replaced.start) {
            None => self.gaps[position].duration,
            Some(offset) if offset <= self.count => self.drives[offset],
            Some(_) => self.gaps[position - self.end_of_splice() + self.replaced.end].duration,
        }
    }

    /// By position.
    pub fn releases(&self, instance: &Instance) -> SmallVec<[Option<Time>; 32]> {
        (0..self.stop_count()).map(|position| self.release_at(instance, position)).collect()
    }

    /// When the goods that board at `position` are all there, if it is a depot visit that may have to wait for any.
    #[inline(always)]
    pub fn release_at(&self, instance: &Instance, position: usize) -> Option<Time> {
        if !instance.uses.release_times || self.stop(position).is_call() {
            return None;
        }
        let trip = (position + 1..self.stop_count()).map(|later| self.stop(later)).take_while(|stop| stop.is_call());
        trip.map(|call| instance.windows[call.site()].ready).max().filter(|&ready| ready > 0)
    }
}
