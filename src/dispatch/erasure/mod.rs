//! Erasing a customer or a driver: their metadata goes, and their places are rounded, in any document that has them.

mod person;
mod traces;

pub(crate) use person::Person;
pub(crate) use traces::{Place, Traces};
