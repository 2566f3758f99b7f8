//! Plans, as we give them and as callers do.

mod given;
mod solved;
mod stowage;
mod unassigned;

pub use given::GivenPlan;
pub(crate) use given::{GivenRoute, GivenStop, Keep, Totals};
pub use solved::*;
pub(crate) use stowage::{Handling, Stowage};
pub use unassigned::{PatchStep, Reason, ReasonKind, Remedy, Unassigned};
