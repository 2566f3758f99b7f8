//! Ruin and recreate, with which most moves begin or end.

mod recreate;
mod refit;
mod ruin;

pub(super) use recreate::{BLINK, Order, fill_queue, order_queue, recreate, recreate_with_vehicles_kept};
pub(super) use ruin::{ALSO_REMOVED, remove_string, ruin_near};
