//! Freezes stored work into the parts of a problem.

mod admission;
mod basis;
mod current;
mod extent;
mod frozen;
mod select;
mod tasks;

pub(crate) use basis::Basis;
pub(super) use basis::close_before_planning;
pub(super) use extent::{Choice, Extent};
pub(super) use frozen::Frozen;
pub(crate) use select::Selection;
