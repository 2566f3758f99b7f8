//! Dispatching a plan onto a day that may have moved on.

mod adjustments;
mod chosen;
mod graft;
mod land;
mod outdated;
mod proposal;

pub(crate) use adjustments::Adjustment;
pub(crate) use land::{Landing, land};
pub(crate) use proposal::Proposal;
