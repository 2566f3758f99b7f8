//! A day that is under way.

pub(super) mod assignments;
pub(super) mod day;
pub(super) mod driver;
pub(super) mod events;
pub(super) mod links;
pub(super) mod quotes;
pub(super) mod routes;
