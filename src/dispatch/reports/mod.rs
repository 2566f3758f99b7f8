//! What drivers and dispatchers say of stops.

mod completion;
mod tap;

pub(crate) use completion::{Completion, LoadedCargo};
pub(crate) use tap::{Deed, GivenTap, Link, Tap, TapStatus};
