//! A caller changes a task, a vehicle or a depot, and the live routes follow.

mod calls;
mod depots;
mod fleet;
mod merging;
mod returns;
mod tasks;

pub(super) use calls::follow_task;
pub(crate) use depots::{delete_depot, replace_depot};
pub(crate) use fleet::{delete_vehicle, name_availabilities, replace_vehicle};
pub(crate) use merging::{Merged, merge_task, merge_vehicle};
pub(super) use returns::send_for;
pub(crate) use tasks::{cancel_task, delete_task, renew_promise, replace_task};
