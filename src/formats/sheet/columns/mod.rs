//! Which column of a table is which field.

mod column;
mod header;
pub(super) mod loads;
mod opening;
mod settle;
mod sheet;
mod sides;
pub(super) mod suspects;
mod totals;

pub(super) use column::Column;
pub(crate) use loads::Loads;
pub(crate) use sheet::{Sheet, require_maps_used};
