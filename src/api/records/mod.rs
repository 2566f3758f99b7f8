//! Depots, tasks, vehicles and their idle time.

pub(super) mod availability;
pub(super) mod depots;
pub(super) mod erasure;
pub(super) mod patch;
pub(super) mod tasks;
pub(super) mod upload;
pub(super) mod vehicles;
