//! News from the road: stops that are made or taken back, drivers who drop out, and the end of the day.

mod closing;
mod completion;
mod handbacks;
mod reopening;
mod withdrawal;

pub(crate) use closing::{Closing, close_day, close_forgotten_day};
pub(crate) use completion::{Completion, complete};
pub(crate) use reopening::reopen;
pub(crate) use withdrawal::{Withdrawal, withdraw};
