//! A driver's tap is a report of what has happened. It is applied where it can be, and else held for the dispatcher.

mod accepting;
mod handing_in;

pub(crate) use accepting::{accept, dismiss};
pub(crate) use handing_in::{apply_now, hand_in};
