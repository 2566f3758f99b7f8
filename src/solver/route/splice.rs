//! A change to one place of a route, described without being made.

use std::ops::Range;

use crate::solver::instance::Stop;

/// The most stops that a usual splice brings: a call with a depot visit on either side.
pub(super) const LONGEST_SPLICE: usize = 3;

/// Puts `stops` in the place of those at the positions `replaced`. An empty range is a gap.
#[derive(Debug)]
pub(in crate::solver) struct Splice<'s> {
    pub replaced: Range<usize>,
    pub stops: &'s [Stop],
}
