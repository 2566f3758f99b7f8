//! A day that is under way.

mod day;
mod events;
mod links;
mod placing;
mod routes;
mod taps;

pub(crate) use day::DepotDay;
pub(crate) use events::Cursor;
pub(crate) use links::DriversRoute;
pub(crate) use routes::RouteFilter;
pub(crate) use taps::TapFilter;
