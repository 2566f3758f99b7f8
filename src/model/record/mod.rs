//! Depots, tasks and vehicles: what a problem lists, and what is stored.

mod calls;
mod depot;
mod shipment;
mod style;
mod task;
mod vehicle;

pub(crate) use depot::{ANY_DEPOT, Depot, Depots, MOST_DEPOTS, NamedDepot};
pub(crate) use shipment::ShipmentEnd;
pub(crate) use style::{Styled, Styles};
pub(crate) use task::{Kind, Task};
pub(crate) use vehicle::{Availability, Vehicle};
