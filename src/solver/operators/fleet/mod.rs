//! Moves of whole routes, trips and depot visits.

pub(super) mod move_trip;
pub(super) mod move_visit;
pub(super) mod regroup;
pub(super) mod trade;
