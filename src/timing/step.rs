//! One step of a route: a drive, and what comes at its end.

use super::stretch::Stretch;
use super::ticks::{HORIZON, Span, Time};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Step<'a> {
    pub drive: Time,
    pub service: Time,
    /// For the start of the service, unless there are `several`: those are in order and apart.
    pub(super) window: Span,
    pub(super) several: &'a [Span],
    is_mirrored: bool,
}

impl<'a> Step<'a> {
    #[inline(always)]
    pub(super) fn new(drive: Time, window: Span, several: &'a [Span], service: Time) -> Self {
        Self { drive, service, window, several, is_mirrored: false }
    }

    /// `windows` are in order and apart.
    pub fn among(drive: Time, windows: &'a [Span], service: Time) -> Self {
        Self::new(drive, windows[0], if windows.len() > 1 { windows } else { &[] }, service)
    }

    /// To the end of a route.
    #[inline(always)]
    pub fn home(drive: Time, latest: Time) -> Self {
        Self::new(drive, (0, latest), &[], 0)
    }

    /// A wait without a drive.
    #[inline(always)]
    pub fn until(time: Time) -> Self {
        Self::new(0, (time, HORIZON), &[], 0)
    }

    /// A drive, and all of a `tail` that is summed up with time running backwards.
    #[inline(always)]
    pub fn to_mirrored(drive: Time, tail: &Stretch) -> Self {
        Self::new(drive, (-tail.latest_start - tail.busy, -tail.earliest_end), &[], tail.busy)
    }

    #[inline(always)]
    pub fn after(self, drive: Time) -> Self {
        Self { drive, ..self }
    }

    /// With time running backwards, where the end of the service is its start. Its drive is then the one that follows.
    #[inline(always)]
    pub fn mirrored(self) -> Self {
        Self { window: mirrored(self.window, self.service), is_mirrored: true, ..self }
    }

    /// In the order in which they open.
    #[inline(always)]
    pub(super) fn windows(&self) -> impl Iterator<Item = Span> {
        let count = self.several.len();
        (0..count.max(1)).map(move |position| match count {
            0 => self.window,
            _ if self.is_mirrored => mirrored(self.several[count - 1 - position], self.service),
            _ => self.several[position],
        })
    }
}

/// The window of something of this `length`, with time running backwards.
#[inline(always)]
pub(crate) fn mirrored((opens, closes): Span, length: Time) -> Span {
    (-closes - length, -opens - length)
}
