//! Depots, tasks and vehicles: what a problem lists, and what is stored.

mod calls;
mod depot;
mod style;
mod task;
mod vehicle;

pub(crate) use depot::{ANY_DEPOT, Depot, Depots, MOST_DEPOTS, NamedDepot};
pub(crate) use style::{Styled, Styles};
pub(crate) use task::{Kind, ShipmentEnd, Task};
pub(crate) use vehicle::{Availability, Vehicle};
