//! One way to drive the start of a route on time, for all departures at once.

use super::ticks::{Span, Time};

const FEW: usize = 8;

/// One bit for each break of a shift.
pub(super) type BreakSet = u32;

/// Begun at `t`, no later than `latest_start`, the stretch ends at `max(t + busy, earliest_end)`.
///
/// With time running backwards the same numbers describe the end of a route.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stretch {
    /// The breaks that are behind it.
    pub taken: BreakSet,
    /// Driving, service and breaks.
    pub busy: Time,
    pub earliest_end: Time,
    pub latest_start: Time,
}

impl Stretch {
    /// From its best departure.
    #[inline(always)]
    pub fn duration(&self) -> Time {
        self.busy.max(self.earliest_end - self.latest_start)
    }

    #[inline(always)]
    pub(super) fn latest_end(&self) -> Time {
        self.earliest_end.max(self.latest_start + self.busy)
    }

    /// With something that starts within `span` and takes `length`. None if that is too late.
    #[inline(always)]
    pub(super) fn then(&self, (opens, closes): Span, length: Time) -> Option<Self> {
        (self.earliest_end <= closes).then(|| Self {
            taken: self.taken,
            busy: self.busy + length,
            earliest_end: self.earliest_end.max(opens) + length,
            latest_start: self.latest_start.min(closes - self.busy),
        })
    }

    /// With a drive that began after `before`. Whatever this stretch has waited for since was time to drive.
    #[inline(always)]
    pub(super) fn with_drive(&self, drive: Time, before: &Self) -> Self {
        let without_waiting = before.earliest_end + (self.busy - before.busy) + drive;
        Self { busy: self.busy + drive, earliest_end: self.earliest_end.max(without_waiting), ..*self }
    }

    /// With so many `others`. Where they are many, one that is as free as `before` is let pass: none could stand for it.
    #[inline(always)]
    pub(super) fn is_worth_comparing(&self, others: usize, before: &Self) -> bool {
        others <= FEW || !self.is_as_free_as(before)
    }

    /// Whether it only has more to do than `before`, and no more to wait or to hurry for.
    #[inline(always)]
    pub(super) fn is_as_free_as(&self, before: &Self) -> bool {
        self.taken == before.taken
            && self.latest_start == before.latest_start
            && self.earliest_end - self.busy == before.earliest_end - before.busy
    }

    /// Whether it can leave whenever `other` can, and then ends no later.
    #[inline(always)]
    pub(super) fn beats(&self, other: &Self) -> bool {
        self.taken == other.taken
            && self.latest_start >= other.latest_start
            && self.earliest_end <= other.earliest_end
            && other.latest_start + self.busy <= other.latest_end()
    }

    /// How long after `other` it can always leave and still end no later; negative if it may have to leave before. None
    /// if it cannot keep up.
    #[inline(always)]
    pub(super) fn leeway_over(&self, other: &Self) -> Option<Time> {
        let keeps_up = self.earliest_end <= other.earliest_end && self.taken == other.taken;
        keeps_up.then(|| self.latest_start.min(other.latest_end() - self.busy) - other.latest_start)
    }

    /// One stretch that does, for each departure, as well as the better of the two; if there is one.
    #[inline(always)]
    pub(super) fn united_with(&self, other: &Self) -> Option<Self> {
        if self.beats(other) {
            return Some(*self);
        } else if other.beats(self) {
            return Some(*other);
        }
        let (early, late) = if self.latest_start < other.latest_start { (self, other) } else { (other, self) };
        let is_seamless = early.taken == late.taken
            && early.busy == late.busy
            && late.earliest_end <= early.latest_start + early.busy;
        is_seamless.then(|| Self { earliest_end: early.earliest_end.min(late.earliest_end), ..*late })
    }

    /// Adds this to `list`, in the place of those from `first` on that it can be united with. It was made from `before`.
    #[inline(always)]
    pub fn add_to(mut self, list: &mut Vec<Self>, first: usize, before: &Self) {
        if self.is_worth_comparing(list.len() - first, before) {
            for position in (first..list.len()).rev() {
                if let Some(united) = list[position].united_with(&self) {
                    self = united;
                    list.swap_remove(position);
                }
            }
        }
        list.push(self);
    }
}
