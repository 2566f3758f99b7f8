//! Depots, tasks, vehicles and routes.

mod day;
mod links;
mod options;
mod reader;
mod records;
mod rows;
mod scope;
mod writes;

pub(crate) use options::StoredOptions;
pub(super) use records::records;
pub(crate) use records::{Record, StoredDepot, Upserts};
pub(super) use rows::VehicleCache;
pub(crate) use rows::WorkRows;
pub(crate) use scope::{Fleet, Scope};
pub(crate) use writes::Writes;
