//! A whole problem, and routes with their names looked up in it.

mod assembly;
mod current;
mod itinerary;
mod promises;
mod references;
mod under_way;
mod whole;

pub(crate) use assembly::{GivenOptions, Parts, PlanningOptions};
pub(crate) use current::{Current, Promise};
pub(crate) use itinerary::{Directory, Itinerary, Step};
pub(crate) use promises::{PromiseTerms, Promises};
pub(crate) use under_way::settled_goods;
pub use whole::Problem;
pub(crate) use whole::read_timezone;
