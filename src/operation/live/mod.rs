//! A day that is under way.

mod day;
mod events;
mod links;
mod placing;
mod routes;

pub(crate) use day::DepotDay;
pub(crate) use events::Cursor;
pub(crate) use routes::{RouteFilter, Tap};
