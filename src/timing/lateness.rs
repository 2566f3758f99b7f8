//! What lateness costs, as a function of the departure.

use smallvec::SmallVec;

use super::stretch::Stretch;
use super::ticks::Time;

/// Leaving after `time` costs `rate` more for each tick.
#[derive(Clone, Copy, Debug)]
pub(super) struct Kink {
    pub time: Time,
    rate: f64,
    earlier: Option<u32>,
}

/// Convex, and never falling. Its kinks are a chain in a [`Kinks`], which functions with a common past share.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Lateness {
    /// What no departure can avoid.
    pub least: f64,
    last: Option<u32>,
}

impl Lateness {
    /// Whether it is the same for every departure.
    #[inline(always)]
    pub fn is_flat(&self) -> bool {
        self.last.is_none()
    }
}

#[derive(Default)]
pub(super) struct Kinks(SmallVec<[Kink; 16]>);

impl Kinks {
    /// `lateness`, and `rate` for each tick by which `stretch` ends after `due`.
    #[inline(always)]
    pub fn add(&mut self, mut lateness: Lateness, stretch: &Stretch, due: Time, rate: f64) -> Lateness {
        lateness.least += rate * (stretch.earliest_end - due).max(0) as f64;
        let time = due.max(stretch.earliest_end) - stretch.busy;
        if time < stretch.latest_start && rate > 0.0 {
            self.0.push(Kink { time, rate, earlier: lateness.last });
            lateness.last = Some(self.0.len() as u32 - 1);
        }
        lateness
    }

    /// Those that matter to a departure by `latest`.
    pub fn before(&self, lateness: Lateness, latest: Time) -> SmallVec<[Kink; 8]> {
        let at = |link: Option<u32>| link.map(|position| self.0[position as usize]);
        std::iter::successors(at(lateness.last), |kink| at(kink.earlier)).filter(|kink| kink.time < latest).collect()
    }

    /// Whether `one` is at most `other` for every departure by `latest`.
    pub fn is_at_most(&self, one: Lateness, other: Lateness, latest: Time) -> bool {
        if one.least > other.least || one.last == other.last {
            return one.least <= other.least;
        }
        let own = self.before(one, latest);
        let theirs = self.before(other, latest);
        // Between its kinks `other` is straight, and `one` is convex.
        let mut corners = [latest].into_iter().chain(theirs.iter().map(|kink| kink.time));
        corners.all(|time| one.least + added_by(&own, time) <= other.least + added_by(&theirs, time))
    }
}

/// What leaving at `departure` costs beyond the least.
pub(super) fn added_by(kinks: &[Kink], departure: Time) -> f64 {
    kinks.iter().map(|kink| kink.rate * (departure - kink.time).max(0) as f64).sum()
}
