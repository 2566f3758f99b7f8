//! Depots, tasks, vehicles and their idle time.

pub(super) mod availability;
pub(super) mod depots;
mod patch;
pub(super) mod tasks;
mod upload;
pub(super) mod vehicles;
