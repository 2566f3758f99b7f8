//! The ways to drive each head of a route, or each tail, with its breaks.

use crate::solver::units::{FOREVER, Time};
use crate::timing::{Breaks, Onward, Outset, Step, Stretch};

#[derive(Clone, Debug, Default)]
pub(super) struct Ways {
    all: Vec<Stretch>,
    /// By the number of stops: where its ways begin in `all`.
    starts: Vec<usize>,
    /// The last of `all`, if it is known to be the only one with the most stops. Most often it is.
    only: Option<Stretch>,
}

impl Ways {
    #[inline(always)]
    pub fn of(&self, stops: usize) -> &[Stretch] {
        &self.all[self.starts[stops]..self.starts.get(stops + 1).copied().unwrap_or(self.all.len())]
    }

    /// Those with the most stops.
    #[inline(always)]
    pub fn longest(&self) -> &[Stretch] {
        &self.all[self.starts[self.starts.len() - 1]..]
    }

    /// Of the longest.
    #[inline(always)]
    pub fn earliest_end(&self) -> Time {
        match self.only {
            Some(only) => only.earliest_end,
            None => self.longest().iter().fold(FOREVER, |end, way| end.min(way.earliest_end)),
        }
    }

    #[inline(always)]
    pub fn begin_with(&mut self, ways: &[Stretch]) {
        self.all.clear();
        self.all.extend(ways.iter().copied());
        self.starts.clear();
        self.starts.push(0);
        self.note_only();
    }

    /// Keeps those of up to so many `stops`, or with none begins anew.
    #[inline(always)]
    pub fn go_back_to(&mut self, stops: usize, breaks: &Breaks, outset: Outset) {
        if stops == 0 {
            self.begin_with(&[]);
            breaks.begin(outset, &mut |way, _| self.all.push(way));
        } else if let Some(&end) = self.starts.get(stops + 1) {
            self.all.truncate(end);
            self.starts.truncate(stops + 1);
        }
        self.note_only();
    }

    #[inline(always)]
    fn note_only(&mut self) {
        self.only = if let [only] = self.longest() { Some(*only) } else { None };
    }

    /// Makes the ways with one more stop.
    #[inline(always)]
    pub fn add_stop(&mut self, breaks: &Breaks, step: &Step) {
        if let Some(only) = &mut self.only
            && let Onward::Straight(longer) = breaks.onward(only, step)
        {
            *only = longer;
            self.starts.push(self.all.len());
            self.all.push(longer);
        } else {
            self.add_stop_to_each(breaks, *step);
        }
    }

    #[inline(never)]
    fn add_stop_to_each(&mut self, breaks: &Breaks, step: Step) {
        let end = self.all.len();
        for position in self.starts[self.starts.len() - 1]..end {
            let way = self.all[position];
            match breaks.onward(&way, &step) {
                Onward::TooLate => {}
                Onward::Straight(longer) => longer.add_to(&mut self.all, end, &way),
                Onward::Branching => {
                    breaks.advance(&way, &step, &mut |longer, _| longer.add_to(&mut self.all, end, &way))
                }
            }
        }
        self.starts.push(end);
        self.note_only();
    }

    /// Lets the longest take one more step at their last stop.
    #[inline(never)]
    pub fn go_on(&mut self, breaks: &Breaks, step: &Step) {
        self.add_stop(breaks, step);
        let end = self.starts.pop().expect("a stop was just added");
        self.all.drain(self.starts[self.starts.len() - 1]..end);
    }
}
