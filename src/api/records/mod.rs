//! Depots, tasks, vehicles and their idle time.

pub(super) mod availability;
pub(super) mod depots;
pub(super) mod tasks;
mod upload;
pub(super) mod vehicles;
