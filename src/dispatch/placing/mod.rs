//! Fitting one task in beside the live routes: by hand, or to tell what that would cost.

mod assign;
mod assignment_quote;
mod calls;
mod fitting;
mod placement;
mod quote;
mod vicinity;

pub(crate) use assign::{Assignment, assign};
pub(crate) use assignment_quote::{AssignmentQuote, quote_assignment};
pub(crate) use quote::{Enquiry, Quote};
pub(crate) use vicinity::Sketch;
