//! The fields of tasks and vehicles, and the headers that mean them.

mod catalogue;
mod dimension;
mod mapping;
mod meaning;
mod side;

pub(super) use catalogue::Field;
pub(crate) use catalogue::Subject;
pub(super) use dimension::Dimension;
pub(super) use mapping::{METADATA, Mapping};
pub(super) use meaning::{Claim, Meaning};
pub(super) use side::{CALL_PARTS, Side, kind_of};
