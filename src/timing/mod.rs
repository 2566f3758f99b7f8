//! When to leave and when to rest, for stops in a given order.
//!
//! The solver asks what the best timing costs. The checker and the live routes ask what it is, and then work out the
//! times in their own arithmetic.

mod agenda;
mod breaks;
mod choices;
mod lateness;
mod step;
mod stretch;
mod ticks;
mod windows;

pub(crate) use agenda::{Agenda, Appointment};
pub(crate) use breaks::{Breaks, Onward, Outset};
pub(crate) use choices::{Choices, Pay};
pub(crate) use step::Step;
pub(crate) use stretch::Stretch;
pub(crate) use ticks::{FOREVER, HORIZON, TICKS_PER_SECOND, Time, moment, nearest, ticks};
pub(crate) use windows::Windows;
